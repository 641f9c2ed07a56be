//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The two radix kernels are scalar. They take half the instructions of their
// twins, which is what counts when two threads share a core.

// DIGIT makes in to the operand with which BEXTR takes width bits from low up.
#define DIGIT(low, width, to) \
	MOVQ width, to \
	SHLQ $8, to    \
	ADDQ low, to

// EACH runs a step on each item of a slice, four in a turn. A step takes the
// item's address.
#define EACH(base, len, STEP) \
	MOVQ       base, SI    \
	MOVQ       len, CX     \
	JMP        fours       \
four:                      \
	PREFETCHT0 1024(SI)    \
	STEP(0(SI))            \
	STEP(8(SI))            \
	STEP(16(SI))           \
	STEP(24(SI))           \
	ADDQ       $32, SI     \
fours:                     \
	SUBQ       $4, CX      \
	JGE        four        \
	ADDQ       $4, CX      \
	JZ         done        \
one:                       \
	STEP((SI))             \
	ADDQ       $8, SI      \
	DECQ       CX          \
	JNZ        one         \
done:

#define COUNT_THREE(item) \
	MOVQ   item, AX                        \
	BEXTRQ R8, AX, BX                      \
	BEXTRQ R9, AX, DX                      \
	BEXTRQ R10, AX, AX                     \
	INCL   (DI)(BX*4)                      \
	INCL   (4*const_digitValues)(DI)(DX*4) \
	INCL   (8*const_digitValues)(DI)(AX*4)

// func countThreeBMI(c *digitCounts, items []uint64, low, width uint)
TEXT ·countThreeBMI(SB), NOSPLIT, $0-48
	MOVQ c+0(FP), DI
	MOVQ width+40(FP), AX
	DIGIT(low+32(FP), AX, R8)
	LEAQ (R8)(AX*1), R9
	LEAQ (R9)(AX*1), R10
	EACH(items_base+8(FP), items_len+16(FP), COUNT_THREE)
	RET

#define MOVE(item) \
	MOVQ   item, AX       \
	BEXTRQ R8, AX, BX     \
	MOVL   (R9)(BX*4), DX \
	MOVQ   AX, (DI)(DX*8) \
	INCL   DX             \
	MOVL   DX, (R9)(BX*4)

// func distributeBMI(to, from []uint64, next *[digitValues]uint32, low, width uint)
TEXT ·distributeBMI(SB), NOSPLIT, $0-72
	MOVQ to_base+0(FP), DI
	MOVQ next+48(FP), R9
	DIGIT(low+56(FP), width+64(FP), R8)
	EACH(from_base+24(FP), from_len+32(FP), MOVE)
	RET

// KEY_BELOW counts in ranks, for each of eight keys, whether Y8 is below it.
#define KEY_BELOW(keys, ranks) \
	VPCMPGTD Y8, keys, Y9 \
	VPSUBD   Y9, ranks, ranks

// func countBelowAVX2(ranks, keys []int32)
TEXT ·countBelowAVX2(SB), NOSPLIT, $0-48
	MOVQ ranks_base+0(FP), DI
	MOVQ keys_base+24(FP), SI
	MOVQ keys_len+32(FP), DX
	MOVQ SI, R8               // this tile
	MOVQ DX, R9               // keys from it on

tile:
	VMOVDQU (R8), Y0
	VMOVDQU 32(R8), Y1
	VMOVDQU 64(R8), Y2
	VMOVDQU 96(R8), Y3
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	VPXOR   Y6, Y6, Y6
	VPXOR   Y7, Y7, Y7
	MOVQ    DX, AX
	CMPQ    R9, $(const_rankTile/2)
	JGT     rank

	// The last tile is at most half full.
rankHalf:
	VPBROADCASTD -4(SI)(AX*4), Y8
	KEY_BELOW(Y0, Y4)
	KEY_BELOW(Y1, Y5)
	DECQ         AX
	JNZ          rankHalf
	JMP          ranked

rank:
	VPBROADCASTD -4(SI)(AX*4), Y8
	KEY_BELOW(Y0, Y4)
	KEY_BELOW(Y1, Y5)
	KEY_BELOW(Y2, Y6)
	KEY_BELOW(Y3, Y7)
	DECQ         AX
	JNZ          rank

ranked:
	VMOVDQU Y4, (DI)
	VMOVDQU Y5, 32(DI)
	VMOVDQU Y6, 64(DI)
	VMOVDQU Y7, 96(DI)
	ADDQ    $(4*const_rankTile), DI
	ADDQ    $(4*const_rankTile), R8
	SUBQ    $const_rankTile, R9
	JG      tile
	VZEROUPPER
	RET

// BELOW counts in ranks, for each of the items, whether Z8 is below it.
#define BELOW(items, k, ranks) \
	VPCMPUQ $1, items, Z8, k \
	VPSUBQ  Z9, ranks, k, ranks

// func rankSortAVX512(sorted, items []uint64)
TEXT ·rankSortAVX512(SB), NOSPLIT, $256-48
	MOVQ       sorted_base+0(FP), DI
	MOVQ       items_base+24(FP), SI
	MOVQ       items_len+32(FP), DX
	MOVQ       SI, R8                 // this tile of 32 items
	MOVQ       DX, R9                 // items from it on
	VPTERNLOGQ $0xff, Z9, Z9, Z9

