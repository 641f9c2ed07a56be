package index

import "math/bits"

// With mismatches or in a comparison, a substring is unique only if it has the least
// length M, Summary.MinLength, or more. That matters to an interval shorter
// than M. Its answers are the M-mers that cover it and lie in its segment and
// in no useful LLR. If there are none, no shorter substring lies in no useful
// LLR either, so the rules of unique.go give the answers.
//
// An M-mer is named here by its start. A candidate holds the M-mers from its
// own start up to its stop, which is its end less M, plus one. No LLR is
// shorter than M, so each holds at least one, and the unique ones lie before
// the first candidate's start, from each stop to the next start, and from the
// last stop on.

// uniqueMmers passes yield the start of each unique M-mer that covers s, in
// order, until it returns false. s must be shorter than M. It reports whether
// these are all the answers, which otherwise are longer.
func (v *View) uniqueMmers(s Span, yield func(start int64) bool) (answered bool) {
	m, segment := v.meta.MinLength, v.NextSegment(s.Start)
	if !segment.holds(s) || segment.Len() < m {
		return true
	}
	covering := Span{max(s.End-m, segment.Start), min(s.Start, segment.End-m) + 1}
	if m > reach+1 {
		search := mmerSearch{long: &v.long, m: m}
		search.around(s, covering, yield)
		return search.found
	}
	origin := s.Start - reach // of the bits of a window's starts
	unique := ^v.window(s).heldMmers(uint(m), uint(s.End-m-origin))
	unique &= 1<<(covering.End-origin) - 1<<(covering.Start-origin)
	for rest := unique; rest != 0 && yield(origin+int64(bits.TrailingZeros64(rest))); {
		rest &= rest - 1
	}
	return unique != 0
}

// heldMmers marks the M-mers that lie in a candidate, with the bits of w.starts.
// first is the bit of the first M-mer that covers the interval; those below it
// mean nothing.
func (w lineWindow) heldMmers(m, first uint) (held uint64) {
	starts, stops := w.starts>>first<<first, w.lasts<<(reach+2-m)

	// Subtracting a start's bit from its stop's sets the bits between them. A
	// stop beyond the window is 0, which sets all the bits from the start up.
	for range w.count - bits.OnesCount64(starts) { // those that start earlier
		held, stops = stops&-stops-1, stops&(stops-1)
	}
	for ; starts != 0; starts, stops = starts&(starts-1), stops&(stops-1) {
		held |= stops&-stops - starts&-starts
	}
	return held
}

// An mmerSearch finds unique M-mers when M is more than a window shows, and so
// every LLR is in the long table. Its methods return false once yield has.
type mmerSearch struct {
	long  *longTable
	m     int64
	found bool
}

// around yields the unique M-mers among covering, which are those that cover s.
func (q *mmerSearch) around(s, covering Span, yield func(int64) bool) bool {
	first, past := q.long.candidates(s)
	if first >= past {
		return q.each(covering, yield)
	}
	inside := Span{
		max(q.long.at(first).Start, covering.Start),
		min(q.long.at(past-1).End-q.m+1, covering.End),
	}
	if inside.Len() <= 0 {
		q.long.damaged("its rows are out of order")
	}
	return q.each(Span{covering.Start, inside.Start}, yield) &&
		q.between(first, past-1, inside, never, yield) &&
		q.each(Span{inside.End, covering.End}, yield)
}

// between yields the unique M-mers between each row from first up to past and
// the next row. They lie in within, and no such stretch has more than most.
//
// Each RMQ finds a stretch of answers or ends a call, so an answer takes
// constant time. The RMQ picks the leftmost of the widest stretches, so those
// to its left are narrower: as all of them together have fewer than M starts,
// the first answer is at most √(2M) calls deep.
func (q *mmerSearch) between(first, past int64, within Span, most int64, yield func(int64) bool) bool {
	for first < past {
		gap := q.long.byGap.max(first, past)
		stretch := Span{gap.Start - q.m + 1, gap.End}
		if stretch.Len() <= 0 {
			break
		}
		if !within.holds(stretch) || stretch.Len() > most {
			q.long.damaged("its rows are out of order")
		}
		if !q.between(first, gap.row, Span{within.Start, stretch.Start}, stretch.Len()-1, yield) || !q.each(stretch, yield) {
			return false
		}
		first, within.Start = gap.row+1, stretch.End
	}
	return true
}

func (q *mmerSearch) each(starts Span, yield func(int64) bool) bool {
	for start := starts.Start; start < starts.End; start++ {
		if q.found = true; !yield(start) {
			return false
		}
	}
	return true
}
