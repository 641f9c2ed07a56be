package locate

import (
	"encoding/binary"
	"math/bits"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// Each kernel has a portable form, and twins in assembly that check no bounds.
// The functions that choose between them check for them. Where AVX-512 would be
// no faster, that tier runs the AVX2 twin.

// kernels is the tier in use. Tests lower it.
var kernels = tier.Best

// markOthers sets a bit of dst for each code of packed that is not code. It may
// write one word past the end of dst.
func markOthers(dst []uint64, packed []byte, bits int, code byte) {
	_ = packed[8*bits*len(dst)+63]
	switch {
	case kernels == tier.AVX512:
		markOthersAVX512(dst, packed, bits, code, &unpackers[bits])
	case kernels == tier.AVX2 && bits == 2:
		markOthersAVX2(dst, packed, code)
	default:
		markOthersPortable(dst, packed, bits, code)
	}
}

// An unpacker tells the AVX-512 kernel how to give each of 64 codes a byte, the
// last code first: which bytes go into each word, and where its codes start.
type unpacker struct{ bytes, offsets [64]byte }

var unpackers = func() (all [9]unpacker) {
	for bits := 1; bits <= 8; bits++ {
		for i := range 64 {
			all[bits].bytes[i] = byte((7-i/8)*bits + 7 - i%8)
			all[bits].offsets[i] = byte(64 - (8-i%8)*bits)
		}
	}
	return all
}()

// markOthersPortable compares a word of codes at a time, which leaves a flag in
// each field. It then closes the gaps between the flags: first within pairs, then
// within fours, and so on.
func markOthersPortable(dst []uint64, packed []byte, width int, code byte) {
	count := 64 >> bits.Len(uint(width-1)) // the codes in a word: a power of two
	var lows uint64                        // the low bit of each field
	for i := range count {
		lows |= 1 << (i * width)
	}
	var shift [5]uint
	keep := [5]uint64{1<<64 - 1, 1<<64 - 1, 1<<64 - 1, 1<<64 - 1, 1<<64 - 1}
	for i, n := 0, 1; n < count && width > 1; i, n = i+1, 2*n {
		shift[i], keep[i] = uint(n*(width-1)), 0
		for at := 0; at < count; at += 2 * n {
			keep[i] |= (1<<(2*n) - 1) << (at * width)
		}
	}
	want, rest, unused, top := lows*uint64(code), lows<<(width-1)-lows, uint(64-count*width), uint(width-1)
	for i := range dst {
		var marks uint64
		for done := 0; done < 64; done += count {
			x := nonzero(binary.BigEndian.Uint64(packed)>>(unused&63)^want, rest) >> (top & 63) & lows
			x = (x | x>>(shift[0]&63)) & keep[0]
			x = (x | x>>(shift[1]&63)) & keep[1]
			x = (x | x>>(shift[2]&63)) & keep[2]
			x = (x | x>>(shift[3]&63)) & keep[3]
			x = (x | x>>(shift[4]&63)) & keep[4]
			marks, packed = marks<<(count&63)|x, packed[uint(count*width)/8:]
		}
		dst[i] = marks
	}
}

// scanBlocks runs the steps over blocks of starts, until some start has no more
// than the given mismatches. It returns the number of blocks before that one,
// whose starts that passed are then in passed.
func scanBlocks(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, mismatches int) int {
	switch start := &counterStarts[mismatches]; {
	case len(steps) <= mismatches:
		for i := range passed {
			passed[i] = 1<<64 - 1
		}
		return 0
	case kernels < tier.AVX2:
		return scanBlocksPortable(passed, bitmaps, blocks, steps, start)
	case kernels == tier.AVX2 && mismatches <= 2:
		return scanBlocks3AVX2(passed, bitmaps, blocks, steps, start)
	case kernels == tier.AVX2:
		return scanBlocks7AVX2(passed, bitmaps, blocks, steps, start)
	case mismatches <= 2:
		return scanBlocks3AVX512(passed, bitmaps, blocks, steps, start)
	default:
		return scanBlocks7AVX512(passed, bitmaps, blocks, steps, start)
	}
}

// counters has a word of each of the scan's counters.
type counters [MaxMismatches + 1]uint64

// counterStarts lets a kernel with a fixed number of counters allow fewer
// mismatches, by starting as if it had seen some. The counters are numbered down
// from the last, which decides.
var counterStarts = func() (starts [MaxMismatches + 1]counters) {
	for mismatches := range starts {
		for i := mismatches + 1; i <= MaxMismatches; i++ {
			starts[mismatches][i] = 1<<64 - 1
		}
	}
	return starts
}()

func scanBlocksPortable(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	threeSuffice := start[3] != 0
	for block := range blocks {
		var some uint64
		for i := range passed {
			if words := bitmaps[block*blockWords+i:]; threeSuffice {
				passed[i] = scanWord3(words, steps, start)
			} else {
				passed[i] = scanWord7(words, steps, start)
			}
			some |= passed[i]
		}
		if some != 0 {
			return block
		}
	}
	return blocks
}

// differing returns the starts of the first word at which a step mismatches.
func (s step) differing(words []uint64) uint64 {
	return words[s.word+1]>>1>>(^s.shift&63) | words[s.word]<<(s.shift&63)
}

func scanWord3(words []uint64, steps []step, start *counters) (passed uint64) {
	c0, c1, c2 := start[0], start[1], start[2]
	for _, s := range steps {
		d := s.differing(words)
		c0, c1, c2 = c0|c1&d, c1|c2&d, c2|d
	}
	return ^c0
}

func scanWord7(words []uint64, steps []step, start *counters) (passed uint64) {
	c0, c1, c2, c3, c4, c5, c6 := start[0], start[1], start[2], start[3], start[4], start[5], start[6]
	for _, s := range steps {
		d := s.differing(words)
		c0, c1, c2, c3, c4, c5, c6 = c0|c1&d, c1|c2&d, c2|c3&d, c3|c4&d, c4|c5&d, c5|c6&d, c6|d
	}
	return ^c0
}

// laneLists has the members of each set of a vector's eight lanes. With it, AVX2
// lists the lanes that pass a test.
type laneLists [1 << 8][8]uint16

var passingLanes = func() (lists laneLists) {
	for set := range lists {
		for n, rest := 0, uint(set); rest != 0; n, rest = n+1, rest&(rest-1) {
			lists[set][n] = uint16(bits.TrailingZeros(rest))
		}
	}
	return lists
}()

// oneIf compiles to no branch.
func oneIf(condition bool) uint {
	if condition {
		return 1
	}
	return 0
}
