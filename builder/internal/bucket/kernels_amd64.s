//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The numbers 0 to 15.
DATA iota<>+0(SB)/8, $0x0706050403020100
DATA iota<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL iota<>(SB), RODATA|NOPTR, $16

// The shuffle that reverses the bytes of two words.
DATA swap<>+0(SB)/8, $0x0001020304050607
DATA swap<>+8(SB)/8, $0x08090a0b0c0d0e0f
GLOBL swap<>(SB), RODATA|NOPTR, $16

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

// func sieveAVX512(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int
TEXT ·sieveAVX512(SB), NOSPLIT, $0-80
	MOVQ offsets_base+0(FP), DI
	MOVQ packed_base+24(FP), SI
	MOVQ n+48(FP), DX
	MOVQ l+64(FP), R9
	MOVQ layout_symbolBits(R9), R8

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
	SUBQ         layout_prefixBits(R9), CX
	MOVL         lowest+56(FP), AX
	SHLL         CX, AX
	VPBROADCASTD AX, Z3
	MOVL         width+60(FP), AX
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
	MOVQ AX, ret+72(FP)
	VZEROUPPER
	RET

// SPLAT fills a register with the number in AX.
#define SPLAT(x, y) \
	VMOVD        AX, x \
	VPBROADCASTD x, y

// func sieveAVX2(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int
//
// It is sieveAVX512 on eight lanes, with a table in place of VPCOMPRESSD.
TEXT ·sieveAVX2(SB), NOSPLIT, $0-80
	MOVQ      offsets_base+0(FP), DI
	MOVQ      packed_base+24(FP), SI
	MOVQ      n+48(FP), DX
	MOVQ      l+64(FP), R9
	MOVQ      layout_symbolBits(R9), R8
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
	SUBQ      layout_prefixBits(R9), CX
	SHLXL     CX, lowest+56(FP), AX
	SPLAT(X3, Y3)
	SHLXL     CX, width+60(FP), AX
	DECL      AX
	SPLAT(X4, Y4)
	MOVL      $8, AX
	SPLAT(X5, Y5)
	VPXOR     Y0, Y0, Y0
	LEAQ      ·setBits(SB), R9
	XORL      AX, AX

loop:
	VBROADCASTI128 (SI), Y8
	VPSHUFB        Y1, Y8, Y8
	VPSLLVD        Y2, Y8, Y8
	VPSUBD         Y3, Y8, Y8
	VPMINUD        Y4, Y8, Y9
	VPCMPEQD       Y8, Y9, Y8
	VMOVMSKPS      Y8, BX
	VPMOVZXBD      (R9)(BX*8), Y8
	VPADDD         Y0, Y8, Y8
	VMOVDQU        Y8, (DI)(AX*4)
	POPCNTL        BX, BX
	ADDQ           BX, AX
	VPADDD         Y5, Y0, Y0
	ADDQ           R8, SI
	SUBQ           $8, DX
	JG             loop
	MOVQ           AX, ret+72(FP)
	VZEROUPPER
	RET

// func scatterPrefetching(arena []uint64, next []int, packed []byte, offsets []uint32, base int64, from int, l *layout)
//
// This one is scalar. It is here for the prefetch: the hardware cannot follow
// so many streams of writes.
TEXT ·scatterPrefetching(SB), NOSPLIT, $8-120
	MOVQ offsets_base+72(FP), R8
	MOVQ offsets_len+80(FP), AX
	TESTQ AX, AX
	JZ   done
	LEAQ (R8)(AX*4), AX
	MOVQ AX, end-8(SP)
	MOVQ arena_base+0(FP), DI
	MOVQ from+104(FP), AX
	SHLQ $3, AX
	MOVQ next_base+24(FP), R9
	SUBQ AX, R9
	MOVQ packed_base+48(FP), SI
	MOVQ l+112(FP), R10
	MOVQ layout_symbolBits(R10), R11
	MOVQ layout_prefixBits(R10), R12
	MOVQ R12, R13
	NEGQ R13
	MOVQ R11, R14
	NEGQ R14

