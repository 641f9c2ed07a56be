package index

import (
	"math/bits"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// Scans and sweeps decode the lines a chunk at a time, into arrays of small
// offsets that their loops can take without a branch for each position.
const (
	chunkLines = 16

	// A sweep looks reach ahead of its chunk, at LLRs that end reach later.
	pairsLines = chunkLines + 2

	// pairsMargin is room for vector loads and stores to overshoot.
	pairsMargin = 128
)

// offsets holds positions less the base of a chunk's first line.
type offsets [pairsLines*linePositions + pairsMargin]int16

// pairs holds the marks of some lines, as offsets from the first line's base.
type pairs struct {
	base          int64
	starts, lasts []int16 // starts[i] belongs with lasts[i], as far as both go
	storage       [2]offsets
}

// decode finds, among others, every useful LLR that is not long and starts by
// position to and ends at from or later. Any starts left over are those of
// long LLRs, or lie after to.
func (p *pairs) decode(v *View, from, to int64) {
	first := from / linePositions
	past := min((to+reach)/linePositions+1, lineCount(v.meta.length))
	data := v.lines.bytes(first*lineSize, (past-first)*lineSize)
	p.base = first * linePositions
	p.starts = p.storage[startBits].list(data[startsAt:], -reach)
	p.lasts = p.storage[lastBits].list(data[lastsAt:], 0)

	// The starts are listed from reach positions before the lasts are. Drop the
	// lasts of LLRs that start before that, or else the starts of those that end
	// before the base.
	before := v.lineTally(uint(first))
	early := bits.OnesCount64((*line)(data).word64(startsAt) &^ (1 << reach))
	if open := before[startBits] - int64(early) - before[lastBits]; open > 0 {
		p.lasts = p.lasts[min(open, int64(len(p.lasts))):]
	} else {
		p.starts = p.starts[min(-open, int64(len(p.starts))):]
	}
}

// list fills dst with the marks of one kind in up to pairsLines lines. data
// begins with the first line's bit vector, whose first bit has the given offset.
func (dst *offsets) list(data []byte, offset int) []int16 {
	switch kernels {
	case tier.AVX512:
		return dst[:listMarksAVX512(dst, data, offset)]
	case tier.AVX2:
		return dst[:listMarksAVX2(dst, data, offset)]
	default:
		return dst[:listMarksPortable(dst, data, offset)]
	}
}

// listMarksPortable takes a byte of marks at a time, with no branch on them. It
// writes eight offsets, and the next byte's go over those that are not marks.
func listMarksPortable(dst *offsets, data []byte, offset int) (n int) {
	const lanes, signs = 0x0001000100010001, 0x8000800080008000
	// The offsets have their sign bits flipped, so that none carries into the next.
	first := uint64(offset+1<<15) * lanes
	for ; len(data) > 0; data = data[min(lineSize, len(data)):] {
		for _, marks := range data[:linePositions/8] { // The next line repeats the rest.
			to, list := (*[8]int16)(dst[n:]), &bitLists[marks]
			a, b := (first+list[0])^signs, (first+list[1])^signs
			to[0], to[1], to[2], to[3] = int16(a), int16(a>>16), int16(a>>32), int16(a>>48)
			to[4], to[5], to[6], to[7] = int16(b), int16(b>>16), int16(b>>32), int16(b>>48)
			n, first = n+int(bitCounts[marks]), first+8*lanes
		}
	}
	return n
}

// bitLists lists the set bits of each byte, in 16-bit lanes, and bitCounts counts
// them: not every CPU has a fast instruction for that.
var bitLists, bitCounts = func() (lists [256][2]uint64, counts [256]uint8) {
	for b := range lists {
		for rest := uint(b); rest != 0; rest &= rest - 1 {
			n := counts[b]
			lists[b][n/4] |= uint64(bits.TrailingZeros(rest)) << (n % 4 * 16)
			counts[b]++
		}
	}
	return lists, counts
}()
