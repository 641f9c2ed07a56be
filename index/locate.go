package index

import (
	"iter"
	"math/bits"
	"slices"
)

// searchChunk is the fewest starts in a chunk of a search.
const searchChunk = 1 << 20

// A Search finds a stretch of the text wherever it occurs, in chunks that can
// be searched at the same time. All of them together take linear time.
type Search struct {
	length  int64     // of the pattern
	starts  int64     // the positions where it fits in the text
	chunk   int64     // no less than length, since a chunk reads that far past its end
	strands []pattern // forward, and then the reverse complement
}

// NewSearch returns a search for the symbols of s, which must lie in a segment.
// It copies them. The index must not be lean.
func (v *View) NewSearch(s Span) *Search {
	search := &Search{length: s.Len(), starts: v.meta.length - s.Len() + 1, chunk: max(searchChunk, s.Len())}
	forward := v.codes(s).clone(s)
	search.strands = append(search.strands, newPattern(forward, s.Len()))
	if v.meta.BothStrands {
		search.strands = append(search.strands, newPattern(forward.reverseComplement(s.Len()), s.Len()))
	}
	return search
}

// Chunks returns the number of chunks.
func (s *Search) Chunks() int64 { return (s.starts + s.chunk - 1) / s.chunk }

// Find replaces the contents of m with the occurrences that start in a chunk.
// It is safe for concurrent use.
func (s *Search) Find(v *View, m *Matches, chunk int64) {
	from := chunk * s.chunk
	to := min(from+s.chunk, s.starts)
	text := v.codes(Span{from, to + s.length - 1})
	for i := range m.strands {
		m.strands[i].reset(from, to)
	}
	for x := from; x < to; {
		segment := v.NextSegment(x)
		if segment.Len() == 0 {
			break
		}
		for i := range s.strands {
			s.strands[i].head.mark(&m.strands[i], text, max(x, segment.Start), min(to, segment.End-s.length+1))
		}
		x = segment.End
	}
	for i := range s.strands {
		s.strands[i].confirm(&m.strands[i], text)
	}
}

// Matches holds the occurrences in one chunk of a Search, in a bit for each
// position and strand.
type Matches struct{ strands [2]positionSet }

// All yields where each occurrence starts, in order, and whether it is the
// reverse complement that does. At one start, the forward strand comes first.
func (m *Matches) All() iter.Seq2[int64, bool] {
	return func(yield func(int64, bool) bool) {
		for i, forward := range m.strands[0].words {
			reverse := m.strands[1].words[i]
			for either := forward | reverse; either != 0; either &= either - 1 {
				start, bit := m.strands[0].lowest(i, either), either&-either
				if forward&bit != 0 && !yield(start, false) || reverse&bit != 0 && !yield(start, true) {
					return
				}
			}
		}
	}
}

// A positionSet has a bit for each position from base on.
type positionSet struct {
	base  int64
	words []uint64
}

func (s *positionSet) reset(from, to int64) {
	n := int((to - from + 63) / 64)
	s.base, s.words = from, slices.Grow(s.words[:0], n)[:n]
	clear(s.words)
}

func (s *positionSet) flip(p int64) { s.words[(p-s.base)>>6] ^= 1 << ((p - s.base) & 63) }

// lowest returns the position of the lowest bit of word, taken as word i.
func (s *positionSet) lowest(i int, word uint64) int64 {
	return s.base + int64(i)*64 + int64(bits.TrailingZeros64(word))
}
