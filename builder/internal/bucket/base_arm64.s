//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func fillPrefetching(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)
TEXT ·fillPrefetching(SB), NOSPLIT, $0-112
	MOVD offsets_len+80(FP), R4
	CBZ  R4, done
	MOVD arena_base+0(FP), R0
	MOVD next_base+24(FP), R1
	MOVD text_base+48(FP), R2
	MOVD offsets_base+72(FP), R3
	MOVD base+96(FP), R5
	MOVD l+104(FP), R7
	MOVD itemLayout_symbolBits(R7), R8
	MOVD itemLayout_prefixBits(R7), R9
	MOVD itemLayout_keyMask(R7), R10
	MOVD itemLayout_full(R7), R11
	MOVD itemLayout_classBits(R7), R12
	NEG  R8, R13                   // Shifts count modulo 64.
	NEG  R9, R14

loop:
	MOVWU.P 4(R3), R15
	ADD     R5, R15                // the position
	SUB     $1, R15, R19
	MUL     R8, R19
	LSR     $3, R19, R20
	AND     $7, R19
	MOVD    (R2)(R20), R20
	REV     R20, R20
	LSL     R19, R20               // the window, from the class on
	LSR     R13, R20, R19
	LSL     R12, R15
	ORR     R19, R15               // position and class
	LSL     R8, R20
	LSR     R14, R20, R19          // the bucket
	LSL     R9, R20
	AND     R10, R20
	ORR     R11, R15
	ORR     R20, R15               // the item
	MOVD    (R1)(R19<<3), R20
	ADD     R20<<3, R0, R21
	MOVD    R15, (R21)
	PRFM    128(R21), PSTL2KEEP
	ADD     $1, R20
	MOVD    R20, (R1)(R19<<3)
	SUB     $1, R4
	CBNZ    R4, loop

done:
	RET

// func prefetchText(text []byte, items []uint64, depth int64, l *itemLayout)
TEXT ·prefetchText(SB), NOSPLIT, $0-64
	MOVD items_len+32(FP), R2
	CBZ  R2, done
	MOVD text_base+0(FP), R0
	MOVD items_base+24(FP), R1
	MOVD depth+48(FP), R3
	MOVD l+56(FP), R4
	MOVD itemLayout_suffixMask(R4), R5
	MOVD itemLayout_classBits(R4), R6
	MOVD itemLayout_symbolBits(R4), R7

loop:
	MOVD.P 8(R1), R8
	AND    R5, R8
	LSR    R6, R8
	ADD    R3, R8
	MUL    R7, R8
	ADD    R8>>3, R0, R8
	PRFM   (R8), PLDL2KEEP
	PRFM   8(R8), PLDL2KEEP
	SUB    $1, R2
	CBNZ   R2, loop

done:
	RET
