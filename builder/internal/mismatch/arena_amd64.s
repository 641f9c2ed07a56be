//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func putPrefetching(arena []uint64, ends *chains, places []int64, hashes []uint64, bucketBits uint, inPage int64) int
TEXT ·putPrefetching(SB), NOSPLIT, $0-104
	MOVQ arena_base+0(FP), DI
	MOVQ ends+24(FP), R8
	MOVQ places_base+32(FP), R9
	MOVQ hashes_base+56(FP), R10
	MOVQ hashes_len+64(FP), R11
	MOVQ bucketBits+80(FP), R12
	MOVQ inPage+88(FP), R13
	MOVQ $const_placeMask, SI
	XORL BX, BX
	JMP  test

seed:
	MOVQ       (R10)(BX*8), AX
	SHLXQ      R12, AX, DX
	ANDNQ      DX, SI, DX
	ORQ        (R9)(BX*8), DX  // the seed
	MOVQ       R12, CX
	ROLQ       CX, AX
	BZHIQ      R12, AX, AX     // its bucket
	MOVQ       (R8)(AX*8), CX
	TESTQ      R13, CX
	JZ         done
	MOVQ       DX, (DI)(CX*8)
	PREFETCHT0 64(DI)(CX*8)
	INCQ       CX
	MOVQ       CX, (R8)(AX*8)
	INCQ       BX

test:
	CMPQ BX, R11
	JLT  seed

done:
	MOVQ BX, ret+96(FP)
	RET
