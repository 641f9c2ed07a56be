//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The shuffle that reverses the bytes of two words.
DATA swap<>+0(SB)/8, $0x0001020304050607
DATA swap<>+8(SB)/8, $0x08090a0b0c0d0e0f
GLOBL swap<>(SB), RODATA|NOPTR, $16

// The fill kernels compute a block of items and their buckets in the frame, and
// then store them all. In one loop, each store would wait for a long chain of
// vector instructions. R15 points to the block, and R11 to eight items in it.
#define BUCKETS 1024 // bytes from an item to its bucket, and so in a block's items

// PUT stores one of eight items in its bucket.
#define PUT(i) \
	MOVQ       (BUCKETS+8*i)(R11), CX \
	MOVQ       (8*i)(R11), AX    \
	MOVQ       (R9)(CX*8), DX    \
	MOVQ       AX, (DI)(DX*8)    \
	PREFETCHT0 64(DI)(DX*8)      \
	INCQ       DX                \
	MOVQ       DX, (R9)(CX*8)

// NEXT_EIGHT ends a turn of the loop. It stores the block if that is full, or if no
// offset is left.
#define NEXT_EIGHT \
	ADDQ  $32, R8          \
	ADDQ  $64, R11         \
	SUBQ  $8, R12          \
	JLE   store            \
	LEAQ  BUCKETS(R15), AX \
	CMPQ  R11, AX          \
	JCS   loop             \
store:                     \
	MOVQ  R11, BX          \
	MOVQ  R15, R11         \
eight:                     \
	PUT(0); PUT(1); PUT(2); PUT(3); PUT(4); PUT(5); PUT(6); PUT(7) \
	ADDQ  $64, R11         \
	CMPQ  R11, BX          \
	JCS   eight            \
	MOVQ  R15, R11         \
	TESTQ R12, R12         \
	JG    loop

// func fillAVX512(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)
TEXT ·fillAVX512(SB), 0, $2112-112
	MOVQ offsets_base+72(FP), R8
	MOVQ offsets_len+80(FP), R12
	MOVQ arena_base+0(FP), DI
	MOVQ next_base+24(FP), R9
	MOVQ text_base+48(FP), SI
	LEAQ 63(SP), R15
	ANDQ $-64, R15
	MOVQ R15, R11
	MOVQ l+104(FP), R10
	MOVQ itemLayout_symbolBits(R10), R13

	VPBROADCASTQ    R13, Z16
	VPBROADCASTQ    itemLayout_classBits(R10), Z17
	VPBROADCASTQ    itemLayout_prefixBits(R10), Z18
	VPBROADCASTQ    itemLayout_keyMask(R10), Z19
	VPBROADCASTQ    itemLayout_full(R10), Z20
	VPBROADCASTQ    base+96(FP), Z21
	MOVQ            base+96(FP), R14
	DECQ            R14
	IMULQ           R13, R14       // the bit at which offset 0 has its class
	VPBROADCASTQ    R14, Z22
	MOVL            $64, AX
	VPBROADCASTQ    AX, Z23
	VPSUBQ          Z18, Z23, Z24  // from a window to its prefix
	VPSUBQ          Z16, Z23, Z23  // and to its first symbol
	MOVL            $7, AX
	VPBROADCASTQ    AX, Z25
	VBROADCASTI32X4 swap<>(SB), Z26
	VPBROADCASTQ    swap<>(SB), Z27
	VPSUBB          Z27, Z26, Z28  // the shuffle that repeats each word's low byte

loop:
	VPMOVZXDQ (R8), Z0
	VPMULUDQ  Z16, Z0, Z1
	VPADDQ    Z22, Z1, Z1
	VPSRLQ    $3, Z1, Z2           // the bytes at which the windows begin

	// Eight windows mostly lie within 64 bytes, and a shuffle beats a gather.
	MOVL         (R8), AX
	MOVL         28(R8), BX
	IMULQ        R13, AX
	IMULQ        R13, BX
	SUBQ         AX, BX
	CMPQ         BX, $(8*55)
	JHI          gather
	ADDQ         R14, AX
	SHRQ         $3, AX
	VPBROADCASTB AX, Z3
	VPSHUFB      Z28, Z2, Z2
	VPSUBB       Z3, Z2, Z2
	VPADDB       Z27, Z2, Z2
	VPERMB       (SI)(AX*1), Z2, Z3

