package reader

import "github.com/lrindex/lrindex/index"

// ShortestUnique returns the shortest substring that occurs once and covers the
// positions from start up to end: the leftmost if several tie. It returns the
// zero Span if they hold a break, or if all that lies between the breaks around
// them is a repeat. It takes constant time and allocates nothing.
//
// Only an index of both strands looks for occurrences in the reverse complement.
//
// In an index with mismatches, the answer has no copy within that many, and is
// at least MinLength long; there is none between breaks that are closer than
// that. In a comparison it is also at least MinLength long, and is unique if too
// few backgrounds have it. See [index.Summary].
func (r *Record) ShortestUnique(start, end int64) (Span, error) {
	if err := r.checkInterval(start, end); err != nil {
		return Span{}, err
	}
	return get(r.index, func(v *index.View) Span {
		hit := v.ShortestUnique(r.global(Span{Start: start, End: end}))
		if hit == (Span{}) {
			return hit
		}
		return v.Local(r.span, hit)
	})
}

// AllShortestUnique appends to dst every shortest unique substring that covers
// the positions from start up to end, in ascending order. Each takes constant
// time. In an index with mismatches, as many as MinLength often tie.
func (r *Record) AllShortestUnique(dst []Span, start, end int64) ([]Span, error) {
	return r.appendAll(dst, start, end, (*index.View).AllShortestUnique)
}
