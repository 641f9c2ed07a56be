package index

import (
	"math/bits"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// inWindow answers s from its line, as longestPortable does.
func (v *View) inWindow(s Span) (starts uint64, length int) {
	if s.Len() > reach+1 {
		return 0, notInWindow
	}
	x := uint64(s.Start)
	l, offset, last := v.line(uint(x/linePositions)), uint(x%linePositions), uint(s.Len()-1)
	if kernels >= tier.AVX2 {
		return longestVector(l, offset, last)
	}
	return longestPortable(l, offset, last)
}

// windowSpan returns the LLR that starts at a bit of the window of position x.
func windowSpan(x int64, bit, length int) Span {
	start := x - reach + int64(bit)
	return Span{start, start + int64(length)}
}

// Longest returns the leftmost longest repeat that covers s, or an empty Span
// if there is none, in constant time. s must not be empty. It is QueryOneRMQ of
// the paper's Algorithm 6.
func (v *View) Longest(s Span) Span {
	starts, length := v.inWindow(s)
	if length == notInWindow {
		return v.long.longest(s)
	}
	return windowSpan(s.Start, bits.TrailingZeros64(starts), length)
}

// AllLongest appends every longest repeat that covers s to dst, in ascending
// order and constant time each. s must not be empty. It is QueryAllRMQ of the
// paper's Algorithm 6.
func (v *View) AllLongest(dst []Span, s Span) []Span {
	starts, length := v.inWindow(s)
	if length != notInWindow {
		for ; starts != 0; starts &= starts - 1 {
			dst = append(dst, windowSpan(s.Start, bits.TrailingZeros64(starts), length))
		}
		return dst
	}
	first, past := v.long.candidates(s)
	r := v.long.byLength.max(first, past)
	for ok := r.Len() > 0; ok; r, ok = v.long.byLength.nextTie(r, past) {
		dst = append(dst, r.Span)
	}
	return dst
}

// LongestIn is Longest for a span counted from the start of record, which must
// hold it. The answer is counted likewise, and is the zero Span if there is none.
func (v *View) LongestIn(record, s Span) Span { return leftmost(v, record, s) }

func leftmostPortable(v *View, record, s Span) Span {
	if s.Len() <= reach+1 {
		x := uint64(record.Start + s.Start)
		start, length := firstLongestPortable(v.line(uint(x/linePositions)), uint(x%linePositions), uint(s.Len()-1))
		if length != notInWindow {
			return v.localOrNone(record, windowSpan(int64(x), start, length))
		}
	}
	return leftmostLong(v, record, s)
}

func leftmostLong(v *View, record, s Span) Span {
	return v.localOrNone(record, v.long.longest(s.plus(record.Start)))
}

func (v *View) localOrNone(record, hit Span) Span {
	if hit.Len() == 0 {
		return Span{}
	}
	return v.Local(record, hit)
}

// Local returns an answer counted from the start of record. It is damage if
// the record does not hold it.
func (v *View) Local(record, answer Span) Span {
	if !record.holds(answer) {
		v.lines.damaged("an answer crosses the end of its record")
	}
	return answer.plus(-record.Start)
}
