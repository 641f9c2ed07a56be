//go:build !purego

#include "textflag.h"

// AHEAD is how many LLRs lie between a prefetch and its use.
// NEAR is the same for marks that need only come from the L2 cache.
#define AHEAD 64
#define NEAR  16

// FETCH asks for the marks of the LLR at an address.
#define FETCH(PREFETCH, llr) \
	MOVQ       llr, AX \
	SHRQ       $14, AX \
	ADDQ       AX, AX  \
	PREFETCH   (DI)(AX*8)

// MARK marks LLR number DX.
#define MARK \
	MOVQ    (SI)(DX*8), AX   \
	MOVBLZX AX, BX           \
	SHRQ    $8, AX           \
	LEAQ    -1(AX)(BX*1), BX \
	XORL    R9, R9           \
	XORL    R10, R10         \
	BTSQ    AX, R9           \
	BTSQ    BX, R10          \
	SHRQ    $6, AX           \
	SHRQ    $6, BX           \
	ADDQ    AX, AX           \
	ADDQ    BX, BX           \
	ORQ     R9, (DI)(AX*8)   \
	ORQ     R10, 8(DI)(BX*8)

// func markShort(marks, llrs, next []uint64, cached bool)
TEXT ·markShort(SB), NOSPLIT, $0-73
	MOVQ  marks_base+0(FP), DI
	MOVQ  llrs_base+24(FP), SI
	MOVQ  llrs_len+32(FP), R8
	MOVQ  next_base+48(FP), R11
	XORL  DX, DX                // the LLRs marked
	TESTQ R8, R8
	JZ    done
	CMPB  cached+72(FP), $0
	JNE   inCache
	XORL  CX, CX                // the LLRs whose marks were asked for

start:
	FETCH(PREFETCHT1, (SI)(CX*8))
	INCQ CX
	CMPQ CX, R8
	JGE  mark
	CMPQ CX, $AHEAD
	JLT  start

both:
	FETCH(PREFETCHT1, (SI)(CX*8))
	PREFETCHT1 (R11)(DX*8)
	MARK
	INCQ       DX
	INCQ       CX
	CMPQ       CX, R8
	JLT        both

mark:
	PREFETCHT1 (R11)(DX*8)
	MARK
	INCQ       DX
	CMPQ       DX, R8
	JLT        mark

done:
	RET

inCache:
	LEAQ -NEAR(R8), CX

near:
	CMPQ       DX, CX
	JGE        mark
	FETCH(PREFETCHT0, (8*NEAR)(SI)(DX*8))
	PREFETCHT0 (R11)(DX*8)
	MARK
	INCQ       DX
	JMP        near
