//go:build !purego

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

// WINDOW is line.window and lineWindow.whole. It takes the line in SI, x in AX and
// last in BX. It leaves the starts in R8 and the lasts in R9, or jumps to
// partial. Of the CX starts, the first AX are not those of candidates.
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
	JLT     partial

// LEAST takes a key in each lane of Z19 and a tie-breaker in Z18. It leaves the
// least pair in X0: the tie-breaker in the first byte, and the key in the second.
#define LEAST \
	VPUNPCKLBW    Z19, Z18, Z20; \
	VPUNPCKHBW    Z19, Z18, Z18; \
	VPMINUW       Z18, Z20, Z20; \
	VEXTRACTI64X4 $1, Z20, Y18; \
	VPMINUW       Y18, Y20, Y20; \
	VEXTRACTI32X4 $1, Y20, X0; \
	VPMINUW       X20, X0, X0; \
	VPHMINPOSUW   X0, X0

// LONGEST_AVX512 is the RMQ after WINDOW, given ascending in Z16 and descending
// in Z17. Compressing them lines each start up with its last, and the sum is 255
// less the length, or 255 past the candidates. It leaves those sums in Z19, the
// candidates' starts in R8, and in AX the greatest length as the second byte and
// 255 less its leftmost start as the first.
#define LONGEST_AVX512 \
	MOVQ          $-1, CX; \
	BZHIQ         AX, CX, AX; \
	PDEPQ         R8, AX, AX; \
	XORQ          AX, R8; \
	KMOVQ         R8, K1; \
	KMOVQ         R9, K2; \
	VPTERNLOGD    $0xff, Z16, Z16, Z18; \
	VPCOMPRESSB   Z16, K1, Z18; \
	VPCOMPRESSB.Z Z17, K2, Z19; \
	VPADDUSB      Z18, Z19, Z19; \
	LEAST; \
	VMOVD         X0, AX; \
	NOTL          AX

// AVX2 cannot compress, and PDEP takes hundreds of cycles on some CPUs that end at
// AVX2. So each lane looks for its own mark instead: the low half of a register
// works on 16 starts, and the high half on their lasts. The tables are in
// lanes_amd64.go.
#define TABLE(field) ·nibbleTable+field(SB)

// COUNT_NIBBLES follows WINDOW. It spreads the marks over Y1, a nibble to a byte,
// and leaves in Y2 the number of marks up to each nibble's end, and in Y1 what
// turns a rank that falls in the nibble into an index of nibbles.bits. Y3 gets
// the rank, from 1, of the mark that each lane wants, and CX and each byte of X4
// the number of candidates.
#define COUNT_NIBBLES \
	VMOVQ        R8, X1; \
	VPINSRQ      $1, R9, X1, X1; \
	VPMOVZXBW    X1, Y1; \
	VPSLLW       $4, Y1, Y2; \
	VPOR         Y2, Y1, Y1; \
	VPAND        TABLE(nibbles_low), Y1, Y1; \
	VMOVDQU      TABLE(nibbles_count), Y2; \
	VPSHUFB      Y1, Y2, Y2; \
	VPSLLDQ      $1, Y2, Y3; \
	VPADDB       Y3, Y2, Y2; \
	VPSLLDQ      $2, Y2, Y3; \
	VPADDB       Y3, Y2, Y2; \
	VPSLLDQ      $4, Y2, Y3; \
	VPADDB       Y3, Y2, Y2; \
	VPSLLDQ      $8, Y2, Y3; \
	VPADDB       Y3, Y2, Y2; \
	VMOVDQU      TABLE(nibbles_lastBit), Y3; \
	VPSHUFB      Y1, Y3, Y1; \
	VPSUBB       Y2, Y1, Y1; \
	SUBL         AX, CX; \
	VMOVD        AX, X3; \
	VMOVD        CX, X4; \
	VPBROADCASTB X3, X3; \
	VPBROADCASTB X4, X4; \
	VPADDB       TABLE(nibbles_rank), Y3, Y3

