//go:build !purego

#include "textflag.h"

// AHEAD is how many LLRs lie between a prefetch and its use.
#define AHEAD 64

// func markShort(marks, llrs, next []uint64, cached bool)
TEXT ·markShort(SB), NOSPLIT, $0-73
	MOVD marks_base+0(FP), R0
	MOVD llrs_base+24(FP), R1
	MOVD llrs_len+32(FP), R2
	MOVD next_base+48(FP), R3
	MOVD $-AHEAD, R4          // the LLR to mark
	MOVD $1, R9
	MOVBU cached+72(FP), R11

loop:
	ADD  $AHEAD, R4, R5
	CMP  R2, R5
	BGE  mark
	ADD  R5<<3, R3, R6
	PRFM (R6), PLDL2KEEP
	CBNZ R11, mark
	MOVD (R1)(R5<<3), R5
	LSR  $14, R5
	ADD  R5<<4, R0, R5
	PRFM (R5), PSTL2KEEP

mark:
	CMP  R2, R4
	BGE  done
	TBNZ $63, R4, next
	MOVD (R1)(R4<<3), R5
	AND  $255, R5, R6
	LSR  $8, R5               // the first position
	ADD  R5, R6
	SUB  $1, R6               // the last
	LSL  R5, R9, R7           // Shifts count modulo 64.
	LSL  R6, R9, R8
	LSR  $6, R5
	LSR  $6, R6
	ADD  R5<<4, R0, R5
	ADD  R6<<4, R0, R6
	MOVD (R5), R10
	ORR  R7, R10
	MOVD R10, (R5)
	MOVD 8(R6), R10
	ORR  R8, R10
	MOVD R10, 8(R6)

next:
	ADD $1, R4
	B   loop

done:
	RET
