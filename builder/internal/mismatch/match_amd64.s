//go:build !purego

#include "textflag.h"

// SEEK takes a position in register p. It leaves there the address of its words,
// and in down and up the shifts that join them with the next.
#define SEEK(p, down, up) \
	MOVQ  p, AX    \
	ANDL  $63, AX  \
	VMOVQ AX, down \
	NEGQ  AX       \
	ADDQ  $64, AX  \
	VMOVQ AX, up   \
	SHRQ  $6, p    \
	SHLQ  $4, p    \
	ADDQ  BX, p

// WINDOWS loads two windows, and steps past them.
#define WINDOWS(p, down, up, into) \
	VMOVDQU (p), into        \
	VMOVDQU 16(p), Y6        \
	VPSRLQ  down, into, into \
	VPSLLQ  up, Y6, Y6       \
	VPOR    Y6, into, into   \
	ADDQ    $32, p

// func agreeAVX2(t planes, a, b, limit int64) int64
TEXT ·agreeAVX2(SB), NOSPLIT, $0-56
	MOVQ t_base+0(FP), BX
	MOVQ a+24(FP), SI
	MOVQ b+32(FP), DI
	MOVQ limit+40(FP), DX
	SEEK(SI, X0, X1)
	SEEK(DI, X2, X3)
	XORL CX, CX

windows:
	WINDOWS(SI, X0, X1, Y4)
	WINDOWS(DI, X2, X3, Y5)
	VPXOR  Y5, Y4, Y4
	VPTEST Y4, Y4
	JNZ    differ
	ADDQ   $128, CX
	CMPQ   CX, DX
	JLT    windows
	JMP    done

differ:
	VPSHUFD      $0x4e, Y4, Y5
	VPOR         Y5, Y4, Y4    // a window's two planes together
	VEXTRACTI128 $1, Y4, X5
	VMOVQ        X5, BX
	TZCNTQ       BX, BX
	ADDQ         $64, BX
	VMOVQ        X4, AX
	TZCNTQ       AX, AX
	CMOVQCS      BX, AX        // if the first window has no difference
	ADDQ         AX, CX

done:
	MOVQ CX, ret+48(FP)
	VZEROUPPER
	RET
