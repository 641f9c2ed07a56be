package plot

import (
	"math"

	"github.com/lrindex/lrindex/reader"
)

// A column sums up the positions that share a pixel.
type column struct {
	span    reader.Span // on the axis
	symbols int64       // positions that are not breaks
	median  float64     // of the longest repeat over each position that has one
	longest piece       // the longest repeat over any
}

// A profile is a span of the axis in columns, filled from left to right.
type profile struct {
	columns  []column
	runs     cursor
	segments cursor
	lengths  histogram // of the column that runs is in
}

func newProfile(span reader.Span, most int64) *profile {
	n := max(min(most, span.Len()), 1)
	p := &profile{columns: make([]column, n)}
	for i := range n {
		p.columns[i].span = reader.Span{Start: span.Start + i*span.Len()/n, End: span.Start + (i+1)*span.Len()/n}
	}
	p.runs.columns, p.segments.columns = p.columns, p.columns
	return p
}

// add takes the next piece.
func (p *profile) add(part piece) error {
	for segment, err := range part.record.Segments(part.span) {
		if err != nil {
			return err
		}
		start, end := max(segment.Start, part.span.Start)+part.offset, min(segment.End, part.span.End)+part.offset
		for start < end {
			c, n := p.segments.take(start, end)
			c.symbols, start = c.symbols+n, start+n
		}
	}
	for run, err := range part.record.Sweep(part.span, 1) {
		if err != nil {
			return err
		}
		for start, end := run.Start+part.offset, run.End+part.offset; start < end && run.Answer.Len() > 0; {
			if start >= p.runs.columns[0].span.End {
				p.closeColumn()
			}
			c, n := p.runs.take(start, end)
			if run.Answer.Len() > c.longest.span.Len() {
				c.longest = piece{part.record, run.Answer, part.offset}
			}
			p.lengths.add(run.Answer.Len(), n)
			start += n
		}
	}
	return nil
}

// closeColumn completes the column being filled. Call it after the last piece.
func (p *profile) closeColumn() {
	if p.lengths.total > 0 {
		p.runs.columns[0].median = p.lengths.median()
		p.lengths = histogram{}
	}
}

// A cursor is the columns from the current one on.
type cursor struct{ columns []column }

// take moves to the column of start, and returns it and how many of the
// positions up to end it holds.
func (c *cursor) take(start, end int64) (*column, int64) {
	for len(c.columns) > 1 && start >= c.columns[0].span.End {
		c.columns = c.columns[1:]
	}
	if len(c.columns) > 1 {
		end = min(end, c.columns[0].span.End)
	}
	return &c.columns[0], end - start
}

// A histogram counts lengths by their exponent and first four bits after it:
// exactly up to 32, and to within a pixel or two beyond.
type histogram struct {
	counts [41 << 4]int64
	total  int64
}

const (
	droppedBits = 52 - 4
	floatOne    = 1023 << 52
)

func (h *histogram) add(length, positions int64) {
	h.counts[(math.Float64bits(float64(length))-floatOne)>>droppedBits] += positions
	h.total += positions
}

func (h *histogram) median() float64 {
	var class uint64
	for seen := h.counts[0]; 2*seen < h.total; seen += h.counts[class] {
		class++
	}
	return math.Float64frombits(class<<droppedBits + floatOne)
}
