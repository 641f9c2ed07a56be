#include "go_asm.h"
#include "textflag.h"

// ascending holds the bytes 0 to 63.
DATA ascending<>+0(SB)/8, $0x0706050403020100
DATA ascending<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA ascending<>+16(SB)/8, $0x1716151413121110
DATA ascending<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA ascending<>+32(SB)/8, $0x2726252423222120
DATA ascending<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA ascending<>+48(SB)/8, $0x3736353433323130
DATA ascending<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL ascending<>(SB), RODATA|NOPTR, $64

// descending holds the bytes 191 down to 128.
DATA descending<>+0(SB)/8, $0xb8b9babbbcbdbebf
DATA descending<>+8(SB)/8, $0xb0b1b2b3b4b5b6b7
DATA descending<>+16(SB)/8, $0xa8a9aaabacadaeaf
DATA descending<>+24(SB)/8, $0xa0a1a2a3a4a5a6a7
DATA descending<>+32(SB)/8, $0x98999a9b9c9d9e9f
DATA descending<>+40(SB)/8, $0x9091929394959697
DATA descending<>+48(SB)/8, $0x88898a8b8c8d8e8f
DATA descending<>+56(SB)/8, $0x8081828384858687
GLOBL descending<>(SB), RODATA|NOPTR, $64

// A query that misses the cache can overlap the next only if both fit in the
// processor's reorder buffer, so every instruction saved here counts.

// LINE_OF sets SI to the number of the line of position DX.
#define LINE_OF \
	MOVQ  $0xcccccccccccccccd, SI; \
	MULXQ SI, SI, SI; \
	SHRQ  $7, SI

// FIND_LINE takes a View or a batch in DI and a position in DX. It sets SI to
// the line and AX to the offset in it, or jumps if the line is not yet checked.
#define FIND_LINE(unchecked) \
	LINE_OF; \
	RORXQ  $11, SI, AX; \
	MOVL   AX, AX; \
	MOVQ   Section_Checked(DI), CX; \
	MOVL   (CX)(AX*4), AX; \
	RORXQ  $6, SI, CX; \
	BTL    CX, AX; \
	JCC    unchecked; \
	IMUL3Q $-const_linePositions, SI, AX; \
	ADDQ   DX, AX; \
	SHLQ   $6, SI; \
	ADDQ   Section_Data(DI), SI

// WINDOW is line.window and window.whole. It takes the line in SI, x in AX and
// last in BX. It leaves the starts of the candidates in R8 and the lasts in R9,
// or jumps to partial.
#define WINDOW(partial) \
	MOVL    AX, CX; \
	ANDL    $31, CX; \
	SHRL    $5, AX; \
	MOVBLZX const_depthsAt(SI)(AX*1), DX; \
	LEAQ    (SI)(AX*4), SI; \
	MOVL    $32, AX; \
	SUBL    CX, AX; \
	SHRXQ   CX, const_startsAt(SI), R8; \
	SHLXQ   AX, const_startsAt+4(SI), R9; \
	ORQ     R9, R8; \
	SHRXQ   CX, const_lastsAt(SI), R9; \
	SHLXQ   AX, const_lastsAt+4(SI), AX; \
	ORQ     AX, R9; \
	BZHIL   CX, const_startsAt+8(SI), AX; \
	POPCNTL AX, AX; \
	ADDL    AX, DX; \
	BZHIL   CX, const_lastsAt(SI), AX; \
	POPCNTL AX, AX; \
	SUBL    AX, DX; \
	POPCNTQ R9, AX; \
	CMPL    AX, DX; \
	JLT     partial; \
	BZHIQ   BX, R9, AX; \
	XORQ    AX, R9; \
	POPCNTQ AX, AX; \
	POPCNTQ R8, CX; \
	ADDL    CX, AX; \
	SUBL    DX, AX; \
	JLT     partial; \
	MOVQ    $-1, CX; \
	BZHIQ   AX, CX, AX; \
	PDEPQ   R8, AX, AX; \
	XORQ    AX, R8

// LONGEST is the RMQ after WINDOW, given ascending in Z16 and descending in Z17.
// Compressing them lines each start up with its last, and the sum is 255 less
// the length, or 255 past the candidates. It leaves those sums in Z19, and the
// least in the second byte of AX, with its leftmost start in the first.
#define LONGEST \
	KMOVQ         R8, K1; \
	KMOVQ         R9, K2; \
	VPTERNLOGD    $0xff, Z16, Z16, Z18; \
	VPCOMPRESSB   Z16, K1, Z18; \
	VPCOMPRESSB.Z Z17, K2, Z19; \
	VPADDUSB      Z18, Z19, Z19; \
	VPUNPCKLBW    Z19, Z18, Z20; \
	VPUNPCKHBW    Z19, Z18, Z18; \
	VPMINUW       Z18, Z20, Z20; \
	VEXTRACTI64X4 $1, Z20, Y18; \
	VPMINUW       Y18, Y20, Y20; \
	VEXTRACTI32X4 $1, Y20, X0; \
	VPMINUW       X20, X0, X0; \
	VPHMINPOSUW   X0, X0; \
	VMOVD         X0, AX; \
	NOTL          AX

