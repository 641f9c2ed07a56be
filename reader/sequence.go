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
	if err := r.checkWithin(within); err != nil {
		return failed[Span](err)
	}
	return func(yield func(Span, error) bool) {
		rest := r.global(within)
		var chunk [32]Span
		yieldChunks(r.index, yield, func(v *index.View) []Span {
			segments := chunk[:0]
			for rest.Len() > 0 && len(segments) < len(chunk) {
				s := v.NextSegment(rest.Start)
				if s == (Span{}) || s.Start >= rest.End {
					break
				}
				segments, rest.Start = append(segments, v.Local(r.span, s)), s.End
			}
			return segments
		})
	}
}
