//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Both kernels compare a row with a vector of other slots at a time, and
// keep these registers:
//
//	DI  the sheet          R8, R9    the row, and the end of the rows
//	SI  the other slot     R10, R11  the first other slot, and their end
//	R12 mismatches         R13, BX   the long pairs, and their number
#define ARGUMENTS \
	MOVQ s+0(FP), DI             \
	MOVQ rows_from+8(FP), R8     \
	MOVQ rows_to+16(FP), R9      \
	MOVQ others_from+24(FP), R10 \
	MOVQ others_to+32(FP), R11   \
	MOVQ mismatches+40(FP), R12  \
	MOVQ sheet_long(DI), R13     \
	MOVQ sheet_long+8(DI), BX

// FORGIVE clears the lowest set bit of each lane of differ, and sets less to the
// result less 1, unless that has been done as often as there are mismatches.
// The branch goes one way for a whole call.
#define FORGIVE(times, and, differ, less, minusOne) \
	CMPQ   R12, $times          \
	JLT    forgiven             \
	and    less, differ, differ \
	VPADDQ minusOne, differ, less

// FOLD_ROW folds the lanes of Y3 into the reach of the row, or of the one before.
#define FOLD_ROW(offset) \
	VEXTRACTI128 $1, Y3, X7    \
	VPOR         X7, X3, X3    \
	VPSHUFD      $0x4e, X3, X7 \
	VPOR         X7, X3, X3    \
	VMOVQ        X3, AX        \
	ORQ          AX, (sheet_reach+offset)(DI)(R8*8)

// END_ROW folds the row's reach. It goes on to the next row, unless that was the last
// or there are more than most long pairs.
#define END_ROW \
	FOLD_ROW(0)          \
	CMPQ BX, most+48(FP) \
	JGT  done            \
	INCQ R8              \
	CMPQ R8, R9          \
	JLT  row

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

// func compareAVX512(s *sheet, rows, others slots, mismatches, most int) int
TEXT ·compareAVX512(SB), NOSPLIT, $0-64
	ARGUMENTS
	VPTERNLOGQ   $0xff, Z15, Z15, Z15 // -1
	MOVL         $8, AX
	VPBROADCASTD AX, Y14
	VPBROADCASTD R10, Y13
	VPADDD       lanes<>(SB), Y13, Y13 // the first slots
	VPBROADCASTD R11, Y12
	VPBROADCASTQ sheet_owed(DI), Z11
	VPSLLQ       $const_sheetWidth, Z15, Z10

row:
	VPBROADCASTQ sheet_high(DI)(R8*8), Z0
	VPBROADCASTQ sheet_low(DI)(R8*8), Z1
	VPBROADCASTQ sheet_room(DI)(R8*8), Z2
	VPXORQ       Z3, Z3, Z3 // the row's reach
	MOVQ         R8, AX
	SHLL         $16, AX
	VPBROADCASTD AX, Y4
	VPADDD       Y4, Y12, Y5 // the first pair past the end
	VPADDD       Y4, Y13, Y4 // the pairs
	MOVQ         R10, SI

vector:
	VPCMPUD    $1, Y5, Y4, K1
	VMOVDQU64  sheet_high(DI)(SI*8), Z6
	VPTERNLOGQ $0xbe, Z10, Z0, Z6 // Z6^Z0 | Z10
	VMOVDQU64  sheet_low(DI)(SI*8), Z7
	VPTERNLOGQ $0xf6, Z1, Z7, Z6 // Z6 | Z7^Z1
	VPTESTMQ   Z11, Z6, K1, K1
	VPADDQ     Z15, Z6, Z7
	FORGIVE(1, VPANDQ, Z6, Z7, Z15)
	FORGIVE(2, VPANDQ, Z6, Z7, Z15)
	FORGIVE(3, VPANDQ, Z6, Z7, Z15)
	FORGIVE(4, VPANDQ, Z6, Z7, Z15)

forgiven:
	VPTERNLOGQ.Z  $0x28, sheet_room(DI)(SI*8), Z7, K1, Z6 // (Z6^Z7) & room
	VPANDQ        Z2, Z6, Z6
	VPORQ         Z6, Z3, Z3
	VPORQ         sheet_reach(DI)(SI*8), Z6, Z7
	VMOVDQU64     Z7, sheet_reach(DI)(SI*8)
	VPMOVQ2M      Z6, K2
	VPCOMPRESSD.Z Y4, K2, Y7
	VMOVDQU       Y7, (R13)(BX*4)
	KMOVB         K2, AX
	POPCNTL       AX, AX
	ADDQ          AX, BX
	VPADDD        Y14, Y4, Y4
	ADDQ          $8, SI
	CMPQ          SI, R11
	JLT           vector

	VEXTRACTI64X4 $1, Z3, Y7
	VPOR          Y7, Y3, Y3
	END_ROW

done:
	MOVQ BX, ret+56(FP)
	VZEROUPPER
	RET

