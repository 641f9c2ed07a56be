#include "go_asm.h"
#include "textflag.h"

// func markOthersVector(dst []uint64, packed []byte, bits int, code byte, u *unpacker)
TEXT ·markOthersVector(SB), NOSPLIT, $0-72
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

// func scanBlocksVector3(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int
TEXT ·scanBlocksVector3(SB), NOSPLIT, $0-80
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

// func scanBlocksVector7(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int
TEXT ·scanBlocksVector7(SB), NOSPLIT, $0-80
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

DATA ascending<>+0(SB)/8, $0x0706050403020100
DATA ascending<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL ascending<>(SB), RODATA|NOPTR, $16

// The products for eight lookups, whose top halves are their hashes.
#define PRODUCTS(address, z) \
	VPERMB  address, Z0, z; \
	VPSLLVQ Z1, z, z; \
	VPSRLVQ Z2, z, z; \
	VPANDQ  Z3, z, z; \
	VPMULLQ Z4, z, z

// func siftVector(s *sieve, h *hits, packed []byte, lookups int) int
TEXT ·siftVector(SB), NOSPLIT, $0-56
	MOVQ s+0(FP), BX
	MOVQ h+8(FP), DI
	MOVQ packed_base+16(FP), SI
	MOVQ lookups+40(FP), CX
	MOVQ sieve_words(BX), R8
	MOVQ sieve_step(BX), R9 // as bytes, that of eight lookups
	VMOVDQU64    (sieve_eight+spread_bytes)(BX), Z0
	VMOVDQU64    (sieve_eight+spread_shifts)(BX), Z1
	VPBROADCASTQ sieve_drop(BX), Z2
	VPBROADCASTQ sieve_mask(BX), Z3
	MOVQ         $const_multiplier, AX
	VPBROADCASTQ AX, Z4
	VPBROADCASTD sieve_wordShift(BX), Z5
	MOVL         $1, AX
	VPBROADCASTD AX, Z6
	VPSLLD       $4, Z6, Z7           // 16
	VPMOVZXBD    ascending<>(SB), Z8  // the numbers of the lookups
	VPADDD       Z8, Z8, Z9
	VPADDD       Z6, Z9, Z9           // 1, 3, 5 ...: the top halves
	XORL         AX, AX

sixteen:
	PRODUCTS((SI), Z10)
	PRODUCTS((SI)(R9*1), Z11)
	VPERMT2D   Z11, Z9, Z10 // the hashes
	VPSRLVD    Z5, Z10, Z11
	KXNORW     K0, K0, K1
	VPXORD     Z12, Z12, Z12
	VPGATHERDD (R8)(Z11*4), K1, Z12

	// A rotation takes its count modulo 32.
	VPSRLD    $5, Z10, Z13
	VPRORVD   Z13, Z12, Z13
	VPRORVD   Z10, Z12, Z12
	VPANDD    Z13, Z12, Z12
	VPTESTMD  Z6, Z12, K2

	// Compressing straight to memory is very slow on some CPUs.
	VPCOMPRESSD.Z Z8, K2, Z11
	VPCOMPRESSD.Z Z10, K2, Z10
	VMOVDQU32     Z11, hits_lookups(DI)(AX*4)
	VMOVDQU32     Z10, hits_hashes(DI)(AX*4)
	KMOVW         K2, DX
	POPCNTL       DX, DX
	ADDQ          DX, AX
	VPADDD        Z7, Z8, Z8
	LEAQ          (SI)(R9*2), SI
	SUBQ          $16, CX
	JGT           sixteen
	MOVQ          AX, ret+48(FP)
	VZEROUPPER
	RET

// func pairUpVector(p *pairs, seeds []seed, buckets []bucket, lookups []uint32, stride uint32) (n, finished int)
TEXT ·pairUpVector(SB), NOSPLIT, $0-104
	MOVQ p+0(FP), DI
	MOVQ seeds_base+8(FP), SI
	MOVQ buckets_base+32(FP), R8
	MOVQ buckets_len+40(FP), R9
	MOVQ lookups_base+56(FP), R10
	MOVL stride+80(FP), R11
	XORL AX, AX // the pairs
	XORL BX, BX // the buckets finished

bucket:
	MOVL         (R10)(BX*4), DX
	IMULL        R11, DX
	ADDL         $const_longestCore, DX
	VPBROADCASTD DX, Z0
	MOVL         bucket_first(R8)(BX*8), CX
	MOVL         bucket_end(R8)(BX*8), DX
	SUBL         CX, DX
	CMPL         DX, $8
	JHI          large
	CMPQ         AX, $const_pairsAtOnce
	JGE          done
	VMOVDQU      (SI)(CX*4), Y1
	VMOVDQU      Y1, pairs_seeds(DI)(AX*4)
	VMOVDQU      Y0, pairs_places(DI)(AX*4)

