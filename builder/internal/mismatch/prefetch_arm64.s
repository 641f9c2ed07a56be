//go:build !purego

#include "textflag.h"

// func prefetchEach(base unsafe.Pointer, words []uint64, mask uint64, factor, offset, length int64)
TEXT ·prefetchEach(SB), NOSPLIT, $0-64
	MOVD base+0(FP), R0
	MOVD words_base+8(FP), R1
	MOVD words_len+16(FP), R2
	MOVD mask+32(FP), R7
	MOVD factor+40(FP), R3
	MOVD offset+48(FP), R4
	MOVD length+56(FP), R5
	CBZ  R2, done

word:
	MOVD.P 8(R1), R6
	AND    R7, R6
	MUL    R3, R6
	ADD    R4, R6
	ADD    R6->2, R0, R6
	PRFM   (R6), PLDL1KEEP
	ADD    R5, R6
	PRFM   (R6), PLDL1KEEP
	SUB    $1, R2
	CBNZ   R2, word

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