loop:
	MOVL   (R8), AX
	ADDQ   base+96(FP), AX           // the position
	LEAQ   -1(AX), BX
	IMULQ  R11, BX
	MOVQ   BX, CX
	SHRQ   $3, BX
	ANDL   $7, CX
	MOVBEQ (SI)(BX*1), BX
	SHLXQ  CX, BX, BX                // the window, from the class on
	SHRXQ  R14, BX, CX
	SHLXQ  R11, BX, BX
	SHLXQ  R11, AX, AX
	LEAQ   (CX)(AX*2), AX            // position and class
	SHRXQ  R13, BX, CX               // the bucket
	SHLXQ  R12, BX, BX
	ANDQ   layout_keyMask(R10), BX
	ORQ    layout_full(R10), AX
	ORQ    BX, AX
	MOVQ   (R9)(CX*8), DX
	MOVQ   AX, (DI)(DX*8)
	PREFETCHT1 128(DI)(DX*8)
	INCQ   DX
	MOVQ   DX, (R9)(CX*8)
	ADDQ   $4, R8
	CMPQ   R8, end-8(SP)
	JB     loop

done:
	RET

// WITNESS zeroes the lanes of Z9 for which a neighbour so many bytes away is a
// witness, and folds the neighbours' full bits into Z6.
#define WITNESS(away) \
	VMOVDQU64  (const_margin*8-away)(SI), Z7 \
	VMOVDQU64  (const_margin*8+away)(SI), Z8 \
	VPTERNLOGQ $0x80, Z7, Z8, Z6             \
	VPTERNLOGQ $0x48, Z0, Z5, Z7             \
	VPTERNLOGQ $0x48, Z0, Z5, Z8             \
	VPMINUQ    Z7, Z8, Z7                    \
	VPMINUQ    Z7, Z9, Z9

// func screenAVX512(marks []uint64, doubts []uint32, items []uint64, l *layout, b screenBounds) (marked, doubted int)
//
// It takes eight items at a time, and looks for a witness among the six on each
// side. In doubt are also the items near a short key, and those with no such
// witness whose LLR occurs further off.
TEXT ·screenAVX512(SB), NOSPLIT, $0-120
	MOVQ marks_base+0(FP), DI
	MOVQ doubts_base+24(FP), R8
	MOVQ items_base+48(FP), SI
	MOVQ items_len+56(FP), DX
	SUBQ $(2*const_margin), DX
	MOVQ l+72(FP), AX
	VPBROADCASTQ layout_full(AX), Z16
	VPBROADCASTQ layout_reciprocal(AX), Z17
	VPBROADCASTQ layout_symbolBits(AX), Z18
	VPBROADCASTQ layout_classMask(AX), Z19
	VPBROADCASTQ layout_breakClass(AX), Z20
	VPBROADCASTQ layout_suffixMask(AX), Z21
	VPBROADCASTQ layout_classBits(AX), Z22
	VPBROADCASTQ b_depth+80(FP), Z23
	VPBROADCASTQ b_listed+88(FP), Z24
	VPBROADCASTQ b_forward+96(FP), Z25
	VPTERNLOGQ   $0xff, Z26, Z26, Z26
	VPMOVZXBD    iota<>(SB), Y27
	MOVL         $8, AX
	VPBROADCASTD AX, Y28
	XORL         R9, R9
	XORL         R10, R10
	MOVL         $0xff, R11

loop:
	CMPQ  DX, $8
	JGE   whole
	BZHIL DX, R11, R11