windows:
	VPANDQ     Z25, Z1, Z1
	VPSLLVQ    Z1, Z3, Z3
	VPSRLVQ    Z23, Z3, Z4         // class
	VPSLLVQ    Z16, Z3, Z3
	VPSRLVQ    Z24, Z3, Z5         // bucket
	VPSLLVQ    Z18, Z3, Z3
	VPTERNLOGQ $0xea, Z20, Z19, Z3 // key and its end
	VPADDQ     Z21, Z0, Z0
	VPSLLVQ    Z17, Z0, Z0
	VPTERNLOGQ $0xfe, Z4, Z0, Z3
	VMOVDQA64  Z3, (R11)
	VMOVDQA64  Z5, BUCKETS(R11)
	NEXT_EIGHT
	VZEROUPPER
	RET

gather:
	KXNORB     K0, K0, K1
	VPGATHERQQ (SI)(Z2*1), K1, Z3
	VPSHUFB    Z26, Z3, Z3
	JMP        windows

// SPLAT_WORD fills a register with the word in AX.
#define SPLAT_WORD(x, y) \
	VMOVQ        AX, x \
	VPBROADCASTQ x, y

// LOAD_WINDOW fills a register with the word at which the window of offset i begins.
#define LOAD_WINDOW(i, to) \
	MOVL         (4*i)(R8), AX \
	IMULL        R13, AX       \
	ADDL         R14, AX       \
	SHRL         $3, AX        \
	VPBROADCASTQ (SI)(AX*1), to

// FOUR_ITEMS writes to the frame the items and buckets of four offsets from i on.
// Four loads beat a gather, which is slow on many CPUs that end at AVX2.
#define FOUR_ITEMS(i) \
	LOAD_WINDOW(i, Y2)            \
	LOAD_WINDOW((i+1), Y3)        \
	VPBLENDD  $0x0c, Y3, Y2, Y2   \
	LOAD_WINDOW((i+2), Y3)        \
	VPBLENDD  $0x30, Y3, Y2, Y2   \
	LOAD_WINDOW((i+3), Y3)        \
	VPBLENDD  $0xc0, Y3, Y2, Y2   \
	VPMOVZXDQ (4*i)(R8), Y0       \
	VPMULUDQ  Y5, Y0, Y1          \
	VPADDQ    Y11, Y1, Y1         \
	VPAND     Y14, Y1, Y1         \
	VPSHUFB   Y15, Y2, Y2         \
	VPSLLVQ   Y1, Y2, Y2          \
	VPSRLVQ   Y12, Y2, Y1         \
	VPSLLVQ   Y5, Y2, Y2          \
	VPSRLVQ   Y13, Y2, Y3         \
	VMOVDQA   Y3, (BUCKETS+8*i)(R11)   \
	VPSLLVQ   Y7, Y2, Y2          \
	VPAND     Y8, Y2, Y2          \
	VPSLLVQ   Y6, Y0, Y0          \
	VPADDQ    Y9, Y0, Y0          \
	VPOR      Y1, Y0, Y0          \
	VPOR      Y2, Y0, Y0          \
	VMOVDQA   Y0, (8*i)(R11)

// func fillAVX2(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)
//
// It follows fillAVX512.
TEXT ·fillAVX2(SB), 0, $2112-112
	MOVQ           offsets_base+72(FP), R8
	MOVQ           offsets_len+80(FP), R12
	MOVQ           arena_base+0(FP), DI
	MOVQ           next_base+24(FP), R9
	LEAQ           63(SP), R15
	ANDQ           $-64, R15
	MOVQ           R15, R11
	MOVQ           l+104(FP), R10
	MOVQ           itemLayout_symbolBits(R10), R13
	MOVQ           base+96(FP), R14
	MOVQ           itemLayout_classBits(R10), CX
	SHLXQ          CX, R14, AX
	ORQ            itemLayout_full(R10), AX
	SPLAT_WORD(X9, Y9)                         // the base's position, and a key's end
	DECQ           R14
	IMULQ          R13, R14
	MOVQ           R14, SI
	SARQ           $3, SI
	ADDQ           text_base+48(FP), SI        // the byte at which offset 0 has its class
	ANDL           $7, R14                     // and the bit
	MOVL           R14, AX
	SPLAT_WORD(X11, Y11)
	VPBROADCASTQ   itemLayout_symbolBits(R10), Y5
	VPBROADCASTQ   itemLayout_classBits(R10), Y6
	VPBROADCASTQ   itemLayout_prefixBits(R10), Y7
	VPBROADCASTQ   itemLayout_keyMask(R10), Y8
	MOVL           $64, AX
	SPLAT_WORD(X12, Y12)
	VPSUBQ         Y7, Y12, Y13                // from a window to its prefix
	VPSUBQ         Y5, Y12, Y12                // and to its first symbol
	MOVL           $7, AX
	SPLAT_WORD(X14, Y14)
	VBROADCASTI128 swap<>(SB), Y15

