#include "go_asm.h"
#include "textflag.h"

// The kernels keep to Z16 and above, and to the low quarter of the others, so
// none needs VZEROUPPER, not even when a fault ends it.

// ascending holds the bytes 0 to 63.
DATA ascending<>+0(SB)/8, $0x0706050403020100
DATA ascending<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA ascending<>+16(SB)/8, $0x1716151413121110
DATA ascending<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA ascending<>+32(SB)/8, $0x2726252423222120
DATA ascending<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA ascending<>+48(SB)/8, $0x3736353433323130
DATA ascending<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL ascending<>(SB), RODATA|NOPTR, $64

// descending holds the bytes 191 down to 128.
DATA descending<>+0(SB)/8, $0xb8b9babbbcbdbebf
DATA descending<>+8(SB)/8, $0xb0b1b2b3b4b5b6b7
DATA descending<>+16(SB)/8, $0xa8a9aaabacadaeaf
DATA descending<>+24(SB)/8, $0xa0a1a2a3a4a5a6a7
DATA descending<>+32(SB)/8, $0x98999a9b9c9d9e9f
DATA descending<>+40(SB)/8, $0x9091929394959697
DATA descending<>+48(SB)/8, $0x88898a8b8c8d8e8f
DATA descending<>+56(SB)/8, $0x8081828384858687
GLOBL descending<>(SB), RODATA|NOPTR, $64

// A query that misses the cache can overlap the next only if both fit in the
// processor's reorder buffer, so every instruction saved here counts.

// LINE_OF sets SI to the number of the line of position DX.
#define LINE_OF \
	MOVQ  $0xcccccccccccccccd, SI; \
	MULXQ SI, SI, SI; \
	SHRQ  $7, SI

// FIND_LINE takes a View or a batch in DI and a position in DX. It sets SI to
// the line and AX to the offset in it, or jumps if the line is not yet checked.
#define FIND_LINE(unchecked) \
	LINE_OF; \
	RORXQ  $11, SI, AX; \
	MOVL   AX, AX; \
	MOVQ   Section_Checked(DI), CX; \
	MOVL   (CX)(AX*4), AX; \
	RORXQ  $6, SI, CX; \
	BTL    CX, AX; \
	JCC    unchecked; \
	IMUL3Q $-const_linePositions, SI, AX; \
	ADDQ   DX, AX; \
	SHLQ   $6, SI; \
	ADDQ   Section_Data(DI), SI

// WINDOW is line.window and window.whole. It takes the line in SI, x in AX and
// last in BX. It leaves the starts of the candidates in R8 and the lasts in R9,
// or jumps to partial.
#define WINDOW(partial) \
	MOVL    AX, CX; \
	ANDL    $31, CX; \
	SHRL    $5, AX; \
	MOVBLZX const_depthsAt(SI)(AX*1), DX; \
	LEAQ    (SI)(AX*4), SI; \
	MOVL    $32, AX; \
	SUBL    CX, AX; \
	SHRXQ   CX, const_startsAt(SI), R8; \
	SHLXQ   AX, const_startsAt+4(SI), R9; \
	ORQ     R9, R8; \
	SHRXQ   CX, const_lastsAt(SI), R9; \
	SHLXQ   AX, const_lastsAt+4(SI), AX; \
	ORQ     AX, R9; \
	BZHIL   CX, const_startsAt+8(SI), AX; \
	POPCNTL AX, AX; \
	ADDL    AX, DX; \
	BZHIL   CX, const_lastsAt(SI), AX; \
	POPCNTL AX, AX; \
	SUBL    AX, DX; \
	POPCNTQ R9, AX; \
	CMPL    AX, DX; \
	JLT     partial; \
	BZHIQ   BX, R9, AX; \
	XORQ    AX, R9; \
	POPCNTQ AX, AX; \
	POPCNTQ R8, CX; \
	ADDL    CX, AX; \
	SUBL    DX, AX; \
	JLT     partial; \
	MOVQ    $-1, CX; \
	BZHIQ   AX, CX, AX; \
	PDEPQ   R8, AX, AX; \
	XORQ    AX, R8

// LONGEST is the RMQ after WINDOW, given ascending in Z16 and descending in Z17.
// Compressing them lines each start up with its last, and the sum is 255 less
// the length, or 255 past the candidates. It leaves those sums in Z19, and the
// least in the second byte of AX, with its leftmost start in the first.
#define LONGEST \
	KMOVQ         R8, K1; \
	KMOVQ         R9, K2; \
	VPTERNLOGD    $0xff, Z16, Z16, Z18; \
	VPCOMPRESSB   Z16, K1, Z18; \
	VPCOMPRESSB.Z Z17, K2, Z19; \
	VPADDUSB      Z18, Z19, Z19; \
	VPUNPCKLBW    Z19, Z18, Z20; \
	VPUNPCKHBW    Z19, Z18, Z18; \
	VPMINUW       Z18, Z20, Z20; \
	VEXTRACTI64X4 $1, Z20, Y18; \
	VPMINUW       Y18, Y20, Y20; \
	VEXTRACTI32X4 $1, Y20, X0; \
	VPMINUW       X20, X0, X0; \
	VPHMINPOSUW   X0, X0; \
	VMOVD         X0, AX; \
	NOTL          AX