whole:
	KMOVB     R11, K7
	VMOVDQU64 (const_margin*8)(SI), Z0
	VPXORQ    (const_margin*8-8)(SI), Z0, Z1
	VPXORQ    (const_margin*8+8)(SI), Z0, Z2  // after
	VPMINUQ   Z1, Z2, Z1
	VPCMPUQ   $5, Z16, Z1, K1                 // not tied
	VPORQ     Z16, Z1, Z1
	VPLZCNTQ  Z1, Z1
	VPMULUDQ  Z17, Z1, Z1
	VPSRLQ    $16, Z1, Z1                     // shared
	VPMULUDQ  Z18, Z1, Z4
	VPSRLVQ   Z4, Z26, Z4
	VPXORQ    Z26, Z4, Z4                     // prefix
	VPORQ     Z19, Z4, Z5
	VMOVDQA64 Z0, Z6
	VMOVDQA64 Z26, Z9
	WITNESS(8)
	WITNESS(16)
	WITNESS(24)
	WITNESS(32)
	WITNESS(40)
	WITNESS(48)
	VPANDQ     Z20, Z0, Z10                   // the break's bit
	VPORQ      Z10, Z9, Z9
	VPANDQ     Z21, Z0, Z3
	VPSRLVQ    Z22, Z3, Z3                    // start
	VPADDQ     Z23, Z1, Z1                    // length
	VPTESTMQ   Z9, Z9, K1, K2
	VPCMPUQ    $1, Z25, Z3, K2, K2            // open

	VPXORQ     (SI), Z0, Z7
	VPXORQ     (const_margin*16)(SI), Z0, Z8
	VPTESTMQ   Z4, Z7, K2, K3
	VPTESTMQ   Z4, Z8, K3, K3
	VPCMPUQ    $1, Z24, Z1, K3, K3            // open, and not hard
	KXORB      K2, K3, K4

	VPTESTNMQ  Z16, Z6, K1, K5                // near a short key, and not tied
	VPTESTNMQ  Z16, Z0, K6                    // short itself
	KORB       K5, K4, K4
	KORB       K6, K4, K4
	VPCMPUQ    $1, Z16, Z2, K5
	VPTERNLOGQ $0xf8, Z19, Z2, Z10
	VPTESTMQ   Z10, Z10, K5, K5               // tied with the next, and mixed
	KORB       K5, K4, K4                     // unsure

	KANDNB        K3, K4, K3
	KANDB         K7, K3, K3
	KANDB         K7, K4, K4
	VPSLLQ        $8, Z3, Z3
	VPORQ         Z1, Z3, Z3
	VPCOMPRESSQ.Z Z3, K3, Z3
	VMOVDQU64     Z3, (DI)(R9*8)
	VPCOMPRESSD.Z Y27, K4, Y3
	VMOVDQU       Y3, (R8)(R10*4)
	KMOVB         K3, AX
	KMOVB         K4, BX
	POPCNTL       AX, AX
	POPCNTL       BX, BX
	ADDQ          AX, R9
	ADDQ          BX, R10
	VPADDD        Y28, Y27, Y27
	ADDQ          $64, SI
	SUBQ          $8, DX
	JG            loop
	MOVQ          R9, marked+104(FP)
	MOVQ          R10, doubted+112(FP)
	VZEROUPPER
	RET

// WINDOWS loads into to the 512 bits at the byte from and the shift.
#define WINDOWS(from, shift, to) \
	VMOVDQU64 (from)(AX*1), to  \
	VMOVDQU64 8(from)(AX*1), Z4 \
	VPSHUFB   Z0, to, to        \
	VPSHUFB   Z0, Z4, Z4        \
	VPSHLDVQ  shift, Z4, to

// func matchAVX512(packed []byte, x, y, most uint64) uint64
TEXT ·matchAVX512(SB), NOSPLIT, $0-56
	MOVQ x+24(FP), SI
	MOVQ y+32(FP), DI
	MOVQ SI, AX
	MOVQ DI, BX
	ANDL $7, AX
	ANDL $7, BX
	VPBROADCASTQ AX, Z1
	VPBROADCASTQ BX, Z2
	VBROADCASTI32X4 swap<>(SB), Z0
	SHRQ $3, SI
	SHRQ $3, DI
	ADDQ packed_base+0(FP), SI
	ADDQ packed_base+0(FP), DI
	MOVQ most+40(FP), DX
	XORL AX, AX

loop:
	WINDOWS(SI, Z1, Z5)
	WINDOWS(DI, Z2, Z6)
	VPCMPUQ  $4, Z5, Z6, K1
	KORTESTB K1, K1
	JNZ      differ
	ADDQ     $64, AX
	LEAQ     (AX*8), BX
	CMPQ     BX, DX
	JB       loop
	JMP      done

differ:
	VPXORQ        Z5, Z6, Z5
	VPLZCNTQ      Z5, Z5
	VPCOMPRESSQ.Z Z5, K1, Z5
	VMOVQ         X5, BX
	KMOVB         K1, CX
	TZCNTL        CX, CX
	LEAQ          (AX)(CX*8), AX
	LEAQ          (BX)(AX*8), BX

done:
	MOVQ BX, ret+48(FP)
	VZEROUPPER
	RET

// func prefetchText(packed []byte, items []uint64, depth int64, l *layout)
TEXT ·prefetchText(SB), NOSPLIT, $0-64
	MOVQ packed_base+0(FP), DI
	MOVQ items_base+24(FP), SI
	MOVQ items_len+32(FP), DX
	MOVQ depth+48(FP), R8
	MOVQ l+56(FP), R9
	MOVQ layout_classBits(R9), CX
	JMP  test

loop:
	MOVQ       (SI)(DX*8), AX
	ANDQ       layout_suffixMask(R9), AX
	SHRXQ      CX, AX, AX
	ADDQ       R8, AX
	IMULQ      layout_symbolBits(R9), AX
	SHRQ       $3, AX
	PREFETCHT1 (DI)(AX*1)
	PREFETCHT1 7(DI)(AX*1)

test:
	DECQ DX
	JGE  loop
	RET
