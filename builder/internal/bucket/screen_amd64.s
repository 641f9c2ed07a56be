//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// These kernels are the loops of screen.go, which says what they compute.

// The order of doublewords that undoes AGREE's shuffle and the two packings
// after it, but for the middle pairs of bytes; then the shuffle for those.
DATA spread<>+0(SB)/8, $0x0703060205010400
GLOBL spread<>(SB), RODATA|NOPTR, $8

DATA pairs<>+0(SB)/8, $0x0706030205040100
DATA pairs<>+8(SB)/8, $0x0f0e0b0a0d0c0908
GLOBL pairs<>(SB), RODATA|NOPTR, $16

// SPLAT fills a register with the byte, word or doubleword in AX.
#define SPLAT(broadcast, x, y) \
	VMOVD     AX, x \
	broadcast x, y

// AGREE takes the eight items at an offset from SI. AVX2 cannot count leading
// zeros, so it converts the top half of each difference to a float, and leaves
// the exponents in exps. Clearing the bit eight below the leading one keeps the
// conversion from rounding up.
#define AGREE(offset, exps, classes) \
	VMOVDQU   offset(SI), Y0           \
	VMOVDQU   (offset+32)(SI), Y1      \
	VPAND     Y0, Y15, Y15             \
	VPAND     Y1, Y15, Y15             \
	VSHUFPS   $0x88, Y1, Y0, classes   \
	VPAND     Y14, classes, classes    \
	VPXOR     (offset+8)(SI), Y0, Y0   \
	VPXOR     (offset+40)(SI), Y1, Y1  \
	VSHUFPS   $0xdd, Y1, Y0, Y0        \
	VPSRLD    $8, Y0, Y1               \
	VPANDN    Y0, Y1, Y0               \
	VCVTDQ2PS Y0, Y0                   \
	VPSRLD    $23, Y0, exps

// SYMBOLS turns 16 exponents into the symbols shared. The top bit's exponent is
// 158, or with the sign more than that.
#define SYMBOLS(y) \
	VPSUBUSW y, Y13, y  \
	VPADDW   y, y, y    \
	VPMULHUW Y12, y, y  \
	VPMINUW  Y11, y, y

// BYTES packs two registers of words into the first, in the items' order.
#define BYTES(a, b) \
	VPACKUSWB b, a, a  \
	VPERMD    a, Y10, a \
	VPSHUFB   Y9, a, a

// func describeAVX2(agreement, class []uint8, items []uint64, l *itemLayout) (common uint64)
TEXT ·describeAVX2(SB), NOSPLIT, $0-88
	MOVQ           agreement_base+0(FP), DI
	MOVQ           class_base+24(FP), R8
	MOVQ           items_base+48(FP), SI
	MOVQ           items_len+56(FP), DX
	MOVQ           l+72(FP), R9
	VPCMPEQB       Y15, Y15, Y15
	MOVQ           itemLayout_classMask(R9), AX
	SPLAT(VPBROADCASTD, X14, Y14)
	MOVL           $158, AX
	SPLAT(VPBROADCASTW, X13, Y13)
	MOVQ           itemLayout_reciprocal(R9), AX
	INCL           AX
	SHRL           $1, AX                     // halved, to fit a word
	SPLAT(VPBROADCASTW, X12, Y12)
	MOVQ           itemLayout_keyLen(R9), AX
	SPLAT(VPBROADCASTW, X11, Y11)
	VPMOVZXBD      spread<>(SB), Y10
	VBROADCASTI128 pairs<>(SB), Y9
	VPCMPEQB       Y8, Y8, Y8

loop:
	AGREE(0, Y2, Y3)
	AGREE(64, Y4, Y5)
	VPACKUSDW Y4, Y2, Y2
	VPACKUSDW Y5, Y3, Y3
	AGREE(128, Y4, Y5)
	AGREE(192, Y6, Y7)
	VPACKUSDW Y6, Y4, Y4
	VPACKUSDW Y7, Y5, Y5
	SYMBOLS(Y2)
	SYMBOLS(Y4)
	BYTES(Y2, Y4)
	BYTES(Y3, Y5)
	VPSUBB    Y8, Y2, Y2
	VMOVDQU   Y2, (DI)
	VMOVDQU   Y3, (R8)
	ADDQ      $256, SI
	ADDQ      $32, DI
	ADDQ      $32, R8
	SUBQ      $32, DX
	JG        loop

	// Words past the items may clear bits of the result, which only costs time.
	VEXTRACTI128 $1, Y15, X0
	VPAND        X0, X15, X0
	VPSHUFD      $0x4e, X0, X1
	VPAND        X0, X1, X0
	VMOVQ        X0, common+80(FP)
	VZEROUPPER
	RET

