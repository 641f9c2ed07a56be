//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These kernels use no gather, PDEP or PEXT, which many CPUs with AVX2 run slowly.

#define BROADCAST32(value, x, y) \
	MOVL         value, AX; \
	VMOVD        AX, x; \
	VPBROADCASTD x, y

// For each nibble, which of its two codes are not zero.
DATA nonzeroCodes<>+0(SB)/8, $0x0303030201010100
DATA nonzeroCodes<>+8(SB)/8, $0x0303030203030302
GLOBL nonzeroCodes<>(SB), RODATA|NOPTR, $16

DATA evenBytesReversed<>+0(SB)/8, $0x00020406080a0c0e
GLOBL evenBytesReversed<>(SB), RODATA|NOPTR, $8

// func markOthersAVX2(dst []uint64, packed []byte, code byte)
TEXT ·markOthersAVX2(SB), NOSPLIT, $0-49
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), DX
	MOVQ           packed_base+24(FP), SI
	MOVBLZX        code+48(FP), CX
	IMULL          $0x55555555, CX
	BROADCAST32(CX, X0, Y0)
	BROADCAST32($0x0f0f0f0f, X1, Y1)
	BROADCAST32($0x01100110, X2, Y2) // of two bytes, the first counts 16 times
	VBROADCASTI128 nonzeroCodes<>(SB), Y3
	VPSLLW         $2, Y3, Y4
	VPBROADCASTQ   evenBytesReversed<>(SB), Y5

twoWords:
	VPXOR      (SI), Y0, Y6
	VPSRLW     $4, Y6, Y7
	VPAND      Y1, Y6, Y6
	VPAND      Y1, Y7, Y7
	VPSHUFB    Y6, Y3, Y6
	VPSHUFB    Y7, Y4, Y7
	VPOR       Y7, Y6, Y6 // four marks in each byte
	VPMADDUBSW Y2, Y6, Y6 // eight in every other
	VPSHUFB    Y5, Y6, Y6
	VPERMQ     $0x08, Y6, Y6
	VMOVDQU    X6, (DI)
	ADDQ       $32, SI
	ADDQ       $16, DI
	SUBQ       $2, DX
	JGT        twoWords
	VZEROUPPER
	RET

// The scan takes a quarter of a block at a time, at byte DX of it. The counters
// are Y0 up, the starts at which the present step mismatches are Y7, Y14 collects
// those that passed anywhere in the block, and Y15 is all ones.

#define START(i, counter) VPBROADCASTQ (8*i)(R8), counter

#define DIFFERING \
	MOVQ         step_word(BX), R11; \
	VPBROADCASTQ step_shift(BX), Y9; \
	VPSUBQ       Y9, Y13, Y10; \
	VMOVDQU      (R12)(R11*8), Y7; \
	VMOVDQU      8(R12)(R11*8), Y8; \
	VPSLLVQ      Y9, Y7, Y7; \
	VPSRLVQ      Y10, Y8, Y8; \
	VPOR         Y8, Y7, Y7

#define CARRY(counter, next) \
	VPAND Y7, next, Y8; \
	VPOR  Y8, counter, counter

#define START3 START(0, Y0); START(1, Y1); START(2, Y2)
#define START7 START3; START(3, Y3); START(4, Y4); START(5, Y5); START(6, Y6)
#define COUNT3 CARRY(Y0, Y1); CARRY(Y1, Y2); VPOR Y7, Y2, Y2
#define COUNT7 CARRY(Y0, Y1); CARRY(Y1, Y2); CARRY(Y2, Y3); CARRY(Y3, Y4); CARRY(Y4, Y5); CARRY(Y5, Y6); VPOR Y7, Y6, Y6

// Scans up to R13 blocks, and counts in AX those in which nothing passed.
#define SCAN(start, count) \
	VPCMPEQQ Y15, Y15, Y15; \
	VPSRLQ   $63, Y15, Y13; \
	VPSLLQ   $6, Y13, Y13; \
	VPXOR    Y14, Y14, Y14; \
	XORL     AX, AX; \
block: \
	XORL DX, DX; \
quarter: \
	start; \
	LEAQ (SI)(DX*1), R12; \
	MOVQ R9, BX; \
	MOVQ R10, CX; \
step: \
	DIFFERING; \
	count; \
	ADDQ    $step__size, BX; \
	DECQ    CX; \
	JNZ     step; \
	VPXOR   Y15, Y0, Y0; \
	VMOVDQU Y0, (DI)(DX*1); \
	VPOR    Y0, Y14, Y14; \
	ADDQ    $32, DX; \
	CMPQ    DX, $(8*const_blockWords); \
	JLT     quarter; \
	VPTEST  Y14, Y14; \
	JNZ     done; \
	ADDQ    DX, SI; \
	INCQ    AX; \
	CMPQ    AX, R13; \
	JLT     block; \
