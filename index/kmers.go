package index

import "slices"

// uniqueKmers finds where unique K-mers start, in runs. A K-mer is unique if it
// lies in a segment and in no useful LLR, so only LLRs of K or more matter.
// Where a table lists all of those, the lines are not read at all.
type uniqueKmers struct {
	k        int64
	at, stop int64 // of the starts still to be judged
	segment  Span
	repeated Span // the latest run of starts of repeated K-mers

	row, pastRow int64 // in that table; row is negative until it is first read
	scan         Scan
	pending      []Span // runs of repeated starts from scan, not yet used
	buffer       []Span // that pending lies in
}

// nowhere is a run that no position reaches.
var nowhere = Span{never, never}

// reset starts u on the K-mers of record that overlap within. k is at most the
// record's length.
func (u *uniqueKmers) reset(record, within Span, k int64) {
	u.k, u.row = k, -1
	u.at, u.stop = max(record.Start, within.Start-k+1), min(within.End, record.End-k+1)
	u.segment, u.repeated, u.pending = Span{}, Span{}, nil
	u.scan.Reset(Span{0, record.End}, Span{u.at, u.stop})
}

// next returns the next run of starts of unique K-mers, or nowhere.
func (u *uniqueKmers) next(v *View) Span {
	for u.at < u.stop {
		switch fits := u.segment.End - u.k + 1; {
		case u.at >= fits:
			if u.segment = v.NextSegment(max(u.at, u.segment.End)); u.segment.Len() == 0 {
				u.at = u.stop
			}
			u.at = max(u.at, u.segment.Start)
		case u.at >= u.repeated.Start:
			if u.at = max(u.at, u.repeated.End); u.at < u.stop {
				u.repeated = u.nextRepeated(v)
			}
		default:
			run := Span{u.at, min(u.repeated.Start, fits, u.stop)}
			u.at = run.End
			return run
		}
	}
	return nowhere
}

// nextRepeated returns the next run of starts of repeated K-mers. It may overlap
// the one before.
func (u *uniqueKmers) nextRepeated(v *View) Span {
	switch {
	case u.k >= MinLongLength:
		return u.nextInTable(&v.long.table, &v.long.starts)
	case u.k >= MinCopyLength && v.meta.HasCopies():
		return u.nextInTable(&v.copies, &v.copyStarts)
	}
	return u.nextInLines(v)
}

// nextInTable takes a table whose rows begin with an LLR's start and end.
func (u *uniqueKmers) nextInTable(llrs *table, starts *directory) Span {
	if u.row < 0 {
		// Of the LLRs that start by u.at, the last reaches farthest.
		u.row, u.pastRow = max(starts.below(u.at+1)-1, 0), starts.below(u.stop)
	}
	for u.row < u.pastRow {
		llr := llrs.read(u.row, 1).span(0)
		if u.row++; llr.Len() >= u.k {
			return Span{llr.Start, llr.End - u.k + 1}
		}
	}
	return nowhere
}

func (u *uniqueKmers) nextInLines(v *View) Span {
	for len(u.pending) == 0 {
		llrs := u.scan.Next(v)
		if len(llrs) == 0 {
			return nowhere
		}
		u.buffer = slices.Grow(u.buffer[:0], len(llrs))
		u.pending = joinOverlapping(kmerStarts(u.buffer[:len(llrs)], llrs, u.k))
	}
	starts := u.pending[0]
	u.pending = u.pending[1:]
	return starts
}

// kmerStarts fills dst with the starts of the K-mers in each of llrs that has
// any. Where K is near the usual length of an LLR, no CPU can predict which do,
// so it writes each one, and writes over it if it is empty.
func kmerStarts(dst, llrs []Span, k int64) []Span {
	n := 0
	for _, llr := range llrs {
		starts := Span{llr.Start, llr.End - k + 1}
		dst[n] = starts
		n += oneIf(starts.Len() > 0)
	}
	return dst[:n]
}

// joinOverlapping joins, in place, the spans that overlap or touch. Their starts
// and ends must ascend. Like kmerStarts, it has no branch to mispredict.
func joinOverlapping(spans []Span) []Span {
	if len(spans) == 0 {
		return nil
	}
	n, end := 0, spans[0].End
	for _, s := range spans[1:] {
		spans[n].End, spans[n+1].Start = end, s.Start
		n += oneIf(end < s.Start)
		end = s.End
	}
	spans[n].End = end
	return spans[:n+1]
}

// oneIf turns a condition into a number. The compiler does so without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
