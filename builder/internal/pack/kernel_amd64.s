//go:build !purego

#include "textflag.h"

// Element i is 1<<(i&7): the bit of set.nibbles that a high nibble selects.
DATA rowBits<>+0(SB)/8, $0x8040201008040201
GLOBL rowBits<>(SB), RODATA|NOPTR, $8

// The code of a base by its low nibble: A 1, C 3, T 4, U 5, G 7.
DATA nibbleCodes<>+0(SB)/8, $0x0200030301000000
GLOBL nibbleCodes<>(SB), RODATA|NOPTR, $8

#define SPLAT(value, x, y) \
	MOVL         $value, AX \
	VMOVD        AX, x      \
	VPBROADCASTD x, y

// LOAD_SET prepares Y10 to Y15 for OUTSIDE, from the set that BX points to.
#define LOAD_SET \
	VBROADCASTI128 (BX), Y15          \
	VBROADCASTI128 16(BX), Y14        \
	VPBROADCASTQ   rowBits<>(SB), Y13 \
	SPLAT(0x0f0f0f0f, X12, Y12)       \
	SPLAT(0x80808080, X11, Y11)       \
	VPXOR          Y10, Y10, Y10

// OUTSIDE sets each byte of Y1 to 0xff if that byte of Y0 is not in the set.
// A shuffle gives 0 for an index with its top bit set, which picks the half.
#define OUTSIDE \
	VPSHUFB  Y0, Y15, Y1 \
	VPXOR    Y0, Y11, Y2 \
	VPSHUFB  Y2, Y14, Y2 \
	VPOR     Y1, Y2, Y1  \
	VPSRLW   $4, Y0, Y2  \
	VPAND    Y2, Y12, Y2 \
	VPSHUFB  Y2, Y13, Y2 \
	VPAND    Y1, Y2, Y1  \
	VPCMPEQB Y1, Y10, Y1

// func spanAVX2(src []byte, s *set) int
TEXT ·spanAVX2(SB), NOSPLIT, $0-40
	MOVQ src_base+0(FP), SI
	MOVQ src_len+8(FP), DX
	MOVQ s+24(FP), BX
	XORL CX, CX
	SUBQ $32, DX
	LOAD_SET

loop:
	VMOVDQU   (SI)(CX*1), Y0
	OUTSIDE
	VPMOVMSKB Y1, AX
	TESTL     AX, AX
	JNZ       found
	ADDQ      $32, CX
	CMPQ      CX, DX
	JLE       loop
	JMP       done

found:
	TZCNTL AX, AX
	ADDQ   AX, CX

done:
	VZEROUPPER
	MOVQ CX, ret+32(FP)
	RET

// func joinLinesAVX2(dst, src []byte, s *set) (read, written int)
TEXT ·joinLinesAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), DX
	MOVQ s+48(FP), BX
	XORL CX, CX               // read
	XORL R8, R8               // written
	SUBQ $32, DX
	LOAD_SET
	XORL R9, R9               // where in its vector the last line ended

loop:
	VMOVDQU   (SI)(CX*1), Y0
	VMOVDQU   Y0, (DI)(R8*1)
	OUTSIDE
	VPMOVMSKB Y1, AX
	TESTL     AX, AX
	JNZ       found
	ADDQ      $32, CX
	ADDQ      $32, R8
	CMPQ      CX, DX
	JLE       loop
	JMP       done

	// Lines mostly have one width. Advancing by the last line's, behind a
	// branch, lets the next load start before this vector is classified.
found:
	TZCNTL AX, AX
	CMPL   AX, R9
	JEQ    advance
	MOVL   AX, R9

advance:
	ADDQ R9, CX
	ADDQ R9, R8
	CMPB (SI)(CX*1), $'\n'
	JNE  done
	INCQ CX
	CMPQ CX, DX
	JLE  loop

done:
	VZEROUPPER
	MOVQ CX, read+56(FP)
	MOVQ R8, written+64(FP)
	RET

// func encodeBasesAVX2(dst, src []byte, s *set) int
TEXT ·encodeBasesAVX2(SB), NOSPLIT, $0-64
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), DX
	MOVQ s+48(FP), BX
	XORL CX, CX
	SUBQ $32, DX
	LOAD_SET
	VPBROADCASTQ nibbleCodes<>(SB), Y9
	SPLAT(0x01040104, X8, Y8)          // two codes to a word
	SPLAT(0x00010010, X7, Y7)          // two words to a byte
	SPLAT(0x0c080400, X6, Y6)          // where those bytes are

loop:
	VMOVDQU      (SI)(CX*1), Y0
	OUTSIDE
	VPSHUFB      Y0, Y9, Y0
	VPANDN       Y0, Y1, Y0
	VPMADDUBSW   Y8, Y0, Y0
	VPMADDWD     Y7, Y0, Y0
	VPSHUFB      Y6, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPUNPCKLDQ   X1, X0, X0
	VMOVQ        X0, (DI)
	ADDQ         $8, DI
	ADDQ         $32, CX
	CMPQ         CX, DX
	JLE          loop
	VZEROUPPER
	MOVQ CX, ret+56(FP)
	RET
