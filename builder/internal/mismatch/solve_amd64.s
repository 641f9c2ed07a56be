//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func loadAVX2(s *sheet, t planes, members []member, variants []variant, offset int64)
TEXT ·loadAVX2(SB), NOSPLIT, $0-88
	MOVQ s+0(FP), DI
	MOVQ t_base+8(FP), R8
	MOVQ members_base+32(FP), R9
	MOVQ variants_base+56(FP), SI
	MOVQ variants_len+64(FP), CX
	MOVQ offset+80(FP), R10
	MOVQ $const_maxMembers, R11
	MOVQ $-1, R12
	MOVL $const_sheetWidth, R13
	XORL BX, BX

	// The first loop asks for the text, and leaves each position in high.
position:
	MOVQ       (SI)(BX*8), AX
	SHRQ       $const_memberShift, AX
	ANDQ       R11, AX
	SHLQ       $5, AX
	MOVQ       member_end(R9)(AX*1), DX
	MOVQ       member_place(R9)(AX*1), AX
	ADDQ       R10, AX
	CMPQ       AX, DX
	CMOVQGT    DX, AX
	MOVQ       AX, sheet_high(DI)(BX*8)
	SUBQ       AX, DX
	SHRQ       $2, AX
	PREFETCHT0 16(R8)(AX*1)
	CMPQ       DX, R13
	CMOVQGT    R13, DX
	INCL       DX
	BZHIQ      DX, R12, DX
	MOVQ       DX, sheet_room(DI)(BX*8)
	INCQ       BX
	CMPQ       BX, CX
	JLT        position

	VMOVQ        R13, X4
	VPBROADCASTQ X4, X4 // 63
	VPCMPEQQ     X5, X5, X5
	XORL         BX, BX

window:
	MOVQ         sheet_high(DI)(BX*8), AX
	VPBROADCASTQ sheet_high(DI)(BX*8), X0
	SHRQ         $6, AX
	ADDQ         AX, AX
	VPANDN       X4, X0, X1
	VPAND        X4, X0, X0
	VPSUBQ       X5, X1, X1 // 64 less the position's bit
	VMOVDQU      (R8)(AX*8), X2
	VMOVDQU      16(R8)(AX*8), X3
	VPSRLVQ      X0, X2, X2
	VPSLLVQ      X1, X3, X3
	VPOR         X3, X2, X2
	VMOVQ        X2, sheet_high(DI)(BX*8)
	VMOVHPS      X2, sheet_low(DI)(BX*8)
	MOVQ         $0, sheet_reach(DI)(BX*8)
	INCQ         BX
	CMPQ         BX, CX
	JLT          window
	RET

// func varyBMI(s *sheet, made, variants []variant, pivot window, mismatches int) int
TEXT ·varyBMI(SB), NOSPLIT, $0-88
	MOVQ s+0(FP), DI
	MOVQ made_base+8(FP), R8
	MOVQ variants_base+32(FP), SI
	MOVQ variants_len+40(FP), CX
	LEAQ (SI)(CX*8), R15

variant:
	MOVQ  sheet_high(DI), R10
	MOVQ  sheet_low(DI), R11
	MOVQ  sheet_room(DI), R12
	SHRQ  $1, R12 // the columns before a break, or the window's end
	MOVQ  pivot_high+56(FP), DX
	MOVQ  pivot_low+64(FP), AX
	XORQ  R10, DX
	XORQ  R11, AX
	ORQ   AX, DX
	ANDQ  R12, DX
	LEAQ  1(R12)(DX*1), DX // the differences, and that end
	MOVQ  (SI), R9
	SHLQ  $(64-const_letterShift), R9
	SHRQ  $(64-const_letterShift), R9
	MOVQ  mismatches+72(FP), CX

	// R13 is positive for as long as the variant can pay.
	LEAQ const_classes(CX)(CX*4), R13
	MOVL R9, AX
	ANDL $const_kindMask, AX
	SUBQ AX, R13