loop:
	FOUR_ITEMS(0)
	FOUR_ITEMS(4)
	NEXT_EIGHT
	VZEROUPPER
	RET

// WINDOWS loads into to the 512 bits at the byte from and the shift.
#define WINDOWS(from, shift, to) \
	VMOVDQU64 (from)(AX*1), to  \
	VMOVDQU64 8(from)(AX*1), Z4 \
	VPSHUFB   Z0, to, to        \
	VPSHUFB   Z0, Z4, Z4        \
	VPSHLDVQ  shift, Z4, to

// func matchAVX512(text []byte, x, y, most uint64) uint64
TEXT ·matchAVX512(SB), NOSPLIT, $0-56
	MOVQ x+24(FP), SI
	MOVQ y+32(FP), DI
	MOVQ SI, AX
	MOVQ DI, BX
	ANDL $7, AX
	ANDL $7, BX
	VPBROADCASTQ AX, Z1
	VPBROADCASTQ BX, Z2
	VBROADCASTI32X4 swap<>(SB), Z0
	SHRQ $3, SI
	SHRQ $3, DI
	ADDQ text_base+0(FP), SI
	ADDQ text_base+0(FP), DI
	MOVQ most+40(FP), DX
	XORL AX, AX

loop:
	WINDOWS(SI, Z1, Z5)
	WINDOWS(DI, Z2, Z6)
	VPCMPUQ  $4, Z5, Z6, K1
	KORTESTB K1, K1
	JNZ      differ
	ADDQ     $64, AX
	LEAQ     (AX*8), BX
	CMPQ     BX, DX
	JB       loop
	JMP      done

differ:
	VPXORQ        Z5, Z6, Z5
	VPLZCNTQ      Z5, Z5
	VPCOMPRESSQ.Z Z5, K1, Z5
	VMOVQ         X5, BX
	KMOVB         K1, CX
	TZCNTL        CX, CX
	LEAQ          (AX)(CX*8), AX
	LEAQ          (BX)(AX*8), BX

done:
	MOVQ BX, ret+48(FP)
	VZEROUPPER
	RET

// BIT sets BX to the bit at which the key of the suffix in AX begins.
#define BIT \
	SHRXQ R10, AX, BX \
	ADDQ  R8, BX      \
	IMULQ itemLayout_symbolBits(R9), BX

// func loadFullKeysBMI(items []uint64, text []byte, depth int64, l *itemLayout) (last uint64)
TEXT ·loadFullKeysBMI(SB), NOSPLIT, $0-72
	MOVQ items_base+0(FP), SI
	MOVQ items_len+8(FP), DX           // the items left
	MOVQ text_base+24(FP), DI
	MOVQ depth+48(FP), R8
	MOVQ l+56(FP), R9
	MOVQ itemLayout_classBits(R9), R10
	XORL R11, R11

loop:
	CMPQ       DX, $const_ahead
	JLE        load
	MOVQ       (8*const_ahead)(SI), AX
	ANDQ       itemLayout_suffixMask(R9), AX
	BIT
	SHRQ       $3, BX
	PREFETCHT1 (DI)(BX*1)
	PREFETCHT1 7(DI)(BX*1)

load:
	MOVQ    (SI), AX
	ANDQ    itemLayout_suffixMask(R9), AX
	CMPQ    AX, R11
	CMOVQHI AX, R11
	BIT
	MOVL    BX, CX
	ANDL    $7, CX
	SHRQ    $3, BX
	MOVQ    (DI)(BX*1), BX
	BSWAPQ  BX
	SHLXQ   CX, BX, BX
	ANDQ    itemLayout_keyMask(R9), BX
	ORQ     itemLayout_full(R9), AX
	ORQ     BX, AX
	MOVQ    AX, (SI)
	ADDQ    $8, SI
	DECQ    DX
	JNZ     loop
	MOVQ    R11, last+64(FP)
	RET
