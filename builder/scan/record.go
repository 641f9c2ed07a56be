package scan

import (
	"fmt"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// A Record is one named sequence of the inputs.
type Record struct {
	index  *Index
	name   string
	number int
	span   Span // in the whole text
}

// Name returns the record's name.
func (r *Record) Name() string { return r.name }

// Number returns the record's place in the input, counted from 0.
func (r *Record) Number() int { return r.number }

// Len returns the record's number of positions, breaks included.
func (r *Record) Len() int64 { return r.span.Len() }

// Longest returns the longest repeat that covers the positions from start up to
// end: the leftmost if several tie, and the zero Span if there is none.
func (r *Record) Longest(start, end int64) (hit Span, err error) {
	err = r.query(start, end, 1, func(query Span) {
		if found := r.index.finder.Longest(query); found.Len() > 0 {
			hit = shift(found, -r.span.Start)
		}
	})
	return hit, err
}

// AllLongest appends to dst every longest repeat that covers the positions from
// start up to end, in ascending order.
func (r *Record) AllLongest(dst []Span, start, end int64) ([]Span, error) {
	first := len(dst)
	err := r.query(start, end, 1, func(query Span) { dst = r.index.finder.AllLongest(dst, query) })
	for i := first; i < len(dst); i++ {
		dst[i] = shift(dst[i], -r.span.Start)
	}
	return dst, err
}

// Sequence appends to dst the letters from start up to end. DNA and protein are
// in upper case, with N or X for each break.
func (r *Record) Sequence(dst []byte, start, end int64) ([]byte, error) {
	err := r.query(start, end, 0, func(s Span) {
		dst = slices.Grow(dst, int(s.Len()))
		t, c := &r.index.in.Text, r.index.in.Corpus
		gap := byte('X')
		if t.Alphabet == index.DNA {
			gap = 'N'
		}
		next := c.SegmentsFrom(s.Start)
		for p := s.Start; p < s.End; p++ {
			if len(next) > 0 && p == next[0].End {
				next = next[1:]
			}
			if len(next) > 0 && p >= next[0].Start {
				dst = append(dst, t.Letters[c.Symbol(p)])
			} else {
				dst = append(dst, gap)
			}
		}
	})
	return dst, err
}

// query calls do with a span of the record, of at least the length given, in
// the positions of the whole text. It holds off Close meanwhile.
func (r *Record) query(start, end, least int64, do func(Span)) error {
	switch {
	case start < 0 || start > r.Len() || end > r.Len():
		return fmt.Errorf("%w: [%d, %d) is not inside record %q of length %d", ErrOutOfRange, start, end, r.name, r.Len())
	case end < start+least:
		return fmt.Errorf("%w: [%d, %d) does not end after it starts", ErrOutOfRange, start, end)
	}
	r.index.mu.RLock()
	defer r.index.mu.RUnlock()
	if r.index.finder == nil {
		return ErrClosed
	}
	do(shift(Span{Start: start, End: end}, r.span.Start))
	return nil
}

func shift(s Span, by int64) Span { return Span{Start: s.Start + by, End: s.End + by} }
