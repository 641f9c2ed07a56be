//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The complement of each nibble, reversed.
DATA nibbles<>+0(SB)/8, $0x0109050d030b070f
DATA nibbles<>+8(SB)/8, $0x0008040c020a060e
GLOBL nibbles<>(SB), RODATA, $16

// The shuffle that reverses the bytes of each plane.
DATA planeBytes<>+0(SB)/8, $0x0405060700010203
DATA planeBytes<>+8(SB)/8, $0x0c0d0e0f08090a0b
GLOBL planeBytes<>(SB), RODATA, $16

DATA lowNibbles<>+0(SB)/8, $0x0f0f0f0f0f0f0f0f
DATA lowNibbles<>+8(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL lowNibbles<>(SB), RODATA, $16

// For both planes of four places, the numbers from 0 to 3.
DATA lanes<>+0(SB)/8, $0x0000000000000000
DATA lanes<>+8(SB)/8, $0x0000000100000001
DATA lanes<>+16(SB)/8, $0x0000000200000002
DATA lanes<>+24(SB)/8, $0x0000000300000003
GLOBL lanes<>(SB), RODATA, $32

// ALL fills a vector with AX.
#define ALL(x, y) \
	VMOVQ        AX, x \
	VPBROADCASTQ x, y

// FOUR hashes the seeds of four places, the first of which is number i of 16. The
// blocks at the places numbered 0 to 3 are in Y0 and Y1, and their reverse
// complements, as seen from the places numbered 12 to 15, in Y2 and Y3.
#define FOUR(i) \
	VPSRLD    $(i), Y0, Y4      \
	VPSLLD    $(16-i), Y1, Y5   \
	VPBLENDW  $0xaa, Y5, Y4, Y4 \
	VPAND     Y8, Y4, Y4        \ // the seeds
	VPSRLD    $(12-i), Y2, Y5   \
	VPSLLD    $(4+i), Y3, Y6    \
	VPBLENDW  $0xaa, Y6, Y5, Y5 \
	VPAND     Y8, Y5, Y5        \ // their reverse complements
	VPCMPEQQ  Y5, Y4, Y6        \
	VMOVMSKPD Y6, AX            \
	ORQ       AX, BX            \
	RORQ      $4, BX            \
	VPCMPGTQ  Y5, Y4, Y7        \
	VPAND     Y9, Y7, Y7        \ // all ones if flipped
	VBLENDVPD Y7, Y5, Y4, Y4    \
	VPMULUDQ  Y10, Y4, Y5       \ // A product of 64 bits takes three of 32.
	VPMULLD   Y11, Y4, Y4       \
	VPSRLQ    $32, Y4, Y6       \
	VPADDD    Y6, Y4, Y4        \
	VPSLLQ    $32, Y4, Y4       \
	VPADDQ    Y5, Y4, Y4        \
	VPAND     Y12, Y4, Y4       \
	VPSUBQ    Y7, Y13, Y7       \
	VPOR      Y7, Y4, Y4        \
	VPADDQ    Y14, Y13, Y13     \
	VMOVDQU   Y4, (8*i)(DI)

// func hashWordAVX2(dst *[64]uint64, blocks *wordBlocks, bases int64, offset, strands uint64) (palindromes uint64)
TEXT ·hashWordAVX2(SB), NOSPLIT, $0-48
	MOVQ  dst+0(FP), DI
	MOVQ  blocks+8(FP), SI
	MOVQ  bases+16(FP), CX
	MOVQ  $0x0001000100010001, DX
	SHLXQ CX, DX, AX
	SUBQ  DX, AX
	ALL(X8, Y8)                   // the bases of a seed
	MOVQ  strands+32(FP), AX
	ALL(X9, Y9)
	MOVQ  $const_seedFactor, AX
	ALL(X10, Y10)
	RORQ  $32, AX
	ALL(X11, Y11)
	MOVQ  $-(1<<const_keyShift), AX
	ALL(X12, Y12)
	MOVQ  $8, AX
	ALL(X14, Y14)

	VMOVDQU lanes<>(SB), Y4
	VPSRLQ  $32, Y4, Y5
	VPADDQ  Y5, Y5, Y5
	MOVQ    offset+24(FP), AX
	ALL(X13, Y13)
	VPADDQ  Y5, Y13, Y13          // the offsets

	MOVL         $17+3, AX
	SUBL         CX, AX
	VMOVD        AX, X15
	VPBROADCASTD X15, Y15
	VPSUBD       Y4, Y15, Y15     // the shifts of the reverse complements

	XORL BX, BX
	MOVL $4, CX

sixteen:
	// One load of both words would wait for the stores that wrote them.
	VMOVQ        (SI), X0
	VPINSRQ      $1, 8(SI), X0, X0
	VMOVDQU      nibbles<>(SB), X6
	VPAND        lowNibbles<>(SB), X0, X2
	VPSRLW       $4, X0, X3
	VPAND        lowNibbles<>(SB), X3, X3
	VPSHUFB      X2, X6, X2
	VPSHUFB      X3, X6, X3
	VPSLLW       $4, X2, X2
	VPOR         X3, X2, X2
	VPSHUFB      planeBytes<>(SB), X2, X3
	VPERMQ       $0x55, Y3, Y2
	VPBROADCASTQ X3, Y3
	VPSRLVD      Y15, Y2, Y2
	VPSRLVD      Y15, Y3, Y3
	VPERMQ       $0x55, Y0, Y1
	VPBROADCASTQ X0, Y0
	VPSRLVD      lanes<>(SB), Y0, Y0
	VPSRLVD      lanes<>(SB), Y1, Y1
	FOUR(0)
	FOUR(4)
	FOUR(8)
	FOUR(12)
	ADDQ         $16, SI
	ADDQ         $128, DI
	DECL         CX
	JNZ          sixteen

	MOVQ BX, palindromes+40(FP)
	VZEROUPPER
	RET