// func describeAVX512(agreement, class []uint8, items []uint64, l *itemLayout) (common uint64)
TEXT ·describeAVX512(SB), NOSPLIT, $0-88
	MOVQ         agreement_base+0(FP), DI
	MOVQ         class_base+24(FP), R8
	MOVQ         items_base+48(FP), SI
	MOVQ         items_len+56(FP), DX
	MOVQ         l+72(FP), R9
	VPBROADCASTQ itemLayout_full(R9), Z4
	VPBROADCASTQ itemLayout_reciprocal(R9), Z5
	VPBROADCASTQ itemLayout_classMask(R9), Z6
	VPTERNLOGQ   $0xff, Z7, Z7, Z7
	MOVL         $0xff, BX
	MOVL         $0xff, CX                 // the lanes whose keys have all been full
	VMOVDQU64    (SI), Z0

loop:
	VMOVDQU64  64(SI), Z3
	VALIGNQ    $1, Z0, Z3, Z1        // the next items
	VPTESTMQ   Z4, Z0, K1
	VPTERNLOGQ $0xbe, Z4, Z0, Z1     // (next ^ item) | full
	VPLZCNTQ   Z1, Z1
	VPMULUDQ   Z5, Z1, Z1
	VPSRLQ     $16, Z1, Z1
	VPSUBQ     Z7, Z1, Z1
	VPMOVQB    Z1, (DI)
	VPANDQ     Z6, Z0, Z0
	VPMOVUSQB  Z0, (R8)
	VMOVDQA64  Z3, Z0
	KMOVB      K1, AX
	ADDQ       $64, SI
	ADDQ       $8, DI
	ADDQ       $8, R8
	SUBQ       $8, DX
	JLE        last
	ANDL       AX, CX
	JMP        loop

last:
	ADDL  $8, DX
	BZHIL DX, BX, DX   // the lanes that hold items
	ANDNL DX, AX, AX
	XORL  BX, CX
	ORL   CX, AX       // not zero if a key is short
	CMPL  AX, $1
	SBBQ  AX, AX
	MOVQ  AX, common+80(FP)
	VZEROUPPER
	RET

#define AGREEMENT(away) (screen_agreement+const_margin+(away))(DI)(CX*8)
#define CLASS(away) (screen_class+const_margin+(away))(DI)(CX*8)

// TRY adds to Y5 the witnesses so far away on one side, if the LLR reaches there,
// and then has reach say whether it goes on over the agreement given.
#define TRY(away, over, reach) \
	VPCMPEQB CLASS(away), Y0, Y6     \
	VPAND    reach, Y6, Y6           \
	VPOR     Y6, Y5, Y5              \
	VPCMPGTB AGREEMENT(over), Y1, Y6 \
	VPANDN   reach, Y6, reach

#define TRY_BOTH(away) \
	TRY(-away, -away-1, Y3) \
	TRY(away, away, Y4)

// func judgeAVX2(s *screen, n int, r rule)
TEXT ·judgeAVX2(SB), NOSPLIT, $0-19
	MOVQ         s+0(FP), DI
	MOVQ         n+8(FP), DX
	MOVBLZX      r_tied+16(FP), AX
	SPLAT(VPBROADCASTB, X13, Y13)
	MOVBLZX      r_listed+17(FP), AX
	SPLAT(VPBROADCASTB, X14, Y14)
	MOVBLZX      r_top+18(FP), AX
	SPLAT(VPBROADCASTB, X15, Y15)
	XORL         CX, CX                // the items done, in eights

loop:
	VMOVDQU  CLASS(0), Y0
	VMOVDQU  AGREEMENT(0), Y2
	VPMAXUB  AGREEMENT(-1), Y2, Y1     // longest
	VMOVDQU  Y1, screen_longest(DI)(CX*8)
	VPCMPEQB AGREEMENT(-1), Y1, Y3     // left
	VPCMPEQB Y2, Y1, Y4                // right
	VPXOR    Y5, Y5, Y5                // witness
	TRY_BOTH(1)
	TRY_BOTH(2)
	TRY_BOTH(3)
	TRY_BOTH(4)
	TRY_BOTH(5)
	TRY_BOTH(6)

	VPOR      Y3, Y4, Y3
	VPCMPGTB  Y1, Y14, Y4
	VPANDN    Y4, Y3, Y3               // needs no search
	VPCMPEQB  Y15, Y0, Y4              // top
	VPCMPEQB  Y13, Y1, Y1              // tied
	VPCMPEQB  Y13, Y2, Y2              // tied to the next
	VPCMPEQB  CLASS(1), Y0, Y0
	VPANDN    Y0, Y4, Y0
	VPANDN    Y2, Y0, Y2               // unsure, in a tie
	VPOR      Y5, Y3, Y6
	VPANDN    Y6, Y4, Y6
	VPOR      Y1, Y6, Y6               // sure, or else in a tie
	VPANDN    Y6, Y2, Y6               // sure
	VPOR      Y1, Y4, Y1
	VPOR      Y5, Y1, Y1
	VPANDN    Y3, Y1, Y1               // useful
	VPMOVMSKB Y1, AX
	VPMOVMSKB Y6, BX
	NOTL      BX
	MOVL      AX, screen_useful(DI)(CX*1)
	MOVL      BX, screen_unsure(DI)(CX*1)
	ADDQ      $4, CX
	SUBQ      $32, DX
	JG        loop
	VZEROUPPER
	RET