// ANSWER turns what LONGEST left into a span from R8 to AX, given the interval's
// start, or jumps if it is outside a record of length R14.
#define ANSWER(start, outside) \
	MOVBLZX AX, CX; \
	MOVBLZX AH, AX; \
	LEAQ    (255-const_reach)(start), R8; \
	SUBQ    CX, R8; \
	TESTL   AX, AX; \
	CMOVQEQ AX, R8; \
	ADDQ    R8, AX; \
	JCS     outside; \
	CMPQ    AX, R14; \
	JHI     outside

// func longestVector(l *line, x, last uint) (starts uint64, length int)
TEXT ·longestVector(SB), NOSPLIT, $0-40
	MOVQ         l+0(FP), SI
	MOVQ         x+8(FP), AX
	MOVQ         last+16(FP), BX
	VMOVDQU8     ascending<>(SB), Z16
	VMOVDQU8     descending<>(SB), Z17
	WINDOW(partial)
	LONGEST
	MOVBLZX      AH, AX
	MOVQ         AX, length+32(FP)
	NOTL         AX
	VPBROADCASTB AX, Z18
	VPCMPEQB     Z18, Z19, K1
	KMOVQ        K1, AX
	PDEPQ        R8, AX, AX
	MOVQ         AX, starts+24(FP)
	RET

partial:
	MOVQ $0, starts+24(FP)
	MOVQ $const_notInWindow, length+32(FP)
	RET

// func leftmost(v *View, record, s Span) (hit Span)
TEXT ·leftmost(SB), NOSPLIT, $0-56
	CMPB     ·vector(SB), $0
	JEQ      leave
	MOVQ     v+0(FP), DI
	MOVQ     record_Start+8(FP), DX
	MOVQ     record_End+16(FP), R14
	MOVQ     s_Start+24(FP), R10
	MOVQ     s_End+32(FP), BX
	SUBQ     DX, R14
	ADDQ     R10, DX
	SUBQ     R10, BX
	DECQ     BX
	CMPQ     BX, $const_reach
	JHI      long
	FIND_LINE(leave)
	VMOVDQU8 ascending<>(SB), Z16
	VMOVDQU8 descending<>(SB), Z17
	WINDOW(long)
	LONGEST
	ANSWER(R10, leave)
	MOVQ     R8, hit_Start+40(FP)
	MOVQ     AX, hit_End+48(FP)
	RET

long:
	JMP ·leftmostLong(SB)

leave:
	JMP ·leftmostPortable(SB)

// AHEAD is how far prefetching runs ahead, in bytes of spans.
#define AHEAD (32*Span__size)

// func answerVector(b *batch, hits, spans []Span) (deferred int)
TEXT ·answerVector(SB), NOSPLIT, $0-64
	MOVQ     b+0(FP), DI
	MOVQ     hits_base+8(FP), R10
	MOVQ     spans_base+32(FP), R11
	MOVQ     spans_len+40(FP), R12
	SHLQ     $4, R12
	MOVQ     $0, deferred+56(FP)
	MOVQ     batch_record+Span_End(DI), R14
	SUBQ     batch_record+Span_Start(DI), R14
	VMOVDQU8 ascending<>(SB), Z16
	VMOVDQU8 descending<>(SB), Z17
	MOVQ     $-AHEAD, R13 // the offset of the span being answered

next:
	LEAQ       AHEAD(R13), AX
	CMPQ       AX, R12
	JGE        answer
	MOVQ       Span_Start(R11)(AX*1), DX
	ADDQ       batch_record+Span_Start(DI), DX
	LINE_OF
	SHLQ       $6, SI
	ADDQ       Section_Data(DI), SI
	PREFETCHT0 (SI)

answer:
	TESTQ R13, R13
	JLT   advance
	MOVQ  Span_Start(R11)(R13*1), DX
	MOVQ  Span_End(R11)(R13*1), BX
	CMPQ  DX, R14
	JCC   leave
	CMPQ  BX, R14
	JHI   leave
	SUBQ  DX, BX
	DECQ  BX
	CMPQ  BX, $const_reach
	JHI   leave
	ADDQ  batch_record+Span_Start(DI), DX
	FIND_LINE(leave)
	WINDOW(leave)
	LONGEST
	MOVQ  Span_Start(R11)(R13*1), DX
	ANSWER(DX, leave)
	MOVQ  R8, Span_Start(R10)(R13*1)
	MOVQ  AX, Span_End(R10)(R13*1)

advance:
	ADDQ $Span__size, R13
	CMPQ R13, R12
	JLT  next
	RET

leave:
	MOVQ  deferred+56(FP), AX
	RORXQ $4, R13, CX
	MOVW  CX, batch_deferred(DI)(AX*2)
	INCQ  deferred+56(FP)
	JMP   advance