difference:
	TZCNTQ DX, AX
	MOVQ   AX, BX
	BTQ    AX, R12
	CMC
	ADCQ   BX, BX
	BTQ    AX, R10
	ADCQ   BX, BX
	BTQ    AX, R11
	ADCQ   BX, BX // the level and the letter
	SHLQ   $const_letterShift, BX
	ORQ    R9, BX
	MOVQ   BX, (R8)
	LEAQ   8(R8), BX
	TESTQ  DX, DX
	CMOVQEQ DX, R13
	TESTQ  R13, R13
	CMOVQGT BX, R8
	BLSRQ  DX, DX
	ADDQ   $const_classes, R9
	SUBQ   $const_classes, R13
	DECQ   CX
	JGE    difference

	ADDQ $8, DI
	ADDQ $8, SI
	CMPQ SI, R15
	JLT  variant
	SUBQ made_base+8(FP), R8
	SHRQ $3, R8
	MOVQ R8, ret+80(FP)
	RET

// func classifyBMI(variants []variant, members []member, t planes, seedColumn, minLength, forward int64) (n int, classes uint)
TEXT ·classifyBMI(SB), NOSPLIT, $0-112
	MOVQ variants_base+0(FP), DI
	MOVQ members_base+24(FP), SI
	MOVQ members_len+32(FP), CX
	SHLQ $const_memberShift, CX
	MOVQ t_base+48(FP), R8
	MOVQ seedColumn+72(FP), R9
	INCQ R9
	MOVQ minLength+80(FP), R10
	MOVQ forward+88(FP), R11
	DECQ R11
	XORL R12, R12 // the member's number, as in a variant
	XORL R13, R13 // the classes
	MOVQ $(1<<62-16), R15

member:
	MOVQ  member_place(SI), AX
	MOVQ  $0, member_reach(SI)
	SUBQ  R9, AX // the position before the suffix
	LEAQ  (AX)(R10*1), DX
	CMPQ  DX, member_end(SI)
	JGE   next
	CMPQ  AX, member_start(SI)
	JLT   atBreak
	RORXQ $2, AX, DX
	ANDQ  R15, DX
	SHRXQ AX, (R8)(DX*1), BX
	MOVQ  8(R8)(DX*1), DX
	ANDL  $1, BX
	BTQ   AX, DX
	ADCL  BX, BX
	INCL  BX

classified:
	BTSL  BX, R13
	SUBQ  R11, AX
	SARQ  $63, AX
	ANDL  $const_forwardBit, AX
	ORQ   R12, BX
	ORQ   AX, BX
	MOVQ  BX, (DI)
	ADDQ  $8, DI

next:
	ADDQ $member__size, SI
	ADDQ $(1<<const_memberShift), R12
	CMPQ R12, CX
	JLT  member
	SUBQ variants_base+0(FP), DI
	SHRQ $3, DI
	MOVQ DI, n+96(FP)
	MOVQ R13, classes+104(FP)
	RET

atBreak:
	LEAQ 1(AX), DX
	XORL BX, BX
	CMPQ DX, member_start(SI)
	JEQ  classified
	JMP  next

// func haveBaseBMI(t planes, members []member, offset int64, base window) uint64
TEXT ·haveBaseBMI(SB), NOSPLIT, $0-80
	MOVQ t_base+0(FP), R8
	MOVQ members_base+24(FP), SI
	MOVQ members_len+32(FP), CX
	SHLQ $5, CX
	MOVQ offset+48(FP), R9
	MOVQ base_high+56(FP), R10
	MOVQ base_low+64(FP), R11
	MOVQ $(1<<62-16), R12
	MOVQ $-1, R13 // the members that lack it

member:
	SUBQ    $member__size, CX
	MOVQ    member_place(SI)(CX*1), AX
	ADDQ    R9, AX
	CMPQ    AX, member_end(SI)(CX*1)
	CMOVQGT member_end(SI)(CX*1), AX
	RORXQ   $2, AX, DX
	ANDQ    R12, DX
	MOVQ    (R8)(DX*1), BX
	MOVQ    8(R8)(DX*1), DX
	XORQ    R10, BX
	XORQ    R11, DX
	ORQ     DX, BX
	BTQ     AX, BX
	ADCQ    R13, R13
	TESTQ   CX, CX
	JNE     member
	NOTQ    R13
	MOVQ    R13, ret+72(FP)
	RET
