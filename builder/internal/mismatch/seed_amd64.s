//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func markWrongParitiesAVX2(wrong []uint64, x, y planes, a, b int64, want window, highMask uint64)
TEXT ·markWrongParitiesAVX2(SB), NOSPLIT, $0-112
	MOVQ         wrong_base+0(FP), DI
	MOVQ         wrong_len+8(FP), CX
	MOVQ         x_base+24(FP), R8
	MOVQ         y_base+48(FP), R9
	VPBROADCASTQ a+72(FP), Y8
	VPBROADCASTQ b+80(FP), Y9
	MOVQ         $64, AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VPSUBQ       Y8, Y0, Y10 // A vector shift by 64 gives 0, as join needs.
	VPSUBQ       Y9, Y0, Y11
	VMOVQ        want_high+88(FP), X12
	VPINSRQ      $1, want_low+96(FP), X12, X12
	VINSERTI128  $1, X12, Y12, Y12
	VPCMPEQQ     X13, X13, X13
	VPINSRQ      $0, highMask+104(FP), X13, X13
	VINSERTI128  $1, X13, Y13, Y13
	XORL         AX, AX

	// A vector has both planes of 128 places.
places:
	VMOVDQU (R8)(AX*8), Y0
	VMOVDQU 16(R8)(AX*8), Y1
	VMOVDQU (R9)(AX*8), Y2
	VMOVDQU 16(R9)(AX*8), Y3
	VPSRLVQ Y8, Y0, Y0
	VPSLLVQ Y10, Y1, Y1
	VPSRLVQ Y9, Y2, Y2
	VPSLLVQ Y11, Y3, Y3
	VPXOR   Y1, Y0, Y0
	VPXOR   Y3, Y2, Y2
	VPXOR   Y12, Y0, Y0
	VPXOR   Y2, Y0, Y0
	VPAND   Y13, Y0, Y0
	VPOR    (DI)(AX*8), Y0, Y0
	VMOVDQU Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     places
	VZEROUPPER
	RET

// Each of these tables is for both halves of a vector.
DATA reversedBytes<>+0(SB)/8, $0x0001020304050607
DATA reversedBytes<>+8(SB)/8, $0x08090a0b0c0d0e0f
GLOBL reversedBytes<>(SB), RODATA|NOPTR, $16

// The reverse complement of each two bases.
DATA reversedBases<>+0(SB)/8, $0x02060a0e03070b0f
DATA reversedBases<>+8(SB)/8, $0x0004080c0105090d
GLOBL reversedBases<>(SB), RODATA|NOPTR, $16

#define BROADCAST(x, y) \
	VMOVQ        AX, x \
	VPBROADCASTQ x, y

// LANE loads the bytes of both blocks of one seed into its lane of Y0 and Y1. That
// is faster than a gather on many CPUs.
#define LANE(offset, lanes) \
	MOVQ         offset(SI), AX     \
	SHRQ         $2, AX             \
	VPBROADCASTQ (R8)(AX*1), Y2     \
	VPBROADCASTQ (R9)(AX*1), Y3     \
	VPBLENDD     $lanes, Y2, Y0, Y0 \
	VPBLENDD     $lanes, Y3, Y1, Y1

// func hashPlacesAVX2(hashes []uint64, places []int64, text []byte, k *hashConstants) (ties bool)
TEXT ·hashPlacesAVX2(SB), NOSPLIT, $0-81
	MOVQ           hashes_base+0(FP), DI
	MOVQ           hashes_len+8(FP), CX
	MOVQ           places_base+24(FP), SI
	MOVQ           text_base+48(FP), R8
	MOVQ           k+72(FP), BX
	MOVQ           hashConstants_second(BX), AX
	MOVQ           AX, R9
	SHRQ           $2, R9
	ADDQ           R8, R9
	ANDL           $3, AX
	ADDL           AX, AX
	BROADCAST(X15, Y15) // the bits by which the second block is further into its byte
	MOVQ           $64, AX
	SUBQ           hashConstants_width(BX), AX
	BROADCAST(X14, Y14) // the bits that are not the seed's
	MOVQ           $0x0f0f0f0f0f0f0f0f, AX
	BROADCAST(X13, Y13)
	MOVQ           $3, AX
	BROADCAST(X12, Y12)
	VPBROADCASTQ   hashConstants_both(BX), Y11
	VPBROADCASTQ   hashConstants_last(BX), Y10
	VBROADCASTI128 reversedBytes<>(SB), Y9
	VBROADCASTI128 reversedBases<>(SB), Y8
	VPSLLQ         $4, Y8, Y7
	VPXOR          Y6, Y6, Y6 // the ties

