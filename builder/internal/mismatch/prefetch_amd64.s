//go:build !purego

#include "textflag.h"

// func prefetchEach(base unsafe.Pointer, words []uint64, mask uint64, factor, offset, length int64)
TEXT ·prefetchEach(SB), NOSPLIT, $0-64
	MOVQ base+0(FP), DI
	MOVQ words_base+8(FP), SI
	MOVQ words_len+16(FP), CX
	MOVQ mask+32(FP), DX
	MOVQ factor+40(FP), R8
	MOVQ offset+48(FP), R9
	MOVQ length+56(FP), R10
	ADDQ DI, R10
	JMP  test

word:
	MOVQ       (SI), AX
	ADDQ       $8, SI
	ANDQ       DX, AX
	IMULQ      R8, AX
	ADDQ       R9, AX
	SARQ       $2, AX
	PREFETCHT0 (DI)(AX*1)
	PREFETCHT0 (R10)(AX*1)

test:
	DECQ CX
	JGE  word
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