done: \
	VZEROUPPER

// func scanBlocks3AVX2(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int
TEXT ·scanBlocks3AVX2(SB), NOSPLIT, $0-80
	MOVQ passed+0(FP), DI
	MOVQ bitmaps_base+8(FP), SI
	MOVQ blocks+32(FP), R13
	MOVQ steps_base+40(FP), R9
	MOVQ steps_len+48(FP), R10
	MOVQ start+64(FP), R8
	SCAN(START3, COUNT3)
	MOVQ AX, ret+72(FP)
	RET

// func scanBlocks7AVX2(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int
TEXT ·scanBlocks7AVX2(SB), NOSPLIT, $0-80
	MOVQ passed+0(FP), DI
	MOVQ bitmaps_base+8(FP), SI
	MOVQ blocks+32(FP), R13
	MOVQ steps_base+40(FP), R9
	MOVQ steps_len+48(FP), R10
	MOVQ start+64(FP), R8
	SCAN(START7, COUNT7)
	MOVQ AX, ret+72(FP)
	RET

#define FOUR_WORDS(first, second, bytes, shifts, to) \
	VMOVDQU     first, X4; \
	VINSERTI128 $1, second, Y4, Y4; \
	VPSHUFB     bytes, Y4, Y4; \
	VPSLLVQ     shifts, Y4, Y4; \
	VMOVDQU     Y4, to

// func readWordsAVX2(words []uint64, packed []byte, s *spread)
TEXT ·readWordsAVX2(SB), NOSPLIT, $0-56
	MOVQ    words_base+0(FP), DI
	MOVQ    words_len+8(FP), CX
	MOVQ    packed_base+24(FP), SI
	MOVQ    s+48(FP), BX
	MOVQ    spread_step(BX), DX // as bytes, that of eight words
	MOVQ    (spread_loads+8)(BX), R8
	MOVQ    (spread_loads+16)(BX), R9
	MOVQ    (spread_loads+24)(BX), R10
	VMOVDQU spread_bytes(BX), Y0
	VMOVDQU spread_shifts(BX), Y1
	VMOVDQU (spread_bytes+32)(BX), Y2
	VMOVDQU (spread_shifts+32)(BX), Y3

eight:
	FOUR_WORDS((SI), (SI)(R8*1), Y0, Y1, (DI))
	FOUR_WORDS((SI)(R9*1), (SI)(R10*1), Y2, Y3, 32(DI))
	ADDQ DX, SI
	ADDQ $64, DI
	SUBQ $8, CX
	JGT  eight
	VZEROUPPER
	RET

// Appends to the list at DI, of length AX, the numbers in X6 of the lanes whose top
// bit is set in y. R9 is passingLanes. X5 moves the numbers on to the next eight.
#define LIST_LANES(y) \
	VMOVMSKPS y, DX; \
	ADDL      DX, DX; \
	VPADDW    (R9)(DX*8), X6, X7; \
	VMOVDQU   X7, (DI)(AX*2); \
	POPCNTL   DX, DX; \
	ADDQ      DX, AX; \
	VPADDW    X5, X6, X6

#define START_LIST \
	BROADCAST32($0x00080008, X5, X5); \
	VPXOR X6, X6, X6; \
	XORL  AX, AX

// The two products of each of four words, whose sum is its hash.
#define PRODUCTS(address, y) \
	VPAND   address, Y1, y; \
	VPSRLVQ Y0, y, y; \
	VPMULLD Y2, y, y

// Loads the filter's words for four lanes, from the i-th on.
#define FOUR_LANES(i, x) \
	MOVL    (hits_filterWords+4*i)(SI), DX; \
	VMOVD   (R8)(DX*4), x; \
	MOVL    (hits_filterWords+4*i+4)(SI), DX; \
	VPINSRD $1, (R8)(DX*4), x, x; \
	MOVL    (hits_filterWords+4*i+8)(SI), DX; \
	VPINSRD $2, (R8)(DX*4), x, x; \
	MOVL    (hits_filterWords+4*i+12)(SI), DX; \
	VPINSRD $3, (R8)(DX*4), x, x

