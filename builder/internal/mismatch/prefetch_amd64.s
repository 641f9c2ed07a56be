//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Four positions take a byte of the planes.

// func prefetchPlanes(t planes, seeds []uint64, sign, offset, length int64)
TEXT ·prefetchPlanes(SB), NOSPLIT, $0-72
	MOVQ t_base+0(FP), DI
	MOVQ seeds_base+24(FP), SI
	MOVQ seeds_len+32(FP), CX
	MOVQ sign+48(FP), R8
	MOVQ offset+56(FP), R9
	MOVQ length+64(FP), R10
	SARQ $2, R10
	ADDQ DI, R10
	JMP  test

seed:
	MOVQ       (SI), AX
	ADDQ       $8, SI
	SHLQ       $const_hashBits, AX
	SHRQ       $const_hashBits, AX
	IMULQ      R8, AX
	ADDQ       R9, AX
	SARQ       $2, AX
	PREFETCHT0 (DI)(AX*1)
	PREFETCHT0 (R10)(AX*1)

test:
	DECQ CX
	JGE  seed
	RET

// func prefetchWords(words []uint64)
TEXT ·prefetchWords(SB), NOSPLIT, $0-24
	MOVQ words_base+0(FP), SI
	MOVQ words_len+8(FP), CX

line:
	PREFETCHT0 (SI)
	ADDQ       $64, SI
	SUBQ       $8, CX
	JGT        line
	RET

// func prefetchMembers(members []member, variants []variant)
TEXT ·prefetchMembers(SB), NOSPLIT, $0-48
	MOVQ members_base+0(FP), DI
	MOVQ variants_base+24(FP), SI
	MOVQ variants_len+32(FP), CX
	JMP  test

variant:
	MOVQ       (SI), AX
	ADDQ       $8, SI
	SHRQ       $const_memberShift, AX
	ANDL       $const_maxMembers, AX
	SHLQ       $5, AX
	PREFETCHT0 (DI)(AX*1)

test:
	DECQ CX
	JGE  variant
	RET
