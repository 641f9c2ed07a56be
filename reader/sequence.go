package reader

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// Sequence appends to dst the letters from start up to end. DNA and protein
// come in upper case, with each break as N and X. A lean index gives
// [ErrLeftOut].
func (r *Record) Sequence(dst []byte, start, end int64) ([]byte, error) {
	if err := r.index.needFull("the sequence"); err != nil {
		return dst, err
	}
	if err := r.checkWithin(Span{Start: start, End: end}); err != nil {
		return dst, err
	}
	if end-start > int64(math.MaxInt-len(dst)) {
		return dst, fmt.Errorf("%w: %d letters do not fit in a slice", ErrOutOfRange, end-start)
	}
	n := int(end - start)
	letters := slices.Grow(dst, n)[:len(dst)+n]
	if err := r.index.read(func(v *index.View) { v.Sequence(letters[len(dst):], r.span.Start+start) }); err != nil {
		return dst, err
	}
	return letters, nil
}

// Segments yields the maximal spans without a break that overlap within, whole
// and in ascending order. A lean index has them too.
func (r *Record) Segments(within Span) iter.Seq2[Span, error] {
	return items(func() cursor[Span] { return r.segments(within) })
}

func (r *Record) segments(within Span) cursor[Span] {
	if err := r.checkWithin(within); err != nil {
		return cursor[Span]{err: err}
	}
	return cursor[Span]{index: r.index, source: &segmentSource{record: r.span, rest: r.global(within)}}
}

type segmentSource struct {
	record, rest Span
	chunk        [16]Span
}

func (s *segmentSource) Next(v *index.View) []Span {
	segments := s.chunk[:0]
	for s.rest.Len() > 0 && len(segments) < len(s.chunk) {
		next := v.NextSegment(s.rest.Start)
		if next == (Span{}) || next.Start >= s.rest.End {
			break
		}
		segments, s.rest.Start = append(segments, v.Local(s.record, next)), next.End
	}
	return segments
}
