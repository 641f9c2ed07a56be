//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The shuffle that reverses the bytes of two words.
DATA swap<>+0(SB)/8, $0x0001020304050607
DATA swap<>+8(SB)/8, $0x08090a0b0c0d0e0f
GLOBL swap<>(SB), RODATA|NOPTR, $16

// func fillPrefetching(arena []uint64, next []int, text []byte, offsets []uint32, base int64, first int, l *layout)
TEXT ·fillPrefetching(SB), NOSPLIT, $8-120
	MOVQ offsets_base+72(FP), R8
	MOVQ offsets_len+80(FP), AX
	TESTQ AX, AX
	JZ   done
	LEAQ (R8)(AX*4), AX
	MOVQ AX, end-8(SP)
	MOVQ arena_base+0(FP), DI
	MOVQ first+104(FP), AX
	SHLQ $3, AX
	MOVQ next_base+24(FP), R9
	SUBQ AX, R9
	MOVQ text_base+48(FP), SI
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
	MOVQ   (SI)(BX*1), BX
	BSWAPQ BX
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

// WINDOWS loads into to the 512 bits at the byte from and the shift.
#define WINDOWS(from, shift, to) \
	VMOVDQU64 (from)(AX*1), to  \
	VMOVDQU64 8(from)(AX*1), Z4 \
	VPSHUFB   Z0, to, to        \
	VPSHUFB   Z0, Z4, Z4        \
	VPSHLDVQ  shift, Z4, to

// func matchAVX512(text []byte, x, y, most uint64) uint64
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
	ADDQ text_base+0(FP), SI
	ADDQ text_base+0(FP), DI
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

// func prefetchText(text []byte, items []uint64, depth int64, l *layout)
TEXT ·prefetchText(SB), NOSPLIT, $0-64
	MOVQ text_base+0(FP), DI
	MOVQ items_base+24(FP), SI
	MOVQ items_len+32(FP), DX
	MOVQ depth+48(FP), R8
	MOVQ l+56(FP), R9
	MOVQ layout_classBits(R9), CX
	JMP  test

loop:
	MOVQ       (SI)(DX*8), AX
	ANDQ       layout_suffixMask(R9), AX
	SHRQ       CX, AX
	ADDQ       R8, AX
	IMULQ      layout_symbolBits(R9), AX
	SHRQ       $3, AX
	PREFETCHT1 (DI)(AX*1)
	PREFETCHT1 7(DI)(AX*1)

test:
	DECQ DX
	JGE  loop
	RET
