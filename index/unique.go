package index

import "math/bits"

// A substring is unique if it lies in a segment and in no useful LLR. So the
// shortest that cover an interval are the interval itself, if it has no
// candidates, or else those among these that are shortest:
//
//   - the interval, extended left to just before the first candidate's start;
//   - between each two neighbouring candidates, their overlap and one position
//     more on each side, which is a minimal unique substring;
//   - the interval, extended right to just after the last candidate's end.
//
// Any of these that a window cannot see is longer than windowUnique. If it sees
// none that short, all overlaps are long, so every candidate is in the long
// table, and an RMQ there finds the least overlap.
const windowUnique = MinLongLength + 1

// shortest is the shortest unique substrings that cover an interval from x.
type shortest struct {
	length int64 // never, if there are none

	// Where they start, from left to right.
	left    Span    // the extension to the left, if it is one of them
	overlap longRow // the first overlap in the long table
	tied    bool    // whether that overlap is one of them
	past    int64   // the row after the last overlap
	starts  uint64  // those seen in a window: bit i is position x-reach-1+i
	atX     bool    // whether one starts at x: the interval, or its extension to the right
}

// never is beyond every position and length.
const never = 1 << 62

// ShortestUnique returns the leftmost shortest unique substring that covers s,
// or an empty Span if there is none, in constant time. s must not be empty.
func (v *View) ShortestUnique(s Span) Span {
	if m := v.meta.MinLength; s.Len() < m {
		var first Span
		if v.uniqueMmers(s, func(start int64) bool { first = Span{start, start + m}; return false }) {
			return first
		}
	}
	var all shortest
	segment := v.findShortest(&all, s)
	return v.nextShortest(&all, s.Start, segment)
}

// AllShortestUnique appends every shortest unique substring that covers s to
// dst, in ascending order and constant time each. s must not be empty.
func (v *View) AllShortestUnique(dst []Span, s Span) []Span {
	if m := v.meta.MinLength; s.Len() < m {
		if v.uniqueMmers(s, func(start int64) bool { dst = append(dst, Span{start, start + m}); return true }) {
			return dst
		}
	}
	var all shortest
	segment := v.findShortest(&all, s)
	for {
		answer := v.nextShortest(&all, s.Start, segment)
		if answer.Len() == 0 {
			return dst
		}
		dst = append(dst, answer)
	}
}

// findShortest fills in all, which is zero, and returns the segment of s.
func (v *View) findShortest(all *shortest, s Span) (segment Span) {
	if segment = v.NextSegment(s.Start); !segment.holds(s) {
		return segment
	}
	if s.Len() <= reach+1 {
		w := v.window(s)
		if all.inWindow(w, s, segment); all.length <= windowUnique || w.whole() {
			return segment
		}
		*all = shortest{}
	}
	all.inLongTable(&v.long, s, segment)
	return segment
}

// inWindow finds the shortest of those that w can see.
func (all *shortest) inWindow(w lineWindow, s, segment Span) {
	if w.count <= 0 {
		all.length, all.atX = s.Len(), true
		return
	}
	// An overlap runs from a candidate's start to the last position of the
	// candidate before. So drop the starts that are not those of candidates, and
	// the lasts whose next candidate starts too early to be seen. Once the first
	// candidate's start is taken out too, the k-th marks that remain pair up.
	starts, lasts := w.starts, w.lasts
	seenStarts, seenLasts := bits.OnesCount64(starts), bits.OnesCount64(lasts)
	for range seenStarts - w.count {
		starts &= starts - 1
	}
	for range min(w.count-1-seenStarts, seenLasts) {
		lasts &= lasts - 1
	}

	length, best := int64(never), uint64(0)
	if seenStarts >= w.count {
		if start := s.Start - reach - 1 + int64(bits.TrailingZeros64(starts)); start >= segment.Start {
			length, best = s.End-start, starts&-starts
		}
		starts &= starts - 1
	}
	for ; starts != 0 && lasts != 0; starts, lasts = starts&(starts-1), lasts&(lasts-1) {
		n := int64(bits.TrailingZeros64(lasts) - bits.TrailingZeros64(starts) + reach + 3)
		if n < length {
			best = 0
		}
		if n <= length {
			best |= starts & -starts
		}
		length = min(length, n)
	}
	all.length, all.starts = length, best
	if seenLasts >= w.count {
		all.extendRight(s, s.Start+int64(bits.TrailingZeros64(lasts))+1, segment)
	}
}

// inLongTable finds the shortest, given that every candidate is long.
func (all *shortest) inLongTable(long *longTable, s, segment Span) {
	first, past := long.candidates(s)
	if first >= past {
		all.length, all.atX = s.Len(), true
		return
	}
	all.length = never
	if left := (Span{long.at(first).Start - 1, s.End}); left.Start >= segment.Start {
		all.length, all.left = left.Len(), left
	}
	if all.past = past - 1; first < all.past {
		all.overlap = long.byGap.max(first, all.past)
		n := 2 - all.overlap.Len() // Len is the overlap, negated.
		if n < all.length {
			all.length, all.left = n, Span{}
		}
		all.tied = n == all.length
	}
	all.extendRight(s, long.at(past-1).End, segment)
}

// extendRight considers the extension of s past the last candidate's end.
func (all *shortest) extendRight(s Span, end int64, segment Span) {
	if n := end + 1 - s.Start; end < segment.End && n <= all.length {
		if n < all.length {
			*all = shortest{length: n}
		}
		all.atX = true
	}
}

// nextShortest takes the leftmost out of all, or returns the zero Span.
func (v *View) nextShortest(all *shortest, x int64, segment Span) Span {
	var start int64
	switch {
	case all.left != Span{}:
		start, all.left = all.left.Start, Span{}
	case all.tied:
		start = all.overlap.End - 1 // a gap runs from an end to the next start
		all.overlap, all.tied = v.long.byGap.nextTie(all.overlap, all.past)
	case all.starts != 0:
		start = x - reach - 1 + int64(bits.TrailingZeros64(all.starts))
		all.starts &= all.starts - 1
	case all.atX:
		start, all.atX = x, false
	default:
		return Span{}
	}
	answer := Span{start, start + all.length}
	if !segment.holds(answer) {
		v.lines.damaged("a useful LLR holds a break")
	}
	return answer
}
