//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Four positions take a byte of the planes.

// func prefetchPlanes(t planes, seeds []uint64, sign, offset, length int64)
TEXT ·prefetchPlanes(SB), NOSPLIT, $0-72
	MOVD t_base+0(FP), R0
	MOVD seeds_base+24(FP), R1
	MOVD seeds_len+32(FP), R2
	MOVD sign+48(FP), R3
	MOVD offset+56(FP), R4
	MOVD length+64(FP), R5
	CBZ  R2, done

seed:
	MOVD.P 8(R1), R6
	AND    $const_placeMask, R6
	MUL    R3, R6
	ADD    R4, R6
	ADD    R6->2, R0, R6
	PRFM   (R6), PLDL1KEEP
	ADD    R5->2, R6
	PRFM   (R6), PLDL1KEEP
	SUB    $1, R2
	CBNZ   R2, seed

done:
	RET

// func prefetchWords(words []uint64)
TEXT ·prefetchWords(SB), NOSPLIT, $0-24
	MOVD words_base+0(FP), R0
	MOVD words_len+8(FP), R1

line:
	PRFM (R0), PLDL1KEEP
	ADD  $64, R0
	SUBS $8, R1
	BGT  line
	RET

// func prefetchMembers(members []member, variants []variant)
TEXT ·prefetchMembers(SB), NOSPLIT, $0-48
	MOVD members_base+0(FP), R0
	MOVD variants_base+24(FP), R1
	MOVD variants_len+32(FP), R2
	CBZ  R2, done

variant:
	MOVD.P 8(R1), R3
	UBFX   $const_memberShift, R3, $(const_letterShift-const_memberShift), R3
	ADD    R3<<5, R0, R3
	PRFM   (R3), PLDL1KEEP
	SUB    $1, R2
	CBNZ   R2, variant

done:
	RET
