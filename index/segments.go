package index

import "context"

// The segments table lists the maximal spans that hold no break.
const (
	tagSegments      = "SEGS"
	tagSegmentStarts = "SEGD"
	spanColumns      = 2
)

func segmentParts(t *Text, dims dimensions) []Part {
	count := int64(len(t.Segments))
	segments := eachRow(count, spanColumns, func(dst []int64, i int64) {
		dst[0], dst[1] = t.Segments[i].Start, t.Segments[i].End
	})
	starts := directoryOf(dims, count, func(i int64) int64 { return t.Segments[i].Start })
	return []Part{segments.part(tagSegments, dims), starts.part(tagSegmentStarts, dims)}
}

// NextSegment returns the segment around position x or, if x is a break, the
// next one; the zero Span if there is none. It takes constant time.
func (v *View) NextSegment(x int64) Span {
	i := v.segmentStarts.below(x + 1)
	if i > 0 {
		if s := v.segment(i - 1); s.Start <= x && x < s.End {
			return s
		}
	}
	if i == v.segments.count {
		return Span{}
	}
	s := v.segment(i)
	if s.Start <= x {
		v.segments.damaged("its segments are out of order")
	}
	return s
}

func (v *View) segment(i int64) Span {
	s := v.segments.read(i, 1).span(0)
	if s.Start >= s.End || s.End >= v.meta.length {
		v.segments.damaged("a segment is empty or outside the text")
	}
	return s
}

func (v *View) verifySegments(ctx context.Context) {
	symbols, previous := int64(0), int64(-1)
	for i := range v.segments.count {
		if i%rowBatch == 0 && ctx.Err() != nil {
			return
		}
		s := v.segment(i)
		if s.Start <= previous {
			v.segments.damaged("its segments are out of order")
		}
		if record := v.Record(v.recordStarts.below(s.Start+1) - 1); !record.holds(s) {
			v.segments.damaged("a segment crosses the end of a record")
		}
		symbols, previous = symbols+s.Len(), s.End
	}
	if symbols != v.meta.Positions-v.meta.Breaks || v.meta.Alphabet == Bytes && v.meta.Breaks > 0 {
		v.segments.damaged("it leaves the wrong number of breaks")
	}
	v.segmentStarts.verify(ctx, v.meta.dimensions)
}