tile:
	MOVL        $32, CX
	CMPQ        R9, CX
	CMOVQLT     R9, CX
	MOVL        $-1, AX
	BZHIL       CX, AX, AX
	KMOVD       AX, K1
	KSHIFTRD    $8, K1, K2
	KSHIFTRD    $16, K1, K3
	KSHIFTRD    $24, K1, K4
	VMOVDQU64.Z (R8), K1, Z0
	VMOVDQU64.Z 64(R8), K2, Z1
	VMOVDQU64.Z 128(R8), K3, Z2
	VMOVDQU64.Z 192(R8), K4, Z3
	VPXORQ      Z4, Z4, Z4
	VPXORQ      Z5, Z5, Z5
	VPXORQ      Z6, Z6, Z6
	VPXORQ      Z7, Z7, Z7
	MOVQ        DX, AX

rank:
	VPBROADCASTQ -8(SI)(AX*8), Z8
	BELOW(Z0, K1, Z4)
	BELOW(Z1, K2, Z5)
	BELOW(Z2, K3, Z6)
	BELOW(Z3, K4, Z7)
	DECQ         AX
	JNZ          rank
	VMOVDQU64    Z4, (SP)
	VMOVDQU64    Z5, 64(SP)
	VMOVDQU64    Z6, 128(SP)
	VMOVDQU64    Z7, 192(SP)

place:
	MOVQ -8(SP)(CX*8), AX
	MOVQ -8(R8)(CX*8), BX
	MOVQ BX, (DI)(AX*8)
	DECQ CX
	JNZ  place
	ADDQ $256, R8
	SUBQ $32, R9
	JG   tile
	VZEROUPPER
	RET

// HALF_BELOW is BELOW on sixteen halves.
#define HALF_BELOW(halves, k, ranks) \
	VPCMPUD $1, halves, Z8, k \
	VPSUBD  Z9, ranks, k, ranks

// The frame holds a tile's ranks, then for each rank how many items have taken
// it, then the top halves of the items, with room to read a tile past them.
#define TAKEN  256
#define HALVES (TAKEN+2*const_rankMax)

// func rankSortHalvesAVX512(sorted, items []uint64)
TEXT ·rankSortHalvesAVX512(SB), 0, $2432-48
	MOVQ sorted_base+0(FP), DI
	MOVQ items_base+24(FP), SI
	MOVQ items_len+32(FP), DX
	XORL AX, AX
	MOVQ DX, CX                          // items left to halve
	MOVL $0xff, R9
	VPXOR X1, X1, X1

halve:
	BZHIL       CX, R9, BX
	CMPQ        CX, $8
	CMOVLGE     R9, BX
	KMOVB       BX, K1
	VPSRLQ.Z    $32, (SI)(AX*8), K1, Z0
	VPMOVQD     Z0, HALVES(SP)(AX*4)
	VMOVDQU     X1, TAKEN(SP)(AX*2)
	ADDQ        $8, AX
	SUBQ        $8, CX
	JG          halve
	XORL       R8, R8                   // items placed
	VPTERNLOGD $0xff, Z9, Z9, Z9

tile:
	VMOVDQU32 HALVES(SP)(R8*4), Z0
	VMOVDQU32 (HALVES+64)(SP)(R8*4), Z1
	VMOVDQU32 (HALVES+128)(SP)(R8*4), Z2
	VMOVDQU32 (HALVES+192)(SP)(R8*4), Z3
	VPXORD    Z4, Z4, Z4
	VPXORD    Z5, Z5, Z5
	VPXORD    Z6, Z6, Z6
	VPXORD    Z7, Z7, Z7
	MOVQ      DX, AX
	LEAQ      32(R8), CX
	CMPQ      CX, DX
	JLT       rank

	// The last tile is at most half full.
rankHalf:
	VPBROADCASTD -4(SI)(AX*8), Z8
	HALF_BELOW(Z0, K1, Z4)
	HALF_BELOW(Z1, K2, Z5)
	DECQ         AX
	JNZ          rankHalf
	JMP          ranked

rank:
	VPBROADCASTD -4(SI)(AX*8), Z8
	HALF_BELOW(Z0, K1, Z4)
	HALF_BELOW(Z1, K2, Z5)
	HALF_BELOW(Z2, K3, Z6)
	HALF_BELOW(Z3, K4, Z7)
	DECQ         AX
	JNZ          rank

ranked:
	VMOVDQU32    Z4, (SP)
	VMOVDQU32    Z5, 64(SP)
	VMOVDQU32    Z6, 128(SP)
	VMOVDQU32    Z7, 192(SP)
	XORL         CX, CX

place:
	MOVL    (SP)(CX*4), AX
	MOVWLZX TAKEN(SP)(AX*2), R9
	INCW    TAKEN(SP)(AX*2)
	ADDL    R9, AX
	MOVQ    (SI)(R8*8), BX
	MOVQ    BX, (DI)(AX*8)
	INCQ    R8
	CMPQ    R8, DX
	JEQ     done
	INCL    CX
	CMPL    CX, $64
	JNE     place
	JMP     tile

done:
	VZEROUPPER
	RET
