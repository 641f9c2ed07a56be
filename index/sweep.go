package index

import "slices"

// A Run says that Answer is a longest repeat for each interval of a sweep that
// starts from Start up to, but not including, End. Answer is the zero Span
// where no repeat covers them.
type Run struct {
	Start, End int64
	Answer     Span
}

// A Sweep answers every interval of one size in order, a chunk at a time. It
// is large, and can be used again. It is not safe for concurrent use.
//
// A useful LLR answers those of the intervals it covers that no longer LLR
// covers. Longer ones to its left take the first of those intervals, and longer
// ones to its right the last, so each LLR has at most one run.
//
// Wherever a long LLR covers, the answers are long and come from the long
// table. A stretch is the intervals between two such places. Its LLRs are
// decoded from the lines, and a sliding-window maximum finds their runs.
type Sweep struct {
	record Span
	size   int64 // of the intervals
	all    bool  // whether every tied answer has a run

	next, stop int64 // of the starts of the intervals still to be answered
	answered   int64 // where the last run ended, counted from the record's start
	stretch    Span  // starts that no long LLR covers

	tie   longRow // if tied, the next answer of the same length as the last
	tied  bool
	ahead int64 // the rows before it are known to be no longer than that

	pairs   pairs
	maximum slidingMax
	runs    []Run
}

// Reset starts s on the intervals of a size that lie inside within, a part of
// record. With all, tied answers each have a run, and those runs overlap;
// otherwise the leftmost wins.
func (s *Sweep) Reset(record, within Span, size int64, all bool) {
	s.record, s.size, s.all = record, size, all
	s.next, s.stop = within.Start, max(within.End-size+1, within.Start)
	s.answered, s.stretch, s.tied = within.Start-record.Start, Span{}, false
	s.maximum.size, s.maximum.leftBonus = int16(min(size, MinLongLength)), 1
	if all {
		s.maximum.leftBonus = 0
	}
}

// Next returns the next runs, counted from the record's start, or none at the
// end. They are valid until the next call.
func (s *Sweep) Next(v *View) []Run {
	const enough = 128 // runs to outweigh the cost of a call
	s.runs = s.runs[:0]
	for s.next < s.stop && len(s.runs) < enough {
		if s.next < s.stretch.End {
			s.shortRuns(v)
		} else {
			s.longRun(&v.long)
		}
	}
	if s.next >= s.stop {
		s.skipTo(s.stop - s.record.Start)
	}
	return s.runs
}

// skipTo adds a run with no answer if the last one ended before start.
func (s *Sweep) skipTo(start int64) {
	if s.answered < start {
		s.runs = append(s.runs, Run{Start: s.answered, End: start})
		s.answered = start
	}
}

// longRun adds the run of the next long answer, or finds the next stretch.
func (s *Sweep) longRun(long *longTable) {
	answer := s.tie
	if !s.tied {
		first, past := long.candidates(Span{s.next, s.next + s.size})
		if first >= past {
			s.findStretch(long, first)
			return
		}
		answer, s.ahead = long.byLength.max(first, past), past
	}
	// The run lasts until the answer ceases to cover, or a longer LLR begins to.
	start, end := max(s.next, answer.Start), min(answer.End-s.size+1, s.stop)
	for ; s.ahead < long.count; s.ahead++ {
		if later := long.at(s.ahead); later.Start >= end || later.Len() > answer.Len() {
			end = min(end, later.Start)
			break
		}
	}
	if start >= end || !s.record.holds(answer.Span) {
		long.damaged("its rows are out of order")
	}
	origin := s.record.Start
	s.skipTo(start - origin)
	s.runs = append(s.runs, Run{start - origin, end - origin, Span{answer.Start - origin, answer.End - origin}})
	s.answered = end - origin
	if s.all {
		s.tie, s.tied = long.byLength.nextTie(answer, s.ahead)
	}
	if !s.tied {
		s.next = end
	}
}

// findStretch begins a stretch, given the first long LLR that ends late enough
// to cover an interval from here on.
func (s *Sweep) findStretch(long *longTable, row int64) {
	s.stretch = Span{s.next, s.stop}
	if row < long.count {
		s.stretch.End = min(s.stop, long.at(row).Start)
	}
	if s.stretch.Len() <= 0 {
		long.damaged("its rows are out of order")
	}
	if s.size >= MinLongLength {
		s.next = s.stretch.End
	}
}

// shortRuns adds the runs that begin in the next chunk of the stretch.
func (s *Sweep) shortRuns(v *View) {
	from := s.next
	s.next = min((from/linePositions+chunkLines)*linePositions, s.stretch.End)
	// A run that began in the last chunk must show that it did, and one that
	// begins in this chunk may go on into the next.
	clip := Span{max(from-1, s.stretch.Start), min(s.next+reach, s.stretch.End)}
	p, m := &s.pairs, &s.maximum
	p.decode(v, clip.Start, clip.End-1)
	m.low, m.high = int16(clip.Start-p.base), int16(clip.End-p.base)
	n := m.findRuns(p)
	first, _ := slices.BinarySearch(m.from[:n], int16(from-p.base))
	past, _ := slices.BinarySearch(m.from[:n], int16(s.next-p.base))
	if first < past {
		s.addShortRuns(v, first, past)
	}
}

// addShortRuns adds the runs of s.maximum from first up to past.
func (s *Sweep) addShortRuns(v *View, first, past int) {
	m, origin := &s.maximum, s.pairs.base-s.record.Start
	n := len(s.runs)
	runs := slices.Grow(s.runs, 2*(past-first))[:n+2*(past-first)]
	n += m.write(runs[n:], first, past, origin, s.answered)
	if origin+int64(m.start[first]) < 0 || runs[n-1].Answer.End > s.record.Len() {
		v.lines.damaged("its marks do not pair up")
	}
	s.runs, s.answered = runs[:n], runs[n-1].End
}
