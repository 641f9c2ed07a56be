//go:build !purego

#include "textflag.h"

// AHEAD is how many LLRs lie between a prefetch and its use.
#define AHEAD 64

// func markShort(marks, llrs, next []uint64)
TEXT ·markShort(SB), NOSPLIT, $0-72
	MOVQ marks_base+0(FP), DI
	MOVQ llrs_base+24(FP), SI
	MOVQ llrs_len+32(FP), R8
	MOVQ next_base+48(FP), R11
	MOVQ $-AHEAD, DX

loop:
	LEAQ       AHEAD(DX), AX
	CMPQ       AX, R8
	JGE        mark
	PREFETCHT1 (R11)(AX*8)
	MOVQ       (SI)(AX*8), AX
	SHRQ       $14, AX
	SHLQ       $4, AX
	PREFETCHT1 (DI)(AX*1)

mark:
	CMPQ    DX, R8
	JGE     done
	TESTQ   DX, DX
	JS      next
	MOVQ    (SI)(DX*8), AX
	MOVBLZX AX, BX
	SHRQ    $8, AX
	LEAQ    -1(AX)(BX*1), BX
	XORL    R9, R9
	XORL    R10, R10
	BTSQ    AX, R9
	BTSQ    BX, R10
	SHRQ    $6, AX
	SHRQ    $6, BX
	SHLQ    $4, AX
	SHLQ    $4, BX
	ORQ     R9, (DI)(AX*1)
	ORQ     R10, 8(DI)(BX*1)

next:
	INCQ DX
	JMP  loop

done:
	RET