// Hashing and testing are two loops, so that each has a short chain of latencies.
//
// func siftAVX2(s *sieve, h *hits, words []uint64, lanes *laneLists) int
TEXT ·siftAVX2(SB), NOSPLIT, $0-56
	MOVQ         s+0(FP), BX
	MOVQ         h+8(FP), DI
	MOVQ         words_base+16(FP), SI
	MOVQ         words_len+24(FP), CX
	MOVQ         lanes+40(FP), R9
	MOVQ         seedSieve_words(BX), R8
	VPBROADCASTQ seedSieve_drop(BX), Y0
	VPBROADCASTQ seedSieve_mask(BX), Y1
	MOVQ         $const_multiplier, AX
	VMOVQ        AX, X2
	VPBROADCASTQ X2, Y2
	VPBROADCASTD seedSieve_bitShift(BX), Y3
	BROADCAST32($31, X4, Y4)
	XORL         BX, BX

hash:
	PRODUCTS((SI)(BX*8), Y7)
	PRODUCTS(32(SI)(BX*8), Y8)
	VSHUFPS $0x88, Y8, Y7, Y9
	VSHUFPS $0xdd, Y8, Y7, Y7
	VPADDD  Y9, Y7, Y7
	VPERMQ  $0xd8, Y7, Y7
	VMOVDQU Y7, hits_hashes(DI)(BX*4)
	VPSRLVD Y3, Y7, Y7
	VPSRLD  $5, Y7, Y7
	VMOVDQU Y7, hits_filterWords(DI)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     hash

	MOVQ DI, SI
	LEAQ (SI)(CX*4), CX
	ADDQ $hits_lookups, DI
	START_LIST

test:
	FOUR_LANES(0, X10)
	FOUR_LANES(4, X11)
	VINSERTI128 $1, X11, Y10, Y10

	// Both bits go to the top.
	VMOVDQU hits_hashes(SI), Y7
	VPSRLVD Y3, Y7, Y8
	VPANDN  Y4, Y7, Y7
	VPANDN  Y4, Y8, Y8
	VPSLLVD Y7, Y10, Y7
	VPSLLVD Y8, Y10, Y8
	VPAND   Y8, Y7, Y7
	LIST_LANES(Y7)
	ADDQ    $32, SI
	CMPQ    SI, CX
	JCS     test
	MOVQ    AX, ret+48(FP)
	VZEROUPPER
	RET

// func pairUpAVX2(p *pairs, seeds []seed, buckets []bucket, lookups []uint16) (n, finished int)
TEXT ·pairUpAVX2(SB), NOSPLIT, $0-96
	MOVQ p+0(FP), DI
	MOVQ seeds_base+8(FP), SI
	MOVQ buckets_base+32(FP), R8
	MOVQ buckets_len+40(FP), R9
	MOVQ lookups_base+56(FP), R10
	XORL AX, AX // the pairs
	XORL BX, BX // the buckets finished

bucket:
	VPBROADCASTW (R10)(BX*2), Y0
	MOVL         bucket_first(R8)(BX*8), CX
	MOVL         bucket_end(R8)(BX*8), DX
	SUBL         CX, DX

sixteen:
	CMPQ    AX, $const_pairsAtOnce
	JGE     full
	VMOVDQU (SI)(CX*4), Y1
	VMOVDQU Y1, pairs_seeds(DI)(AX*4)
	VMOVDQU Y0, pairs_lookups(DI)(AX*2)
	CMPL    DX, $8
	JHI     large

finished:
	ADDQ DX, AX
	INCQ BX
	CMPQ BX, R9
	JLT  bucket

done:
	MOVQ AX, n+80(FP)
	MOVQ BX, finished+88(FP)
	VZEROUPPER
	RET

large:
	VMOVDQU 32(SI)(CX*4), Y1
	VMOVDQU Y1, (pairs_seeds+32)(DI)(AX*4)
	CMPL    DX, $16
	JLS     finished
	ADDQ    $16, AX
	ADDL    $16, CX
	SUBL    $16, DX
	JMP     sixteen

full:
	MOVL CX, bucket_first(R8)(BX*8)
	JMP  done

DATA byteSwap<>+0(SB)/8, $0x0001020304050607
DATA byteSwap<>+8(SB)/8, $0x08090a0b0c0d0e0f
GLOBL byteSwap<>(SB), RODATA|NOPTR, $16

// For each nibble, the bits that it has set.
DATA onesCounts<>+0(SB)/8, $0x0302020102010100
DATA onesCounts<>+8(SB)/8, $0x0403030203020201
GLOBL onesCounts<>(SB), RODATA|NOPTR, $16

// Loads the text of pairs i and i+1 into x.
#define TWO_TEXTS(i, x) \
	MOVL    (pairs_textBytes+4*i)(BX), DX; \
	VMOVQ   (SI)(DX*1), x; \
	MOVL    (pairs_textBytes+4*i+4)(BX), DX; \
	VPINSRQ $1, (SI)(DX*1), x, x