// PASS_NIBBLES is a step of a binary search. It adds so many to the nibble's
// number in Y5 if the wanted mark lies beyond them.
#define PASS_NIBBLES(n, table) \
	VPSRLDQ  $(n-1), Y2, Y6; \
	VPSHUFB  Y5, Y6, Y6; \
	VPCMPGTB Y6, Y3, Y6; \
	VPAND    TABLE(table), Y6, Y6; \
	VPOR     Y6, Y5, Y5

// SIXTEEN finds the marks that Y3 asks for. It leaves the starts in X5, and in X6
// 255 less each length, or 255 past the candidates. X0 gets the least pair of the
// two, as from LEAST.
#define SIXTEEN \
	VPSHUFB      TABLE(nibbles_sevens), Y2, Y5; \
	VPCMPGTB     Y5, Y3, Y5; \
	VPAND        TABLE(nibbles_eights), Y5, Y5; \
	PASS_NIBBLES(4, nibbles_fours); \
	PASS_NIBBLES(2, nibbles_twos); \
	VPSHUFB      Y5, Y2, Y6; \
	VPCMPGTB     Y6, Y3, Y6; \
	VPSUBB       Y6, Y5, Y5; \
	VPSHUFB      Y5, Y1, Y6; \
	VPADDB       Y3, Y6, Y6; \
	VMOVDQU      TABLE(nibbles_bits), Y0; \
	VPSHUFB      Y6, Y0, Y6; \
	VPSLLW       $2, Y5, Y5; \
	VPXOR        Y6, Y5, Y5; \
	VEXTRACTI128 $1, Y5, X6; \
	VPADDB       X5, X6, X6; \
	VMOVDQU      TABLE(nibbles_rank), X0; \
	VPCMPGTB     X4, X0, X0; \
	VPOR         X0, X6, X6; \
	VPUNPCKLBW   X6, X5, X0; \
	VPUNPCKHBW   X6, X5, X7; \
	VPMINUW      X7, X0, X0; \
	VPHMINPOSUW  X0, X0

// LONGEST_AVX2 leaves in AX what LONGEST_AVX512 does. Few windows have more than
// 16 candidates, and those jump to MORE_CANDIDATES, which jumps back to done.
#define LONGEST_AVX2(more, done) \
	COUNT_NIBBLES; \
	SIXTEEN; \
	CMPL  CX, $16; \
	JGT   more; \
done: \
	VMOVD X0, AX; \
	NOTL  AX

#define MORE_CANDIDATES(more, done) \
more: \
	VMOVDQA X0, X8; \
	VPADDB  TABLE(nibbles_sixteens), Y3, Y3; \
	VPSUBB  TABLE(nibbles_sixteens), X4, X4; \
	SIXTEEN; \
	VPMINUW X8, X0, X0; \
	SUBL    $16, CX; \
	CMPL    CX, $16; \
	JGT     more; \
	JMP     done

// ANSWER turns what a LONGEST left into a span from R8 to AX, given the interval's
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
	WINDOW(partial)
	CMPB         ·kernels(SB), $const_tierAVX2
	JEQ          avx2
	VMOVDQU8     ascending<>(SB), Z16
	VMOVDQU8     descending<>(SB), Z17
	LONGEST_AVX512
	MOVBLZX      AH, AX
	MOVQ         AX, length+32(FP)
	NOTL         AX
	VPBROADCASTB AX, Z18
	VPCMPEQB     Z18, Z19, K1
	KMOVQ        K1, AX
	PDEPQ        R8, AX, AX
	MOVQ         AX, starts+24(FP)
	RET

