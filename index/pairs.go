package index

import (
	"encoding/binary"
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
	if kernels == tier.AVX512 {
		return dst[:listMarksVector(dst, data, offset)]
	}
	return dst[:listMarksPortable(dst, data, offset)]
}

func listMarksPortable(dst *offsets, data []byte, offset int) (n int) {
	for ; len(data) > 0; data, offset = data[min(lineSize, len(data)):], offset+linePositions {
		// The 160 bits that the next line does not repeat.
		words := [3]uint64{binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:]), uint64(binary.LittleEndian.Uint32(data[16:]))}
		for j, word := range words {
			for ; word != 0; word &= word - 1 {
				dst[n] = int16(offset + 64*j + bits.TrailingZeros64(word))
				n++
			}
		}
	}
	return n
}
