package bucket

import (
	"encoding/binary"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/index"
)

// windowBits is how many bits of a window are text, at the least.
const windowBits = 57

// window returns the packed text from a bit on, in the top bits of a word.
func window(packed []byte, bit uint64) uint64 {
	at := bit >> 3
	return binary.BigEndian.Uint64(packed[at:at+8]) << (bit & 7)
}

// A text is a corpus that finds the break after any position quickly.
type text struct {
	corpus.Corpus

	// directory[p>>shift] is the first segment that ends after p>>shift<<shift.
	directory []int
	shift     uint
}

// directoryShift gives the directory a few entries for each segment, so that a
// genome's is in the L1 cache, and most entries have one segment.
func directoryShift(c *corpus.Corpus) uint {
	n := int64(len(c.Segments))
	return uint(bits.Len64(uint64(c.Len / max(2*n, min(16*n, 1<<14)))))
}

func newText(c *corpus.Corpus) *text {
	t := &text{Corpus: *c, shift: directoryShift(c)}
	t.directory = make([]int, c.Len>>t.shift+2)
	segment := 0
	for i := range t.directory {
		for segment < len(c.Segments) && c.Segments[segment].End <= int64(i)<<t.shift {
			segment++
		}
		t.directory[i] = segment
	}
	return t
}

// at returns the symbols from position p on.
func (t *text) at(p int64) uint64 { return window(t.Packed, uint64(p)*uint64(t.Bits)) }

// symbol returns the symbol at position p.
func (t *text) symbol(p int64) uint64 { return t.at(p) >> (-t.Bits & 63) }

// segmentAt returns the number of the first segment that ends after p.
func (t *text) segmentAt(p int64) int {
	block := p >> (t.shift & 63)
	lo, hi := t.directory[block], t.directory[block+1]
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); t.Segments[mid].End <= p {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// room returns how many symbols the suffix at p has before a break.
func (t *text) room(p int64) int64 { return t.Segments[t.segmentAt(p)].End - p }

// segmentsIn returns the segments that overlap s, which is not empty.
func (t *text) segmentsIn(s index.Span) []index.Span {
	from, to := t.segmentAt(s.Start), t.segmentAt(s.End-1)
	if to < len(t.Segments) && t.Segments[to].Start < s.End {
		to++
	}
	return t.Segments[from:to]
}

// stripes cuts the text into at most n spans with equal numbers of symbols.
func (t *text) stripes(n int) []index.Span {
	var total int64
	for _, segment := range t.Segments {
		total += segment.Len()
	}
	share := (total + int64(n) - 1) / int64(n)
	var stripes []index.Span
	from, left := t.Segments[0].Start, share
	for _, segment := range t.Segments {
		for segment.Len() > left {
			segment.Start += left
			stripes = append(stripes, index.Span{Start: from, End: segment.Start})
			from, left = segment.Start, share
		}
		left -= segment.Len()
	}
	return append(stripes, index.Span{Start: from, End: t.Segments[len(t.Segments)-1].End})
}
