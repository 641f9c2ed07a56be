package index

// A Span is the positions from Start up to, but not including, End.
type Span struct {
	Start int64 // the first position, counted from 0
	End   int64 // the position after the last
}

// Len returns the number of positions in s.
func (s Span) Len() int64 { return s.End - s.Start }

// holds reports whether inner is not empty and lies inside s.
func (s Span) holds(inner Span) bool {
	return s.Start <= inner.Start && inner.Start < inner.End && inner.End <= s.End
}

// plus returns s moved right by offset.
func (s Span) plus(offset int64) Span { return Span{s.Start + offset, s.End + offset} }

// isLess is 1 if position a is before b, and otherwise 0. It is for loops in
// which no processor could predict a branch on that.
func isLess(a, b int64) int64 { return int64(uint64(a-b) >> 63) }
