package reader

import "github.com/lrindex/lrindex/index"

// Longest returns the longest repeat that covers the positions from start up
// to end: the leftmost if several tie, and the zero Span if there is none. It
// takes constant time and allocates nothing.
func (r *Record) Longest(start, end int64) (Span, error) {
	out := r.guarded(start, end, nil)
	return out.hit, out.err
}

// AllLongest appends to dst every longest repeat that covers the positions
// from start up to end, in ascending order. Each takes constant time.
func (r *Record) AllLongest(dst []Span, start, end int64) ([]Span, error) {
	return r.appendAll(dst, start, end, (*index.View).AllLongest)
}

// appendAll runs a query that appends its answers in the index's positions.
func (r *Record) appendAll(dst []Span, start, end int64, query func(*index.View, []Span, Span) []Span) ([]Span, error) {
	r.index.lines.Prefetch(r.span.Start + start)
	if err := r.checkInterval(start, end); err != nil {
		return dst, err
	}
	hits := dst
	err := r.index.read(func(v *index.View) {
		hits = query(v, dst, r.global(Span{Start: start, End: end}))
		for i := len(dst); i < len(hits); i++ {
			hits[i] = v.Local(r.span, hits[i])
		}
	})
	if err != nil {
		return dst, err
	}
	return hits, nil
}