avx2:
	COUNT_NIBBLES
	CMPL         CX, $16
	JGT          many
	SIXTEEN
	VPSRLW       $8, X0, X0
	VPBROADCASTB X0, X0
	VPCMPEQB     X0, X6, X6
	VPMOVMSKB    X6, BX           // the lanes of the answers
	VMOVD        X0, AX
	NOTL         AX
	ANDL         $255, AX
	MOVQ         AX, length+32(FP)
	CMOVLEQ      AX, BX
	XORL         AX, AX

	// Each answer's lane gives the bit of its start.
tie:
	TZCNTL  BX, CX
	JCS     tied
	VMOVD   CX, X0
	VPSHUFB X0, X5, X0
	VMOVD   X0, CX
	BTSQ    CX, AX
	BLSRL   BX, BX
	JMP     tie

tied:
	MOVQ AX, starts+24(FP)
	VZEROUPPER
	RET

many:
	VZEROUPPER
	JMP ·longestPortable(SB)

partial:
	MOVQ $0, starts+24(FP)
	MOVQ $const_notInWindow, length+32(FP)
	RET

// leftmost does what WINDOW, LONGEST_AVX512 and ANSWER do, but shaped for a query whose
// line is not in the cache. The processor runs ahead to the next queries' misses
// until its integer registers or its integer scheduler are full. So this does in
// vectors what WINDOW does in integers, and what is left, before it touches the
// line. In a batch, where the lines are prefetched, WINDOW is the faster.
//
// Lane j gets the j-th last from x on, and the start that belongs with it. Their
// codes add up to 255 less the LLR's length, or to 255 if it is no candidate. A
// mark outside the window has code 0, which makes the length 128 or more.
//
// func leftmost(v *View, record, s Span) (hit Span)
TEXT ·leftmost(SB), NOSPLIT, $0-56
	CMPB ·kernels(SB), $const_tierAVX2
	JLE  lower
	MOVQ v+0(FP), DI
	MOVQ record_Start+8(FP), DX
	MOVQ record_End+16(FP), R14
	MOVQ s_Start+24(FP), R10
	SUBQ DX, R14 // the record's length
	ADDQ R10, DX
	MOVQ R10, BX
	SUBQ s_End+32(FP), BX // minus the interval's length
	CMPQ BX, $-(const_reach+1)
	JLT  long
	FIND_LINE(leave)
	LEAQ ·laneTable(SB), DX
	MOVL AX, DI
	MOVL AX, CX
	SHRL $5, DI  // the nearest depth at or before x
	ANDL $31, CX // how far x is from it

	// K1 and K2 get the starts and the lasts of the window.
	VMOVDQU8 lanes_startByte(DX)(AX*1), Z21
	VMOVDQU8 lanes_lastByte(DX)(AX*1), Z22
	VPERMB   (SI), Z21, Z21
	VPERMB   (SI), Z22, Z22
	VPTESTMB lanes_bit(DX)(AX*1), Z21, K1
	VPTESTMB lanes_bit(DX)(AX*1), Z22, K2

	// Z18 and Z19 list their codes. Lasts before the interval's get 255.
	VMOVDQU8      lanes_startCode(DX), Z16
	VMOVDQU8      (lanes_early+65)(DX)(BX*1), Z17
	VPORQ         lanes_lastCode(DX), Z17, Z17
	VPTERNLOGD    $0xff, Z16, Z16, Z18
	VPCOMPRESSB   Z16, K1, Z18
	VPCOMPRESSB.Z Z17, K2, Z19

	// The first last belongs with start number R8 less the depth, which may be
	// negative. R8 counts the window's starts up to the depth's position, and the
	// lasts from there to x.
	SHRXQ   CX, const_startsAt(SI)(DI*4), R8
	BZHIL   CX, const_lastsAt(SI)(DI*4), R9
	POPCNTQ R8, R8
	POPCNTL R9, R9
	ADDL    R9, R8

	// Move each start to its last's lane. A number below 0 gives code 0, and one
	// from 64 on gives 255.
	VPBROADCASTB R8, Z21
	VPBROADCASTB const_depthsAt(SI)(DI*1), Z22
	VPADDB       lanes_number(DX), Z21, Z21
	VPCMPUB      $5, Z22, Z21, K3 // not less
	VPSUBB       Z22, Z21, Z21
	VPERMT2B.Z   lanes_early(DX), Z21, K3, Z18
	VPADDUSB     Z18, Z19, Z19
	LEAST

	VPEXTRB $0, X0, CX
	VPEXTRB $1, X0, AX
	XORB    $255, AX // the length
	JMI     long
	LEAQ    (-const_reach-const_firstStartCode)(R10)(CX*1), R8
	CMOVQEQ AX, R8
	ADDQ    R8, AX
	JCS     leave
	CMPQ    AX, R14
	JHI     leave
	MOVQ    R8, hit_Start+40(FP)
	MOVQ    AX, hit_End+48(FP)
	RET