seeds:
	MOVQ         (SI), AX
	SHRQ         $2, AX
	VPBROADCASTQ (R8)(AX*1), Y0
	VPBROADCASTQ (R9)(AX*1), Y1
	LANE(8, 0x0c)
	LANE(16, 0x30)
	LANE(24, 0xc0)
	VMOVDQU      (SI), Y5
	VPAND        Y12, Y5, Y4
	VPADDQ       Y4, Y4, Y4 // the bits before each place in its byte

	VPSHUFB Y9, Y0, Y0
	VPSLLVQ Y4, Y0, Y0
	VPSRLVQ Y14, Y0, Y0 // the first half
	VPSRLQ  $4, Y1, Y2
	VPAND   Y13, Y1, Y1
	VPAND   Y13, Y2, Y2
	VPSHUFB Y1, Y7, Y1
	VPSHUFB Y2, Y8, Y2
	VPOR    Y2, Y1, Y1
	VPADDQ  Y15, Y4, Y4
	VPSUBQ  Y4, Y14, Y4
	VPSLLVQ Y4, Y1, Y1
	VPSRLVQ Y14, Y1, Y1 // the second half

	VPCMPEQQ  Y1, Y0, Y2
	VPOR      Y2, Y6, Y6
	VPCMPGTQ  Y1, Y0, Y2
	VPAND     Y11, Y2, Y2 // the seeds to turn
	VPSUBQ    Y5, Y10, Y3
	VBLENDVPD Y2, Y3, Y5, Y5
	VMOVDQU   Y5, (SI)
	VPXOR     Y1, Y0, Y3
	VPAND     Y2, Y3, Y3
	VPXOR     Y3, Y0, Y0
	VPXOR     Y3, Y1, Y1

	// A half has 32 bits, so it takes two products with each factor.
	VPMULUDQ hashConstants_factors+0(BX), Y0, Y2
	VPMULUDQ hashConstants_factors+32(BX), Y0, Y0
	VPMULUDQ hashConstants_factors+64(BX), Y1, Y3
	VPMULUDQ hashConstants_factors+96(BX), Y1, Y1
	VPADDQ   Y1, Y0, Y0
	VPADDQ   Y3, Y2, Y2
	VPSLLQ   $32, Y0, Y0
	VPADDQ   Y2, Y0, Y0
	VMOVDQU  Y0, (DI)
	ADDQ     $32, SI
	ADDQ     $32, DI
	SUBQ     $4, CX
	JGT      seeds

	VPTEST Y6, Y6
	SETNE  ties+80(FP)
	VZEROUPPER
	RET

#define NEXT_BIT(offset) \
	TZCNTQ DX, AX         \
	BLSRQ  DX, DX         \
	ADDQ   R8, AX         \
	MOVQ   AX, offset(R11)

// func listBitsBMI(dst []int64, words []uint64, start int64, enough int) (n, taken int)
TEXT ·listBitsBMI(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ words_base+24(FP), SI
	MOVQ start+48(FP), R8
	XORL BX, BX
	XORL CX, CX

word:
	MOVQ    (SI)(CX*8), DX
	LEAQ    (DI)(BX*8), R11
	POPCNTQ DX, AX
	ADDQ    AX, BX

bits:
	NEXT_BIT(0)
	NEXT_BIT(8)
	NEXT_BIT(16)
	NEXT_BIT(24)
	NEXT_BIT(32)
	NEXT_BIT(40)
	ADDQ  $48, R11
	TESTQ DX, DX
	JNE   bits
	ADDQ  $64, R8
	INCQ  CX
	CMPQ  BX, enough+56(FP)
	JGE   done
	CMPQ  CX, words_len+32(FP)
	JLT   word

done:
	MOVQ BX, n+64(FP)
	MOVQ CX, taken+72(FP)
	RET