// COLLECT takes the four items at an offset from SI, whose useful bits are the
// low ones of R10.
#define COLLECT(offset) \
	VPAND     (8*offset)(SI), Y4, Y0                  \
	VPSRLVQ   Y5, Y0, Y0                              \
	VPCMPGTQ  Y0, Y7, Y1                              \
	VMOVMSKPD Y1, BX                                  \
	ANDL      R10, BX                                 \
	VPSLLQ    $8, Y0, Y0                              \
	VPMOVZXBQ (screen_longest+offset)(R8)(CX*8), Y1   \
	VPADDQ    Y6, Y1, Y1                              \
	VPOR      Y1, Y0, Y0                              \
	VPMOVZXBD (R11)(BX*8), Y1                         \
	VPERMD    Y0, Y1, Y0                              \
	VMOVDQU   Y0, (DI)(AX*8)                          \
	POPCNTL   BX, BX                                  \
	ADDQ      BX, AX

// func collectAVX2(marks, items []uint64, s *screen, l *itemLayout, extra, forward int64) int
TEXT ·collectAVX2(SB), NOSPLIT, $0-88
	MOVQ         marks_base+0(FP), DI
	MOVQ         items_base+24(FP), SI
	MOVQ         items_len+32(FP), DX
	MOVQ         s+48(FP), R8
	MOVQ         l+56(FP), R9
	XORL         AX, AX               // the marks written
	XORL         CX, CX               // the items done, in eights
	VPBROADCASTQ itemLayout_suffixMask(R9), Y4
	VPBROADCASTQ itemLayout_classBits(R9), Y5
	VPBROADCASTQ extra+64(FP), Y6
	VPBROADCASTQ forward+72(FP), Y7
	LEAQ         ·compress(SB), R11

loop:
	MOVBLZX screen_useful(R8)(CX*1), R10
	COLLECT(0)
	SHRL    $4, R10
	COLLECT(4)
	ADDQ    $64, SI
	INCQ    CX
	SUBQ    $8, DX
	JG      loop
	MOVQ    AX, ret+80(FP)
	VZEROUPPER
	RET

// func collectAVX512(marks, items []uint64, s *screen, l *itemLayout, extra, forward int64) int
TEXT ·collectAVX512(SB), NOSPLIT, $0-88
	MOVQ         marks_base+0(FP), DI
	MOVQ         items_base+24(FP), SI
	MOVQ         items_len+32(FP), DX
	MOVQ         s+48(FP), R8
	MOVQ         l+56(FP), R9
	XORL         AX, AX               // the marks written
	XORL         CX, CX               // the items done, in eights
	VPBROADCASTQ itemLayout_suffixMask(R9), Z4
	VPBROADCASTQ itemLayout_classBits(R9), Z5
	VPBROADCASTQ extra+64(FP), Z6
	VPBROADCASTQ forward+72(FP), Z7

loop:
	KMOVB         screen_useful(R8)(CX*1), K1
	VPANDQ        (SI), Z4, Z0
	VPSRLVQ       Z5, Z0, Z0
	VPCMPGTQ      Z0, Z7, K1, K1
	VPSLLQ        $8, Z0, Z0
	VPMOVZXBQ     screen_longest(R8)(CX*8), Z1
	VPADDQ        Z6, Z1, Z1
	VPORQ         Z1, Z0, Z0
	VPCOMPRESSQ   Z0, K1, Z0
	VMOVDQU64     Z0, (DI)(AX*8)
	KMOVB         K1, BX
	POPCNTL       BX, BX
	ADDQ          BX, AX
	ADDQ          $64, SI
	INCQ          CX
	SUBQ          $8, DX
	JG            loop
	MOVQ          AX, ret+80(FP)
	VZEROUPPER
	RET