long:
	JMP ·leftmostLong(SB)

lower:
	JNE leave
	JMP ·leftmostAVX2(SB)

leave:
	JMP ·leftmostPortable(SB)

// func leftmostAVX2(v *View, record, s Span) (hit Span)
TEXT ·leftmostAVX2(SB), NOSPLIT, $0-56
	MOVQ v+0(FP), DI
	MOVQ record_Start+8(FP), DX
	MOVQ record_End+16(FP), R14
	MOVQ s_Start+24(FP), R10
	MOVQ s_End+32(FP), BX
	SUBQ DX, R14 // the record's length
	ADDQ R10, DX
	SUBQ R10, BX
	DECQ BX
	CMPQ BX, $const_reach
	JHI  long
	FIND_LINE(leave)
	WINDOW(long)
	LONGEST_AVX2(more, found)
	VZEROUPPER
	ANSWER(R10, leave)
	MOVQ R8, hit_Start+40(FP)
	MOVQ AX, hit_End+48(FP)
	RET

	MORE_CANDIDATES(more, found)

long:
	JMP ·leftmostLong(SB)

leave:
	JMP ·leftmostPortable(SB)

// AHEAD is how far prefetching runs ahead, in bytes of spans.
#define AHEAD (128*Span__size)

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
	MOVQ     $-AHEAD, R13 // the offset of the span being answered
	CMPB     ·kernels(SB), $const_tierAVX2
	JEQ      next
	VMOVDQU8 ascending<>(SB), Z16
	VMOVDQU8 descending<>(SB), Z17

next:
	LEAQ       AHEAD(R13), AX
	CMPQ       AX, R12
	JGE        prefetched
	MOVQ       Span_Start(R11)(AX*1), DX
	ADDQ       batch_record+Span_Start(DI), DX
	LINE_OF
	SHLQ       $6, SI
	ADDQ       Section_Data(DI), SI
	PREFETCHT0 (SI)
	TESTQ      R13, R13
	JLT        advance

answer:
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
	CMPB  ·kernels(SB), $const_tierAVX2
	JEQ   avx2
	LONGEST_AVX512

store:
	MOVQ  Span_Start(R11)(R13*1), DX
	ANSWER(DX, leave)
	MOVQ  R8, Span_Start(R10)(R13*1)
	MOVQ  AX, Span_End(R10)(R13*1)

advance:
	ADDQ $Span__size, R13

advanced:
	CMPQ R13, R12
	JLT  next
	VZEROUPPER
	RET

avx2:
	LONGEST_AVX2(more, found)
	JMP store
	MORE_CANDIDATES(more, found)

prefetched: // Every line has been asked for. A short batch starts at once.
	TESTQ R13, R13
	JGE   answer
	XORL  R13, R13
	JMP   advanced

leave:
	MOVQ  deferred+56(FP), AX
	RORXQ $4, R13, CX
	MOVW  CX, batch_deferred(DI)(AX*2)
	INCQ  deferred+56(FP)
	JMP   advance
