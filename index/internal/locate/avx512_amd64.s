//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func markOthersAVX512(dst []uint64, packed []byte, bits int, code byte, u *unpacker)
TEXT ·markOthersAVX512(SB), NOSPLIT, $0-72
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), DX
	MOVQ    packed_base+24(FP), SI
	MOVQ    bits+48(FP), CX
	MOVBLZX code+56(FP), AX
	MOVQ    u+64(FP), BX
	VMOVDQU64    unpacker_bytes(BX), Z0
	VMOVDQU64    unpacker_offsets(BX), Z1
	VPBROADCASTB AX, Z2
	MOVL         $1, AX
	SHLL         CX, AX
	DECL         AX
	VPBROADCASTB AX, Z3 // the bits of a code

word:
	VPERMB         (SI), Z0, Z4
	VPMULTISHIFTQB Z4, Z1, Z4
	VPXORQ         Z2, Z4, Z4
	VPTESTMB       Z3, Z4, K1
	KMOVQ          K1, (DI)
	LEAQ           (SI)(CX*8), SI
	ADDQ           $8, DI
	DECQ           DX
	JNZ            word
	VZEROUPPER
	RET

// The scan keeps a block in two halves. Their counters are Z0 up and Z8 up, and
// the starts at which the present step mismatches are Z16 and Z17.

#define START(i, low, high) \
	VPBROADCASTQ (8*i)(R8), low; \
	VMOVDQA64    low, high

#define DIFFERING \
	MOVQ         step_word(BX), R11; \
	VPBROADCASTQ step_shift(BX), Z18; \
	VMOVDQU64    (SI)(R11*8), Z16; \
	VMOVDQU64    64(SI)(R11*8), Z17; \
	VMOVDQU64    8(SI)(R11*8), Z19; \
	VMOVDQU64    72(SI)(R11*8), Z20; \
	VPSHLDVQ     Z18, Z19, Z16; \
	VPSHLDVQ     Z18, Z20, Z17

// counter |= next & differing
#define CARRY(low, nextLow, high, nextHigh) \
	VPTERNLOGQ $0xf8, Z16, nextLow, low; \
	VPTERNLOGQ $0xf8, Z17, nextHigh, high

#define COUNT(low, high) \
	VPORQ Z16, low, low; \
	VPORQ Z17, high, high

// Turns the deciding counters into the starts that passed, and tests for any.
#define PASSED \
	VPTERNLOGQ $0x55, Z0, Z0, Z0; \
	VPTERNLOGQ $0x55, Z8, Z8, Z8; \
	VPORQ      Z0, Z8, Z16; \
	VPTESTMD   Z16, Z16, K1; \
	KORTESTW   K1, K1

// func scanBlocks3AVX512(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int
TEXT ·scanBlocks3AVX512(SB), NOSPLIT, $0-80
	MOVQ passed+0(FP), DI
	MOVQ bitmaps_base+8(FP), SI
	MOVQ steps_base+40(FP), R9
	MOVQ steps_len+48(FP), R10
	MOVQ start+64(FP), R8
	XORL AX, AX

block:
	START(0, Z0, Z8)
	START(1, Z1, Z9)
	START(2, Z2, Z10)
	MOVQ R9, BX
	MOVQ R10, CX

step:
	DIFFERING
	CARRY(Z0, Z1, Z8, Z9)
	CARRY(Z1, Z2, Z9, Z10)
	COUNT(Z2, Z10)
	ADDQ $step__size, BX
	DECQ CX
	JNZ  step
	PASSED
	JNZ  done
	ADDQ $(8*const_blockWords), SI
	INCQ AX
	CMPQ AX, blocks+32(FP)
	JLT  block

done:
	VMOVDQU64 Z0, (DI)
	VMOVDQU64 Z8, 64(DI)
	MOVQ      AX, ret+72(FP)
	VZEROUPPER
	RET

// func scanBlocks7AVX512(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int
TEXT ·scanBlocks7AVX512(SB), NOSPLIT, $0-80
	MOVQ passed+0(FP), DI
	MOVQ bitmaps_base+8(FP), SI
	MOVQ steps_base+40(FP), R9
	MOVQ steps_len+48(FP), R10
	MOVQ start+64(FP), R8
	XORL AX, AX

block:
	START(0, Z0, Z8)
	START(1, Z1, Z9)
	START(2, Z2, Z10)
	START(3, Z3, Z11)
	START(4, Z4, Z12)
	START(5, Z5, Z13)
	START(6, Z6, Z14)
	MOVQ R9, BX
	MOVQ R10, CX

step:
	DIFFERING
	CARRY(Z0, Z1, Z8, Z9)
	CARRY(Z1, Z2, Z9, Z10)
	CARRY(Z2, Z3, Z10, Z11)
	CARRY(Z3, Z4, Z11, Z12)
	CARRY(Z4, Z5, Z12, Z13)
	CARRY(Z5, Z6, Z13, Z14)
	COUNT(Z6, Z14)
	ADDQ $step__size, BX
	DECQ CX
	JNZ  step
	PASSED
	JNZ  done
	ADDQ $(8*const_blockWords), SI
	INCQ AX
	CMPQ AX, blocks+32(FP)
	JLT  block

done:
	VMOVDQU64 Z0, (DI)
	VMOVDQU64 Z8, 64(DI)
	MOVQ      AX, ret+72(FP)
	VZEROUPPER
	RET
