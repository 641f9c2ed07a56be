//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func fillPrefetching(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)
//
// A multiplication by a power of two shifts the window left, and leaves in DX the
// bits that it shifts out.
TEXT ·fillPrefetching(SB), NOSPLIT, $0-112
	MOVQ  offsets_base+72(FP), R8
	MOVQ  offsets_len+80(FP), R14
	TESTQ R14, R14
	JZ    done
	MOVQ  arena_base+0(FP), DI
	MOVQ  next_base+24(FP), R9
	MOVQ  text_base+48(FP), SI
	MOVQ  l+104(FP), R10
	MOVQ  itemLayout_breakClass(R10), R11    // 1<<symbolBits
	MOVQ  itemLayout_prefixBits(R10), AX
	XORL  R12, R12
	BTSQ  AX, R12                        // 1<<prefixBits

loop:
	MOVL       (R8), BX
	ADDQ       base+96(FP), BX           // the position
	LEAQ       -1(BX), CX
	IMULQ      itemLayout_symbolBits(R10), CX
	MOVQ       CX, AX
	SHRQ       $3, AX
	ANDL       $7, CX
	MOVQ       (SI)(AX*1), AX
	BSWAPQ     AX
	SHLQ       CX, AX                    // the window, from the class on
	IMULQ      R11, BX
	MULQ       R11
	LEAQ       (DX)(BX*2), BX            // position and class
	MULQ       R12                       // the bucket, and the key in AX
	ANDQ       itemLayout_keyMask(R10), AX
	ORQ        itemLayout_full(R10), BX
	ORQ        BX, AX
	MOVQ       (R9)(DX*8), CX
	MOVQ       AX, (DI)(CX*8)
	PREFETCHT1 128(DI)(CX*8)
	INCQ       CX
	MOVQ       CX, (R9)(DX*8)
	ADDQ       $4, R8
	DECQ       R14
	JNZ        loop

done:
	RET

// func prefetchText(text []byte, items []uint64, depth int64, l *itemLayout)
TEXT ·prefetchText(SB), NOSPLIT, $0-64
	MOVQ text_base+0(FP), DI
	MOVQ items_base+24(FP), SI
	MOVQ items_len+32(FP), DX
	MOVQ depth+48(FP), R8
	MOVQ l+56(FP), R9
	MOVQ itemLayout_classBits(R9), CX
	JMP  test

loop:
	MOVQ       (SI)(DX*8), AX
	ANDQ       itemLayout_suffixMask(R9), AX
	SHRQ       CX, AX
	ADDQ       R8, AX
	IMULQ      itemLayout_symbolBits(R9), AX
	SHRQ       $3, AX
	PREFETCHT1 (DI)(AX*1)
	PREFETCHT1 7(DI)(AX*1)

test:
	DECQ DX
	JGE  loop
	RET
