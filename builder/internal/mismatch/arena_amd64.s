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

// SLOT leaves in AX the number of a seed's word of the table, and in the lowest bits
// of DX that of its slot's first bit.
#define SLOT(seed) \
	SHRXQ R8, seed, AX   \
	LEAL  (AX)(AX*1), DX \
	SHRL  $5, AX

// func seeBMI(table, seeds []uint64, shift uint)
TEXT ·seeBMI(SB), NOSPLIT, $0-56
	MOVQ table_base+0(FP), DI
	MOVQ seeds_base+24(FP), SI
	MOVQ seeds_len+32(FP), CX
	MOVQ shift+48(FP), R8
	MOVL $1, R9

seed:
	SLOT(-8(SI)(CX*8))
	SHLXQ DX, R9, DX
	MOVQ  (DI)(AX*8), BX
	MOVQ  BX, R10
	ANDQ  DX, R10
	LEAQ  (DX)(R10*2), DX
	ORQ   DX, BX
	MOVQ  BX, (DI)(AX*8)
	DECQ  CX
	JNE   seed
	RET

// func copySeenTwiceBMI(dst, table, seeds []uint64, shift uint) int
TEXT ·copySeenTwiceBMI(SB), NOSPLIT, $0-88
	MOVQ dst_base+0(FP), R9
	MOVQ table_base+24(FP), DI
	MOVQ seeds_base+48(FP), SI
	MOVQ seeds_len+56(FP), CX
	MOVQ shift+72(FP), R8
	LEAQ (SI)(CX*8), SI
	NEGQ CX
	XORL R10, R10

seed:
	MOVQ  (SI)(CX*8), BX
	MOVQ  BX, (R9)(R10*8)
	SLOT(BX)
	SHRXQ DX, (DI)(AX*8), AX
	BTL   $1, AX
	ADCQ  $0, R10
	INCQ  CX
	JNE   seed
	MOVQ  R10, ret+80(FP)
	RET
