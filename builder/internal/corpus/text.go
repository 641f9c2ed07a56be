package corpus

import (
	"math/bits"

	"github.com/lrindex/lrindex/index"
)

// A Text is a corpus that finds the break after any position quickly.
type Text struct {
	Corpus

	directory []block // position p is in directory[p>>shift]
	shift     uint
}

// A block names the first segment that ends after the block's start, and has the
// ends of that segment and the next.
type block struct {
	segment int
	ends    [2]int64
}

// directoryShift gives the directory about a block for each segment, and a few if
// that still fits the cache, so that few blocks have more than two segments.
func directoryShift(c *Corpus) uint {
	n := int64(len(c.Segments))
	return uint(bits.Len64(uint64(c.Len / max(n, min(16*n, 1<<13)))))
}

// TextMemory returns the bytes that NewText takes.
func TextMemory(c *Corpus) int64 { return 24 * (c.Len>>directoryShift(c) + 2) }

// NewText returns the text of c, which must have a segment.
func NewText(c *Corpus) *Text {
	t := &Text{Corpus: *c, shift: directoryShift(c)}
	t.directory = make([]block, c.Len>>t.shift+2)
	segment := 0
	for i := range t.directory {
		for segment < len(c.Segments) && c.Segments[segment].End <= int64(i)<<t.shift {
			segment++
		}
		t.directory[i].segment = segment
		for j, s := range c.Segments[segment:min(segment+2, len(c.Segments))] {
			t.directory[i].ends[j] = s.End
		}
	}
	return t
}

// Room returns how many symbols the suffix at p has before a break. The position
// p must be in a segment.
func (t *Text) Room(p int64) int64 {
	if room := t.RoomAtLeast(p); room > 0 {
		return room
	}
	return t.Segments[t.segmentAt(p)].End - p
}

// RoomAtLeast returns Room, or for a few positions a number below 1. It has no
// branch, and is small enough to be inlined.
func (t *Text) RoomAtLeast(p int64) int64 {
	ends := &t.directory[p>>(t.shift&63)].ends
	return ends[uint64(ends[0]-1-p)>>63] - p
}

// Segment returns the segment that holds position p.
func (t *Text) Segment(p int64) index.Span {
	b := &t.directory[p>>(t.shift&63)]
	if s := t.Segments[b.segment+int(uint64(b.ends[0]-1-p)>>63)]; p < s.End {
		return s
	}
	return t.Segments[t.segmentAt(p)]
}

// segmentAt returns the number of the first segment that ends after p.
func (t *Text) segmentAt(p int64) int {
	i := p >> (t.shift & 63)
	lo, hi := t.directory[i].segment, t.directory[i+1].segment
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); t.Segments[mid].End <= p {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// SegmentsIn returns the segments that overlap s, which is not empty.
func (t *Text) SegmentsIn(s index.Span) []index.Span {
	from, to := t.segmentAt(s.Start), t.segmentAt(s.End-1)
	if to < len(t.Segments) && t.Segments[to].Start < s.End {
		to++
	}
	return t.Segments[from:to]
}
