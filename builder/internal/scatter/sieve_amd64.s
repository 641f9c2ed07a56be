//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The numbers 0 to 15.
DATA iota<>+0(SB)/8, $0x0706050403020100
DATA iota<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL iota<>(SB), RODATA|NOPTR, $16

// SIEVE tests the 16 positions at SI, which take R8 bytes.
#define SIEVE \
	VPERMB      (SI), Z1, Z8   \
	VPSLLVD     Z2, Z8, Z8     \
	VPSUBD      Z3, Z8, Z8     \
	VPCMPUD     $2, Z4, Z8, K1 \
	VPCOMPRESSD.Z Z0, K1, Z8   \
	VMOVDQU32   Z8, (DI)(AX*4) \
	KMOVW       K1, BX         \
	POPCNTL     BX, BX         \
	ADDQ        BX, AX         \
	VPADDD      Z5, Z0, Z0     \
	ADDQ        R8, SI

// func sieveAVX512(offsets []uint32, text []byte, n int, r *bucketRange) int
TEXT ·sieveAVX512(SB), NOSPLIT, $0-72
	MOVQ offsets_base+0(FP), DI
	MOVQ text_base+24(FP), SI
	MOVQ n+48(FP), DX
	MOVQ r+56(FP), R9
	MOVQ bucketRange_symbolBits(R9), R8

	// Lane i gets the four bytes that hold position i, big-endian (Z1), and
	// shifts the position to its top (Z2).
	VPMOVZXBD    iota<>(SB), Z0
	VPBROADCASTD R8, Z2
	VPMULLD      Z0, Z2, Z2
	VPSRLD       $3, Z2, Z1
	MOVL         $0x01010101, AX
	VPBROADCASTD AX, Z8
	VPMULLD      Z8, Z1, Z1
	MOVL         $0x00010203, AX
	VPBROADCASTD AX, Z8
	VPADDD       Z8, Z1, Z1
	MOVL         $7, AX
	VPBROADCASTD AX, Z8
	VPANDD       Z8, Z2, Z2

	// A lane passes if, less Z3, it is at most Z4.
	MOVL         $32, CX
	SUBQ         bucketRange_prefixBits(R9), CX
	MOVL         bucketRange_from(R9), AX
	SHLL         CX, AX
	VPBROADCASTD AX, Z3
	MOVL         bucketRange_width(R9), AX
	SHLL         CX, AX
	DECL         AX
	VPBROADCASTD AX, Z4
	MOVL         $16, AX
	VPBROADCASTD AX, Z5
	ADDQ         R8, R8
	XORL         AX, AX

loop:
	SIEVE
	SIEVE
	SUBQ $32, DX
	JG   loop
	MOVQ AX, ret+64(FP)
	VZEROUPPER
	RET

// SPLAT fills a register with the number in AX.
#define SPLAT(x, y) \
	VMOVD        AX, x \
	VPBROADCASTD x, y

// SIEVE_EIGHT tests the eight positions at SI, and has in BX those that fail. Y3
// and Y4 have their sign bits flipped, since AVX2 compares only with signs.
#define SIEVE_EIGHT \
	VBROADCASTI128 (SI), Y8           \
	VPSHUFB        Y1, Y8, Y8         \
	VPSLLVD        Y2, Y8, Y8         \
	VPSUBD         Y3, Y8, Y8         \
	VPCMPGTD       Y4, Y8, Y8         \
	VMOVMSKPS      Y8, BX             \
	VPMOVZXBD      (R9)(BX*8), Y8     \
	VPADDD         Y0, Y8, Y8         \
	VMOVDQU        Y8, (DI)(AX*4)     \
	MOVBLZX        bitLists_counts(R9)(BX*1), BX \
	ADDQ           BX, AX             \
	VPADDD         Y5, Y0, Y0         \
	ADDQ           R8, SI

// func sieveAVX2(offsets []uint32, text []byte, n int, r *bucketRange) int
//
// It is sieveAVX512 on eight lanes, with a table in place of VPCOMPRESSD.
TEXT ·sieveAVX2(SB), NOSPLIT, $0-72
	MOVQ      offsets_base+0(FP), DI
	MOVQ      text_base+24(FP), SI
	MOVQ      n+48(FP), DX
	MOVQ      r+56(FP), R9
	MOVQ      bucketRange_symbolBits(R9), R8
	VPMOVZXBD iota<>(SB), Y0
	MOVL      R8, AX
	SPLAT(X2, Y2)
	VPMULLD   Y0, Y2, Y2
	VPSRLD    $3, Y2, Y1
	MOVL      $0x01010101, AX
	SPLAT(X8, Y8)
	VPMULLD   Y8, Y1, Y1
	MOVL      $0x00010203, AX
	SPLAT(X8, Y8)
	VPADDD    Y8, Y1, Y1
	MOVL      $7, AX
	SPLAT(X8, Y8)
	VPAND     Y8, Y2, Y2
	MOVL      $32, CX
	SUBQ      bucketRange_prefixBits(R9), CX
	SHLXL     CX, bucketRange_from(R9), AX
	BTCL      $31, AX
	SPLAT(X3, Y3)
	SHLXL     CX, bucketRange_width(R9), AX
	DECL      AX
	BTCL      $31, AX
	SPLAT(X4, Y4)
	MOVL      $8, AX
	SPLAT(X5, Y5)
	VPXOR     Y0, Y0, Y0
	LEAQ      ·clearBits(SB), R9
	XORL      AX, AX

loop:
	SIEVE_EIGHT
	SIEVE_EIGHT
	SIEVE_EIGHT
	SIEVE_EIGHT
	SUBQ $32, DX
	JG   loop
	MOVQ AX, ret+64(FP)
	VZEROUPPER
	RET
