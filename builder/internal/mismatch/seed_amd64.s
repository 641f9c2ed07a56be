//go:build !purego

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