// ANSWER turns what LONGEST left into a span from R8 to AX, given the interval's
// start, or jumps if it is outside a record of length R14.
#define ANSWER(start, outside) \
	MOVBLZX AX, CX; \
	MOVBLZX AH, AX; \
	LEAQ    (255-const_reach)(start), R8; \
	SUBQ    CX, R8; \
	TESTL   AX, AX; \
	CMOVQEQ AX, R8; \
	ADDQ    R8, AX; \
	JCS     outside; \
	CMPQ    AX, R14; \
	JHI     outside

// func longestVector(l *line, x, last uint) (starts uint64, length int)
TEXT ·longestVector(SB), NOSPLIT, $0-40
	MOVQ         l+0(FP), SI
	MOVQ         x+8(FP), AX
	MOVQ         last+16(FP), BX
	VMOVDQU8     ascending<>(SB), Z16
	VMOVDQU8     descending<>(SB), Z17
	WINDOW(partial)
	LONGEST
	MOVBLZX      AH, AX
	MOVQ         AX, length+32(FP)
	NOTL         AX
	VPBROADCASTB AX, Z18
	VPCMPEQB     Z18, Z19, K1
	KMOVQ        K1, AX
	PDEPQ        R8, AX, AX
	MOVQ         AX, starts+24(FP)
	RET

partial:
	MOVQ $0, starts+24(FP)
	MOVQ $const_notInWindow, length+32(FP)
	RET

// func leftmost(v *View, record, s Span) (hit Span)
TEXT ·leftmost(SB), NOSPLIT, $0-56
	CMPB     ·vector(SB), $0
	JEQ      leave
	MOVQ     v+0(FP), DI
	MOVQ     record_Start+8(FP), DX
	MOVQ     record_End+16(FP), R14
	MOVQ     s_Start+24(FP), R10
	MOVQ     s_End+32(FP), BX
	SUBQ     DX, R14
	ADDQ     R10, DX
	SUBQ     R10, BX
	DECQ     BX
	CMPQ     BX, $const_reach
	JHI      long
	FIND_LINE(leave)
	VMOVDQU8 ascending<>(SB), Z16
	VMOVDQU8 descending<>(SB), Z17
	WINDOW(long)
	LONGEST
	ANSWER(R10, leave)
	MOVQ     R8, hit_Start+40(FP)
	MOVQ     AX, hit_End+48(FP)
	RET

long:
	JMP ·leftmostLong(SB)

leave:
	JMP ·leftmostPortable(SB)

// AHEAD is how far prefetching runs ahead, in bytes of spans.
#define AHEAD (32*Span__size)

// func answerVector(b *batch, hits, spans []Span) (left int)
TEXT ·answerVector(SB), NOSPLIT, $0-64
	MOVQ     b+0(FP), DI
	MOVQ     hits_base+8(FP), R10
	MOVQ     spans_base+32(FP), R11
	MOVQ     spans_len+40(FP), R12
	SHLQ     $4, R12
	MOVQ     $0, left+56(FP)
	MOVQ     batch_record+Span_End(DI), R14
	SUBQ     batch_record+Span_Start(DI), R14
	VMOVDQU8 ascending<>(SB), Z16
	VMOVDQU8 descending<>(SB), Z17
	MOVQ     $-AHEAD, R13 // the offset of the span being answered

next:
	LEAQ       AHEAD(R13), AX
	CMPQ       AX, R12
	JGE        answer
	MOVQ       Span_Start(R11)(AX*1), DX
	ADDQ       batch_record+Span_Start(DI), DX
	LINE_OF
	SHLQ       $6, SI
	ADDQ       Section_Data(DI), SI
	PREFETCHT0 (SI)

answer:
	TESTQ R13, R13
	JLT   advance
	MOVQ  Span_Start(R11)(R13*1), DX
	MOVQ  Span_End(R11)(R13*1), BX
	CMPQ  DX, R14
	JCC   leave
	CMPQ  BX, R14
	JHI   leave
	SUBQ  DX, BX
	DECQ  BX
	CMPQ  BX, $const_reach
	JHI   leave
	ADDQ  batch_record+Span_Start(DI), DX
	FIND_LINE(leave)
	WINDOW(leave)
	LONGEST
	MOVQ  Span_Start(R11)(R13*1), DX
	ANSWER(DX, leave)
	MOVQ  R8, Span_Start(R10)(R13*1)
	MOVQ  AX, Span_End(R10)(R13*1)

