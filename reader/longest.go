package reader

import "github.com/lrindex/lrindex/index"

// Longest returns the longest repeat that covers the positions from start up
// to end: the leftmost if several tie, and the zero Span if there is none. It
// takes constant time and allocates nothing.
func (r *Record) Longest(start, end int64) (_ Span, err error) {
	if start < 0 || start >= end || end > r.Len() {
		return Span{}, r.outOfRange(start, end)
	}
	// This is read, written out: its closures would double the instructions of a
	// query, and so halve the number whose cache misses overlap.
	v := r.index.view.Load()
	guard, ok := r.index.file.Enter()
	if !ok {
		return Span{}, ErrClosed
	}
	open := visit{r.index, guard}
	defer func() {
		if open.index != nil {
			open.abandon(recover(), &err)
		}
	}()
	hit := v.LongestIn(r.span, Span{Start: start, End: end})
	if !open.guard.TryLeave() {
		return Span{}, ErrDamaged
	}
	open.index = nil
	return hit, nil
}

// AllLongest appends to dst every longest repeat that covers the positions
// from start up to end, in ascending order. Each takes constant time.
func (r *Record) AllLongest(dst []Span, start, end int64) ([]Span, error) {
	return r.appendAll(dst, start, end, (*index.View).AllLongest)
}

// appendAll runs a query that appends its answers in the index's positions.
func (r *Record) appendAll(dst []Span, start, end int64, query func(*index.View, []Span, Span) []Span) ([]Span, error) {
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
