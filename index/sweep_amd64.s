//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// words holds the 16-bit numbers 0 to 31.
DATA words<>+0(SB)/8, $0x0003000200010000
DATA words<>+8(SB)/8, $0x0007000600050004
DATA words<>+16(SB)/8, $0x000b000a00090008
DATA words<>+24(SB)/8, $0x000f000e000d000c
DATA words<>+32(SB)/8, $0x0013001200110010
DATA words<>+40(SB)/8, $0x0017001600150014
DATA words<>+48(SB)/8, $0x001b001a00190018
DATA words<>+56(SB)/8, $0x001f001e001d001c
GLOBL words<>(SB), RODATA|NOPTR, $64

// LIST_WORD appends the offsets in Z16 that a word of marks selects, and moves
// Z16 on to the next word.
#define LIST_WORD(at) \
	KMOVD         at(SI), K1; \
	POPCNTL       at(SI), BX; \
	VPCOMPRESSW.Z Z16, K1, Z18; \
	VMOVDQU16     Z18, (DI)(AX*2); \
	ADDQ          BX, AX; \
	VPADDW        Z17, Z16, Z16

// func listMarksAVX512(dst *offsets, data []byte, offset int) (n int)
TEXT ·listMarksAVX512(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         data_base+8(FP), SI
	MOVQ         data_len+16(FP), CX
	MOVQ         offset+32(FP), AX
	VPBROADCASTW AX, Z17
	VPADDW       words<>(SB), Z17, Z16
	MOVL         $32, AX
	VPBROADCASTW AX, Z17
	XORL         AX, AX

line:
	LIST_WORD(0)
	LIST_WORD(4)
	LIST_WORD(8)
	LIST_WORD(12)
	LIST_WORD(16)
	PREFETCHT0 (2*const_chunkLines*const_lineSize)(SI)
	ADDQ $const_lineSize, SI
	SUBQ $const_lineSize, CX
	JGT  line
	MOVQ AX, n+40(FP)
	RET

#define STARTS (slidingMax_starts+2*const_maxNeighbours)
#define STOPS (slidingMax_stops+2*const_maxNeighbours)

// TRIM narrows 32 runs, from Z22 up to Z23, by the ranges d places beyond R8 on
// the left and R9 on the right. Z24 and Z25 are the widths that those must
// exceed. It leaves the stops on the left in Z26, and the starts on the right in Z28.
#define TRIM(d) \
	VMOVDQU16 (STOPS-2*d)(R8), Z26; \
	VPSUBW    (STARTS-2*d)(R8), Z26, Z27; \
	VPCMPGTW  Z24, Z27, K1; \
	VPMAXSW   Z26, Z22, K1, Z22; \
	VMOVDQU16 (STARTS+2*d)(R9), Z28; \
	VMOVDQU16 (STOPS+2*d)(R9), Z27; \
	VPSUBW    Z28, Z27, Z27; \
	VPCMPGTW  Z25, Z27, K2; \
	VPMINSW   Z28, Z23, K2, Z23

// KEEP appends the lanes that K1 selects to an array that has AX entries.
#define KEEP(from, to) \
	VPCOMPRESSW.Z from, K1, from; \
	VMOVDQU16     from, to(DI)(AX*2)

// func findRunsAVX512(m *slidingMax, starts, lasts []int16) (runs int)
TEXT ·findRunsAVX512(SB), NOSPLIT, $0-64
	MOVQ         m+0(FP), DI
	MOVQ         starts_base+8(FP), R8
	MOVQ         starts_len+16(FP), CX
	MOVQ         lasts_base+32(FP), R9
	MOVWLSX      slidingMax_size(DI), AX
	SUBL         $2, AX
	VPBROADCASTW AX, Z16
	INCL         AX
	VPBROADCASTW AX, Z17
	VPBROADCASTW slidingMax_low(DI), Z18
	VPBROADCASTW slidingMax_high(DI), Z19
	VPBROADCASTW slidingMax_leftBonus(DI), Z29
	XORL         AX, AX
	MOVQ         $-1, R10

	// Keep the ranges that are not empty, 32 at a time, as findRanges does.
ranges:
	MOVL      $32, BX
	CMPQ      CX, BX
	CMOVQLT   CX, BX
	BZHIL     BX, R10, BX
	KMOVD     BX, K2
	VMOVDQU16 (R8), Z20
	VMOVDQU16 (R9), Z21
	VPSUBW    Z16, Z21, Z21
	VPCMPGTW  Z20, Z21, K2, K1
	KEEP(Z20, STARTS)
	KEEP(Z21, STOPS)
	KMOVD     K1, BX
	POPCNTL   BX, BX
	ADDQ      BX, AX
	ADDQ      $64, R8
	ADDQ      $64, R9
	SUBQ      $32, CX
	JGT       ranges

	// After them come ranges of no width, beyond every position.
	MOVL         $0x7fff, BX
	VPBROADCASTW BX, Z20
	LEAQ         (DI)(AX*2), R11
	VMOVDQU16    Z20, STARTS(R11)
	VMOVDQU16    Z20, (STARTS+64)(R11)
	VMOVDQU16    Z20, (STARTS+128)(R11)
	VMOVDQU16    Z20, STOPS(R11)
	VMOVDQU16    Z20, (STOPS+64)(R11)
	VMOVDQU16    Z20, (STOPS+128)(R11)
	MOVQ         DI, SI
	XORL         AX, AX

	// Take 32 ranges, cut them to low and high, and trim them by their neighbours.
group:
	VMOVDQU16 STARTS(SI), Z20
	VMOVDQU16 STOPS(SI), Z21
	VPMAXSW   Z18, Z20, Z22
	VPMINSW   Z19, Z21, Z23
	VPSUBW    Z20, Z21, Z25
	VPSUBW    Z29, Z25, Z24
	MOVQ      SI, R8
	MOVQ      SI, R9
	MOVL      $(const_maxNeighbours/4), CX

	// Go on while a run that is not yet empty overlaps the last neighbours seen.
further:
	TRIM(1)
	TRIM(2)
	TRIM(3)
	TRIM(4)
	SUBQ     $8, R8
	ADDQ     $8, R9
	VPCMPGTW Z22, Z23, K1
	VPCMPGTW Z22, Z26, K1, K2
	VPCMPGTW Z28, Z23, K1, K3
	KORTESTD K2, K3
	JEQ      trimmed
	DECL     CX
	JNE      further

trimmed:
	VPADDW  Z17, Z21, Z21
	KEEP(Z22, slidingMax_from)
	KEEP(Z23, slidingMax_to)
	KEEP(Z20, slidingMax_start)
	KEEP(Z21, slidingMax_end)
	KMOVD   K1, BX
	POPCNTL BX, BX
	ADDQ    BX, AX
	ADDQ    $64, SI
	CMPQ    SI, R11
	JCS     group
	MOVQ    AX, runs+56(FP)
	RET

// The AVX2 kernels follow those above. They compress eight lanes at a time, by a
// table.

// LIST_BYTE appends the offsets that a byte of marks selects. X0 has the offset
// of its first bit, and moves on to the next byte's.
#define LIST_BYTE(at) \
	MOVBLZX at(SI), BX; \
	POPCNTL BX, DX; \
	ADDL    BX, BX; \
	VPADDW  (R8)(BX*8), X0, X2; \
	VMOVDQU X2, (DI)(AX*2); \
	ADDQ    DX, AX; \
	VPADDW  X1, X0, X0

#define LIST_BYTES(at) \
	LIST_BYTE(at); \
	LIST_BYTE(at+1); \
	LIST_BYTE(at+2); \
	LIST_BYTE(at+3)

// SPLAT fills a register with the low word of AX.
#define SPLAT(x, y) \
	VMOVD        AX, x; \
	VPBROADCASTW x, y

// func listMarksAVX2(dst *offsets, data []byte, offset int) (n int)
TEXT ·listMarksAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ data_base+8(FP), SI
	MOVQ data_len+16(FP), CX
	LEAQ ·bitLists(SB), R8
	MOVQ offset+32(FP), AX
	SPLAT(X0, X0)
	MOVL $8, AX
	SPLAT(X1, X1)
	XORL AX, AX

line:
	LIST_BYTES(0)
	LIST_BYTES(4)
	LIST_BYTES(8)
	LIST_BYTES(12)
	LIST_BYTES(16)
	PREFETCHT0 (2*const_chunkLines*const_lineSize)(SI)
	ADDQ $const_lineSize, SI
	SUBQ $const_lineSize, CX
	JGT  line
	MOVQ AX, n+40(FP)
	RET

// CHOOSE takes a mask of 16 lanes in Y0. It leaves in Y0 the shuffle that moves
// those of each half to its front, the second half's count in DX, and in BX
// the first's plus AX.
#define CHOOSE \
	VPACKSSWB   Y0, Y0, Y0; \
	VPMOVMSKB   Y0, DX; \
	MOVBLZX     DX, BX; \
	SHRL        $24, DX; \
	ADDL        BX, BX; \
	ADDL        DX, DX; \
	VMOVDQU     (R12)(BX*8), X0; \
	VINSERTI128 $1, (R12)(DX*8), Y0, Y0; \
	POPCNTL     BX, BX; \
	POPCNTL     DX, DX; \
	ADDQ        AX, BX

// KEEP_CHOSEN appends the lanes that CHOOSE chose to an array that has AX entries.
#define KEEP_CHOSEN(x, y, to) \
	VPSHUFB      Y0, y, y; \
	VMOVDQU      x, to(DI)(AX*2); \
	VEXTRACTI128 $1, y, to(DI)(BX*2)

// TRIM_16 is TRIM for 16 runs, from Y3 up to Y4, with the widths to exceed in Y5
// and Y6. It leaves the stops on the left in Y7, and the starts on the right in
// Y8. A neighbour that is too short becomes 0 on the left, where no run is
// negative, and the greatest word on the right.
#define TRIM_16(d) \
	VMOVDQU  (STOPS-2*d)(R8), Y7; \
	VPSUBW   (STARTS-2*d)(R8), Y7, Y0; \
	VPCMPGTW Y5, Y0, Y0; \
	VPAND    Y7, Y0, Y0; \
	VPMAXSW  Y0, Y3, Y3; \
	VMOVDQU  (STARTS+2*d)(R9), Y8; \
	VMOVDQU  (STOPS+2*d)(R9), Y0; \
	VPSUBW   Y8, Y0, Y0; \
	VPCMPGTW Y6, Y0, Y0; \
	VPXOR    Y9, Y0, Y0; \
	VPMAXSW  Y8, Y0, Y0; \
	VPMINSW  Y0, Y4, Y4

// func findRunsAVX2(m *slidingMax, starts, lasts []int16) (runs int)
TEXT ·findRunsAVX2(SB), NOSPLIT, $0-64
	MOVQ         m+0(FP), DI
	MOVQ         starts_base+8(FP), R8
	MOVQ         starts_len+16(FP), CX
	MOVQ         lasts_base+32(FP), R9
	LEAQ         ·keepWords(SB), R12
	MOVWLSX      slidingMax_size(DI), AX
	SUBL         $2, AX
	SPLAT(X10, Y10)
	INCL         AX
	SPLAT(X11, Y11)
	MOVL         $0x7fff, AX
	SPLAT(X9, Y9)
	VPBROADCASTW slidingMax_low(DI), Y12
	VPBROADCASTW slidingMax_high(DI), Y13
	VPBROADCASTW slidingMax_leftBonus(DI), Y14
	XORL         AX, AX

ranges:
	VMOVD        CX, X3
	VPBROADCASTW X3, Y3
	VPCMPGTW     words<>(SB), Y3, Y3 // the lanes that hold an LLR
	VMOVDQU      (R8), Y1
	VMOVDQU      (R9), Y2
	VPSUBW       Y10, Y2, Y2
	VPCMPGTW     Y1, Y2, Y0
	VPAND        Y3, Y0, Y0
	CHOOSE
	KEEP_CHOSEN(X1, Y1, STARTS)
	KEEP_CHOSEN(X2, Y2, STOPS)
	LEAQ         (BX)(DX*1), AX
	ADDQ         $32, R8
	ADDQ         $32, R9
	SUBQ         $16, CX
	JGT          ranges

	LEAQ (DI)(AX*2), R11
	MOVL $(2*const_maxNeighbours), CX

beyond:
	VMOVDQU Y9, STARTS(R11)(CX*1)
	VMOVDQU Y9, STOPS(R11)(CX*1)
	SUBL    $32, CX
	JGE     beyond
	MOVQ    DI, SI
	XORL    AX, AX

group:
	VMOVDQU STARTS(SI), Y1
	VMOVDQU STOPS(SI), Y2
	VPMAXSW Y12, Y1, Y3
	VPMINSW Y13, Y2, Y4
	VPSUBW  Y1, Y2, Y6
	VPSUBW  Y14, Y6, Y5
	MOVQ    SI, R8
	MOVQ    SI, R9
	MOVL    $(const_maxNeighbours/4), CX

further:
	TRIM_16(1)
	TRIM_16(2)
	TRIM_16(3)
	TRIM_16(4)
	SUBQ     $8, R8
	ADDQ     $8, R9
	VPCMPGTW Y3, Y4, Y0
	VPCMPGTW Y3, Y7, Y7
	VPCMPGTW Y8, Y4, Y8
	VPOR     Y7, Y8, Y8
	VPTEST   Y0, Y8
	JEQ      trimmed
	DECL     CX
	JNE      further

trimmed:
	VPADDW Y11, Y2, Y2
	CHOOSE
	KEEP_CHOSEN(X3, Y3, slidingMax_from)
	KEEP_CHOSEN(X4, Y4, slidingMax_to)
	KEEP_CHOSEN(X1, Y1, slidingMax_start)
	KEEP_CHOSEN(X2, Y2, slidingMax_end)
	LEAQ   (BX)(DX*1), AX
	ADDQ   $32, SI
	CMPQ   SI, R11
	JCS    group
	MOVQ   AX, runs+56(FP)
	VZEROUPPER
	RET
