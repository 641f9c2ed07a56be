//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// AHEAD is how many items lie between a prefetch and its use.
#define AHEAD 32

// BIT turns an item into the number of the bit at which its stretch begins.
#define BIT(r) \
	ANDQ  itemLayout_suffixMask(R9), r \
	SHRXQ R12, r, r                \
	ADDQ  round_depth(R10), r      \
	IMULQ itemLayout_symbolBits(R9), r

// EQUAL sets a bit of to for each of 64 bytes that BX and CX have in common.
#define EQUAL(offset, to) \
	VMOVDQU   offset(BX), Y0                      \
	VMOVDQU   (offset+32)(BX), Y1                 \
	VPCMPEQB  (round_pivot+offset)(CX), Y0, Y0    \
	VPCMPEQB  (round_pivot+offset+32)(CX), Y1, Y1 \
	VPMOVMSKB Y0, to                              \
	VPMOVMSKB Y1, R15                             \
	SHLQ      $32, R15                            \
	ORQ       R15, to

// func compareRoundAVX2(items, parted []uint64, text []byte, r *round, l *itemLayout) (following int)
TEXT ·compareRoundAVX2(SB), NOSPLIT, $8-96
	MOVQ items_base+0(FP), SI          // the next item to compare
	MOVQ SI, DI                        // the place of the next that follows
	MOVQ parted_base+24(FP), R8        // and of the next that parts
	MOVQ items_len+8(FP), AX
	LEAQ -8(SI)(AX*8), AX
	MOVQ AX, last-8(SP)
	MOVQ text_base+48(FP), R11
	MOVQ r+72(FP), R10
	MOVQ l+80(FP), R9
	MOVQ itemLayout_classBits(R9), R12

loop:
	LEAQ       (8*AHEAD)(SI), AX
	CMPQ       AX, last-8(SP)
	CMOVQHI    SI, AX
	MOVQ       (AX), AX
	BIT(AX)
	SHRQ       $3, AX
	PREFETCHT1 (R11)(AX*1)
	PREFETCHT1 64(R11)(AX*1)
	PREFETCHT1 127(R11)(AX*1)

	MOVQ   (SI), AX
	BIT(AX)
	MOVQ   AX, BX
	SHRQ   $3, BX
	ADDQ   R11, BX                     // the item's text
	MOVL   AX, DX
	ANDL   $7, DX
	IMUL3Q $(const_roundBytes+64), DX, CX
	ADDQ   R10, CX                     // the pivot's, less round_pivot
	EQUAL(0, R13)
	EQUAL(64, R14)

	// R13 becomes the first byte that differs, or else the last byte.
	NOTQ    R14
	BTSQ    $63, R14
	TZCNTQ  R14, R14
	ADDL    $64, R14
	NOTQ    R13
	TZCNTQ  R13, R13
	CMOVLCS R14, R13

	// R13 becomes the symbols in common.
	MOVBLZX (BX)(R13*1), BX
	MOVBLZX round_pivot(CX)(R13*1), CX
	XORL    CX, BX
	ORL     $1, BX
	BSRL    BX, BX
	LEAL    7(R13*8), R13
	ADDL    DX, BX
	SUBL    BX, R13
	MOVQ    round_textBits(R10), BX
	SUBQ    AX, BX
	CMPQ    BX, R13
	CMOVQLT BX, R13
	IMULQ   itemLayout_reciprocal(R9), R13
	SHRQ    $16, R13

	// The item is stored in both places, and one of them moves on.
	MOVQ  (SI), AX
	MOVQ  AX, (DI)
	ANDQ  itemLayout_suffixMask(R9), AX
	MOVQ  round_level(R10), BX
	ADDQ  R13, BX
	MOVQ  itemLayout_levelShift(R9), CX
	SHLXQ CX, BX, BX
	ORQ   BX, AX
	MOVQ  AX, (R8)
	CMPQ  R13, round_symbols(R10)
	SBBQ  AX, AX                       // -1 if it parts
	LEAQ  8(DI)(AX*8), DI
	NEGQ  AX
	LEAQ  (R8)(AX*8), R8
	ADDQ  $8, SI
	CMPQ  SI, last-8(SP)
	JLS   loop

	SUBQ items_base+0(FP), DI
	SHRQ $3, DI
	MOVQ DI, following+88(FP)
	VZEROUPPER
	RET