// inside<>-8*n, from its end, is a vector whose first n lanes are set.
DATA inside<>+0(SB)/8, $-1
DATA inside<>+8(SB)/8, $-1
DATA inside<>+16(SB)/8, $-1
DATA inside<>+24(SB)/8, $-1
GLOBL inside<>(SB), RODATA|NOPTR, $64

// DIFFER compares a row with a vector of others. It sets room to that of each pair,
// or to 0 if the pair agrees in the owed block.
#define DIFFER(high, low, ownRoom, differ, less, room) \
	VPXOR    sheet_high(DI)(SI*8), high, differ  \
	VPXOR    sheet_low(DI)(SI*8), low, less      \
	VPOR     less, differ, differ                \
	VPAND    owed-32(SP), differ, less           \
	VPCMPEQQ Y9, less, less                      \
	VPAND    sheet_room(DI)(SI*8), ownRoom, room \
	VPANDN   room, less, room                    \
	VPADDQ   Y15, differ, less

#define FORGIVE_BOTH(times) \
	FORGIVE(times, VPAND, Y6, Y7, Y15) \
	VPAND  Y11, Y10, Y10               \
	VPADDQ Y15, Y10, Y11

// func compareAVX2(s *sheet, rows, others slots, mismatches, most int) int
//
// This one takes two rows at a time, which share the loads, stores and branches. The
// first has Y0 to Y3, and the second Y4, Y5, Y12 and Y13.
TEXT ·compareAVX2(SB), NOSPLIT, $32-64
	ARGUMENTS
	VPCMPEQQ     Y15, Y15, Y15 // -1
	VPBROADCASTQ sheet_owed(DI), Y11
	VPCMPEQQ     Y15, Y11, Y9 // what a pair that agrees gives: 0, or if nothing is owed what none does
	VPANDN       Y11, Y9, Y11
	VMOVDQU      Y11, owed-32(SP)
	LEAQ         -1(R11), AX
	SUBQ         R10, AX
	ANDQ         $3, AX
	NEGQ         AX
	LEAQ         inside<>+24(SB), R15
	LEAQ         (R15)(AX*8), R15 // the lanes of the last vector
	LEAQ         -4(R11), DX      // from here on, a vector is the last

row:
	VPBROADCASTQ sheet_high(DI)(R8*8), Y0
	VPBROADCASTQ sheet_low(DI)(R8*8), Y1
	VPBROADCASTQ sheet_room(DI)(R8*8), Y2
	VPXOR        Y3, Y3, Y3 // the row's reach
	INCQ         R8
	VPBROADCASTQ sheet_high(DI)(R8*8), Y4
	VPBROADCASTQ sheet_low(DI)(R8*8), Y5
	XORL         AX, AX // A row past the last has no room.
	CMPQ         R8, R9
	CMOVQLT      sheet_room(DI)(R8*8), AX
	VMOVQ        AX, X12
	VPBROADCASTQ X12, Y12
	VPXOR        Y13, Y13, Y13
	MOVQ         R10, SI
	CMPQ         SI, DX
	JLT          vector

last:
	VPAND (R15), Y2, Y2
	VPAND (R15), Y12, Y12

vector:
	DIFFER(Y0, Y1, Y2, Y6, Y7, Y8)
	DIFFER(Y4, Y5, Y12, Y10, Y11, Y14)
	FORGIVE_BOTH(1)
	FORGIVE_BOTH(2)
	FORGIVE_BOTH(3)
	FORGIVE_BOTH(4)

forgiven:
	VPXOR     Y7, Y6, Y6
	VPXOR     Y11, Y10, Y10
	VPAND     Y8, Y6, Y6
	VPAND     Y14, Y10, Y10
	VPOR      Y6, Y3, Y3
	VPOR      Y10, Y13, Y13
	VPOR      Y6, Y10, Y8
	VPOR      sheet_reach(DI)(SI*8), Y8, Y7
	VMOVDQU   Y7, sheet_reach(DI)(SI*8)
	VMOVMSKPD Y8, AX
	TESTL     AX, AX
	JNZ       long

next:
	ADDQ $4, SI
	CMPQ SI, DX
	JLT  vector
	CMPQ SI, R11
	JLT  last

	FOLD_ROW(-8)
	VMOVDQA Y13, Y3
	END_ROW

done:
	MOVQ BX, ret+56(FP)
	VZEROUPPER
	RET

long:
	VMOVMSKPD Y6, AX
	VMOVMSKPD Y10, CX
	SHLL      $4, CX
	ORL       CX, AX

pair:
	TZCNTL AX, CX
	MOVL   CX, R14
	ANDL   $3, CX
	ADDL   SI, CX
	SHRL   $2, R14
	LEAL   -1(R14)(R8*1), R14
	MOVW   CX, (R13)(BX*4)
	MOVW   R14, 2(R13)(BX*4)
	INCQ   BX
	BLSRL  AX, AX
	JNZ    pair
	JMP    next
