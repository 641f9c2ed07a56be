package baseline

import "github.com/lrindex/lrindex/index"

// Walk is the sequential method of Tian and Xu. It keeps the length of every
// position's LLR, and a query walks left for as long as those cover it.
type Walk []int32

// NewWalk derives the LLR lengths of n positions.
func NewWalk(llrc []LLR, n int) Walk {
	lengths := make(Walk, n)
	var end int32
	for p := range int32(n) {
		if len(llrc) > 0 && llrc[0].Start == p {
			end, llrc = llrc[0].End, llrc[1:]
		}
		lengths[p] = max(0, end-p)
	}
	return lengths
}

// Longest returns the leftmost longest repeat that covers p, in time
// proportional to its length.
func (w Walk) Longest(p int64) index.Span {
	var start, longest int64
	for i := p; i >= 0 && i+int64(w[i]) > p; i-- {
		if length := int64(w[i]); length >= longest {
			start, longest = i, length
		}
	}
	return index.Span{Start: start, End: start + longest}
}

// AllLongest appends every longest repeat that covers p, by a second walk.
func (w Walk) AllLongest(dst []index.Span, p int64) []index.Span {
	first := w.Longest(p)
	if first.Len() == 0 {
		return dst
	}
	for i := first.Start; i <= p; i++ {
		if int64(w[i]) == first.Len() {
			dst = append(dst, index.Span{Start: i, End: i + first.Len()})
		}
	}
	return dst
}