// Loads the heads of pairs i and i+4 into y, of which x is the lower half.
#define TWO_HEADS(i, x, y) \
	MOVL        (pairs_headBytes+4*i)(BX), DX; \
	VMOVDQU     (R8)(DX*1), x; \
	MOVL        (pairs_headBytes+4*i+16)(BX), DX; \
	VINSERTI128 $1, (R8)(DX*1), y, y

// Counts the mismatches of pairs i, i+1, i+4 and i+5 in y. Y10 has their shifts.
#define MISMATCHES(i, x, y) \
	TWO_TEXTS(i, x); \
	TWO_TEXTS((i+4), X7); \
	VINSERTI128 $1, X7, y, y; \
	VPSHUFB     Y0, y, y; \
	VPSLLVQ     Y10, y, y; \
	TWO_HEADS(i, X7, Y7); \
	TWO_HEADS((i+1), X8, Y8); \
	VPUNPCKLQDQ Y8, Y7, Y9; \
	VPUNPCKHQDQ Y8, Y7, Y8; \
	VPXOR       Y9, y, y; \
	VPAND       Y1, y, Y7; \
	VPADDQ      Y1, Y7, Y7; \
	VPOR        Y7, y, y; \
	VPAND       Y8, y, y; \
	VPSRLW      $4, y, Y7; \
	VPAND       Y3, y, y; \
	VPAND       Y3, Y7, Y7; \
	VPSHUFB     y, Y2, y; \
	VPSHUFB     Y7, Y2, Y7; \
	VPADDB      Y7, y, y; \
	VPSADBW     Y14, y, y

// func compareHeadsAVX2(t *seedTable, p *pairs, n int, packed []byte, lanes *laneLists) (kept int)
TEXT ·compareHeadsAVX2(SB), NOSPLIT, $0-64
	MOVQ         t+0(FP), R10
	MOVQ         p+8(FP), BX
	MOVQ         n+16(FP), CX
	MOVQ         packed_base+24(FP), SI
	MOVQ         lanes+48(FP), R9
	MOVQ         seedTable_heads(R10), R8
	VPBROADCASTD (seedTable_spread+spread_step)(R10), Y0
	VPBROADCASTD seedTable_codeBits(R10), Y1
	BROADCAST32($(const_longestCore-1), X2, Y2)
	BROADCAST32($7, X3, Y3)
	BROADCAST32($1, X4, Y4)
	XORL         DX, DX

	// First the addresses of all the pairs' heads and text.
address:
	VMOVDQU   pairs_seeds(BX)(DX*4), Y7
	VPMOVZXWD pairs_lookups(BX)(DX*2), Y8
	VPANDN    Y2, Y7, Y9
	VPADDD    Y4, Y9, Y9 // longestCore less the distance
	VPMADDWD  Y0, Y8, Y8
	VPMADDWD  Y1, Y9, Y9
	VPADDD    Y9, Y8, Y8
	VPAND     Y3, Y8, Y9
	VPSRLD    $3, Y8, Y8
	VPANDN    Y7, Y2, Y7
	VPSRLD    $(const_distanceBits-4), Y7, Y7 // a head has 16 bytes
	VMOVDQU   Y7, pairs_headBytes(BX)(DX*4)
	VMOVDQU   Y8, pairs_textBytes(BX)(DX*4)
	VMOVDQU   Y9, pairs_textShifts(BX)(DX*4)
	ADDQ      $8, DX
	CMPQ      DX, CX
	JLT       address

	VBROADCASTI128 byteSwap<>(SB), Y0
	VPBROADCASTQ   seedTable_rest(R10), Y1
	VBROADCASTI128 onesCounts<>(SB), Y2
	BROADCAST32($0x0f0f0f0f, X3, Y3)
	MOVL           seedTable_allowed(R10), DX
	INCL           DX
	BROADCAST32(DX, X4, Y4)
	VPXOR          Y14, Y14, Y14
	LEAQ           pairs_kept(BX), DI
	LEAQ           (BX)(CX*4), CX
	START_LIST

compare:
	VMOVDQU    pairs_textShifts(BX), Y11
	VPUNPCKLDQ Y14, Y11, Y10
	MISMATCHES(0, X12, Y12)
	VPUNPCKHDQ Y14, Y11, Y10
	MISMATCHES(2, X13, Y13)
	VSHUFPS    $0x88, Y13, Y12, Y12
	VMOVDQU    Y12, pairs_mismatches(BX)
	VPSUBD     Y4, Y12, Y12
	LIST_LANES(Y12)
	ADDQ       $32, BX
	CMPQ       BX, CX
	JCS        compare
	MOVQ       AX, kept+56(FP)
	VZEROUPPER
	RET