finished:
	ADDQ DX, AX
	INCQ BX
	CMPQ BX, R9
	JLT  bucket

done:
	MOVQ AX, n+88(FP)
	MOVQ BX, finished+96(FP)
	VZEROUPPER
	RET

large:
	CMPQ      AX, $const_pairsAtOnce
	JGE       full
	VMOVDQU32 (SI)(CX*4), Z1
	VMOVDQU32 Z1, pairs_seeds(DI)(AX*4)
	VMOVDQU32 Z0, pairs_places(DI)(AX*4)
	CMPL      DX, $16
	JLS       finished
	ADDQ      $16, AX
	ADDL      $16, CX
	SUBL      $16, DX
	JMP       large

full:
	MOVL CX, bucket_first(R8)(BX*8)
	JMP  done

DATA byteSwap<>+0(SB)/8, $0x0001020304050607
DATA byteSwap<>+8(SB)/8, $0x08090a0b0c0d0e0f
GLOBL byteSwap<>(SB), RODATA|NOPTR, $16

// func compareHeadsVector(p *pairs, n int, heads []head, packed []byte, codeBits int64, rest uint64, mismatches int) (kept int)
TEXT ·compareHeadsVector(SB), NOSPLIT, $0-96
	MOVQ p+0(FP), DI
	MOVQ n+8(FP), R10
	MOVQ heads_base+16(FP), R8
	MOVQ packed_base+40(FP), SI
	VPBROADCASTD    codeBits+64(FP), Y0
	VPBROADCASTQ    rest+72(FP), Z1
	VPBROADCASTQ    mismatches+80(FP), Z2
	VBROADCASTI32X4 byteSwap<>(SB), Z3
	MOVL            $(const_longestCore-1), AX
	VPBROADCASTD    AX, Y4
	MOVL            $7, AX
	VPBROADCASTD    AX, Y5
	MOVL            $0xff, R9
	XORL            AX, AX // the pairs kept
	XORL            BX, BX
	JMP             test

eight:
	// The lanes past the last pair load nothing.
	MOVL  $8, CX
	CMPQ  R10, CX
	CMOVQLT R10, CX
	BZHIL CX, R9, CX
	KMOVB CX, K1
	KMOVB K1, K2
	KMOVB K1, K3
	KMOVB K1, K4

	VMOVDQU    pairs_seeds(DI)(BX*4), Y6
	VMOVDQU    pairs_places(DI)(BX*4), Y7
	VPAND      Y4, Y6, Y8
	VPSUBD     Y8, Y7, Y8
	VPMULLD    Y0, Y8, Y8 // the bit of the text where the head would start
	VPSRLD     $3, Y8, Y9
	VPAND      Y5, Y8, Y8
	VPMOVZXDQ  Y8, Z8
	VPSRLD     $const_distanceBits, Y6, Y10
	VPADDD     Y10, Y10, Y10 // a head is two words
	VPXORQ     Z11, Z11, Z11
	VPXORQ     Z12, Z12, Z12
	VPXORQ     Z13, Z13, Z13
	VPGATHERDQ (SI)(Y9*1), K2, Z11
	VPGATHERDQ head_want(R8)(Y10*8), K3, Z12
	VPGATHERDQ head_care(R8)(Y10*8), K4, Z13

	VPSHUFB    Z3, Z11, Z11
	VPSLLVQ    Z8, Z11, Z11
	VPXORQ     Z12, Z11, Z11
	VPANDQ     Z1, Z11, Z12
	VPADDQ     Z1, Z12, Z12
	VPTERNLOGQ $0xa8, Z13, Z12, Z11 // nonzero, and then & care
	VPOPCNTQ   Z11, Z11
	VPCMPUQ    $2, Z2, Z11, K1, K1  // at most

	VPCOMPRESSD.Z Y6, K1, Y6
	VPCOMPRESSD.Z Y7, K1, Y7
	VMOVDQU       Y6, pairs_seeds(DI)(AX*4)
	VMOVDQU       Y7, pairs_places(DI)(AX*4)
	KMOVB         K1, CX
	POPCNTL       CX, CX
	ADDQ          CX, AX
	ADDQ          $8, BX
	SUBQ          $8, R10

test:
	TESTQ R10, R10
	JGT   eight
	MOVQ  AX, kept+88(FP)
	VZEROUPPER
	RET