advance:
	ADDQ $Span__size, R13
	CMPQ R13, R12
	JLT  next
	RET

leave:
	MOVQ  left+56(FP), AX
	RORXQ $4, R13, CX
	MOVW  CX, batch_left(DI)(AX*2)
	INCQ  left+56(FP)
	JMP   advance

// LIST_WORD appends the offsets in Z16 that a word of marks selects, and moves
// Z16 on to the next word.
#define LIST_WORD(at) \
	KMOVD         at(SI), K1; \
	POPCNTL       at(SI), BX; \
	VPCOMPRESSW.Z Z16, K1, Z18; \
	VMOVDQU16     Z18, (DI)(AX*2); \
	ADDQ          BX, AX; \
	VPADDW        Z17, Z16, Z16

// func listMarksVector(dst *offsets, data []byte, offset int) (n int)
TEXT ·listMarksVector(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         data_base+8(FP), SI
	MOVQ         data_len+16(FP), CX
	MOVQ         offset+32(FP), AX
	VPBROADCASTW AX, Z17
	VPMOVZXBW    ascending<>(SB), Z16
	VPADDW       Z17, Z16, Z16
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

#define STARTS (contest_starts+2*const_rivals)
#define STOPS (contest_stops+2*const_rivals)

// RIVALS narrows the runs Z22 to Z23 by the entrants d places beyond R8 on the
// left and R9 on the right. Z24 and Z25 are the widths that those must exceed.
#define RIVALS(d) \
	VMOVDQU16 (STOPS-2*d)(R8), Z26; \
	VPSUBW    (STARTS-2*d)(R8), Z26, Z27; \
	VPCMPGTW  Z24, Z27, K1; \
	VPMAXSW   Z26, Z22, K1, Z22; \
	VMOVDQU16 (STARTS+2*d)(R9), Z28; \
	VMOVDQU16 (STOPS+2*d)(R9), Z27; \
	VPSUBW    Z28, Z27, Z27; \
	VPCMPGTW  Z25, Z27, K2; \
	VPMINSW   Z28, Z23, K2, Z23

#define KEEP(from, to) \
	VPCOMPRESSW.Z from, K1, from; \
	VMOVDQU16     from, to(DI)(AX*2)

// func decideVector(c *contest, starts, lasts []int16) (winners int)
TEXT ·decideVector(SB), NOSPLIT, $0-64
	MOVQ         c+0(FP), DI
	MOVQ         starts_base+8(FP), R8
	MOVQ         starts_len+16(FP), CX
	MOVQ         lasts_base+32(FP), R9
	MOVWLSX      contest_size(DI), AX
	SUBL         $2, AX
	VPBROADCASTW AX, Z16
	INCL         AX
	VPBROADCASTW AX, Z17
	VPBROADCASTW contest_low(DI), Z18
	VPBROADCASTW contest_high(DI), Z19
	VPBROADCASTW contest_leftBonus(DI), Z29
	XORL         AX, AX
	MOVQ         $-1, R10

	// Enter the LLRs that are long enough, 32 at a time.
enter:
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
	JGT       enter

	// After them come entrants of no width, beyond every position.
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

group:
	VMOVDQU16 STARTS(SI), Z20
	VMOVDQU16 STOPS(SI), Z21
	VPMAXSW   Z18, Z20, Z22
	VPMINSW   Z19, Z21, Z23
	VPSUBW    Z20, Z21, Z25
	VPSUBW    Z29, Z25, Z24
	MOVQ      SI, R8
	MOVQ      SI, R9
	MOVL      $(const_rivals/4), CX

	// Go on while a run that is not yet empty overlaps the last rivals seen.
further:
	RIVALS(1)
	RIVALS(2)
	RIVALS(3)
	RIVALS(4)
	SUBQ     $8, R8
	ADDQ     $8, R9
	VPCMPGTW Z22, Z23, K1
	VPCMPGTW Z22, Z26, K1, K2
	VPCMPGTW Z28, Z23, K1, K3
	KORTESTD K2, K3
	JEQ      decided
	DECL     CX
	JNE      further

decided:
	VPADDW  Z17, Z21, Z21
	KEEP(Z22, contest_from)
	KEEP(Z23, contest_to)
	KEEP(Z20, contest_start)
	KEEP(Z21, contest_end)
	KMOVD   K1, BX
	POPCNTL BX, BX
	ADDQ    BX, AX
	ADDQ    $64, SI
	CMPQ    SI, R11
	JCS     group
	MOVQ    AX, winners+56(FP)
	RET
