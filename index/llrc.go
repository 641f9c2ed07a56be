package index

import (
	"context"
	"slices"
)

// A Scan reads LLRc in order, a chunk at a time. It is large, and can be used
// again. It is not safe for concurrent use.
type Scan struct {
	record Span
	within Span
	next   int64 // the LLRs that start before it are done
	pairs  pairs
	llrs   []Span
}

// Reset starts s on the useful LLRs that overlap within, a part of record.
func (s *Scan) Reset(record, within Span) {
	s.record, s.within, s.next = record, within, record.Start
	if within.Len() == 0 {
		s.next = within.End
	}
}

// Next returns the next useful LLRs, counted from the record's start, or none
// at the end. They are valid until the next call.
func (s *Scan) Next(v *View) []Span {
	s.llrs = s.llrs[:0]
	for len(s.llrs) == 0 && s.next < s.within.End {
		if near := s.within.Start - reach; s.next < near {
			s.readEarly(&v.long, near)
		} else {
			s.readChunk(v)
		}
	}
	return s.llrs
}

// readEarly takes some of the LLRs that start before near and still overlap
// s.within, all of which are long.
func (s *Scan) readEarly(long *longTable, near int64) {
	first := max(long.ends.below(s.within.Start+1), long.starts.below(s.next))
	past := long.starts.below(near)
	for row := first; row < min(past, first+rowBatch); row++ {
		s.addLong(long, row)
	}
	if past <= first+rowBatch {
		s.next = max(s.next, near)
	}
}

func (s *Scan) addLong(long *longTable, row int64) {
	llr := long.at(row)
	if !s.record.holds(llr) || llr.Start < s.next {
		long.damaged("its rows are out of order")
	}
	s.llrs = append(s.llrs, Span{llr.Start - s.record.Start, llr.End - s.record.Start})
	s.next = llr.Start + 1
}

// readChunk takes the LLRs that start in the next chunk.
func (s *Scan) readChunk(v *View) {
	p, from := &s.pairs, max(s.next, s.within.Start)
	to := min((from/linePositions+chunkLines)*linePositions, s.within.End)
	p.decode(v, from, to-1)
	first, _ := slices.BinarySearch(p.starts, int16(s.next-p.base))
	past, _ := slices.BinarySearch(p.starts, int16(to-p.base))
	overlapping, _ := slices.BinarySearch(p.lasts, int16(from-p.base))
	first = min(max(first, overlapping), past)
	paired := max(min(past, len(p.lasts)), first)
	if first < paired {
		s.addPairs(v, p.starts[first:paired], p.lasts[first:paired])
	}
	if paired < past {
		row := v.long.starts.below(max(p.base+int64(p.starts[paired]), 0))
		for i := range int64(past - paired) {
			s.addLong(&v.long, row+i)
		}
	}
	s.next = max(s.next, to)
}

func (s *Scan) addPairs(v *View, starts, lasts []int16) {
	origin := s.pairs.base - s.record.Start
	llrs := slices.Grow(s.llrs, len(starts))[:len(starts)]
	lasts = lasts[:len(starts)]
	var backward int16
	for i, start := range starts {
		llrs[i] = Span{origin + int64(start), origin + int64(lasts[i]) + 1}
		backward |= lasts[i] - start
	}
	if backward < 0 || llrs[len(llrs)-1].End > s.record.Len() {
		v.lines.damaged("its marks do not pair up")
	}
	s.llrs = llrs
}

// verifyLLRc checks that each useful LLR lies in a segment, and that the long
// and copies tables list exactly those that they should.
func (v *View) verifyLLRc(ctx context.Context) {
	var found Summary
	var segment Span
	text, scan := Span{0, v.meta.length}, new(Scan)
	scan.Reset(text, text)
	for llrs := scan.Next(v); len(llrs) > 0; llrs = scan.Next(v) {
		if ctx.Err() != nil {
			return
		}
		for _, llr := range llrs {
			if !segment.holds(llr) {
				if segment = v.NextSegment(llr.Start); !segment.holds(llr) {
					v.lines.damaged("a useful LLR holds a break")
				}
			}
			if llr.Len() < v.meta.MinLength {
				v.lines.damaged("a useful LLR is shorter than the minimum length")
			}
			if llr.Len() >= MinCopyLength {
				v.verifyListed(llr, &found)
			}
			found.LongestRepeat = max(found.LongestRepeat, llr.Len())
		}
		found.Useful += int64(len(llrs))
	}
	if m := &v.meta; found.Useful != m.Useful || found.Long != m.Long || found.Listed != m.Listed ||
		found.LongestRepeat != m.LongestRepeat {
		v.lines.damaged("it disagrees with the counts in " + tagMeta)
	}
}

// verifyListed checks the rows of a useful LLR of MinCopyLength or more, and
// counts them in found.
func (v *View) verifyListed(llr Span, found *Summary) {
	if llr.Len() >= MinLongLength {
		// A scan takes some long LLRs from the table, so count their marks too.
		i := v.R(llr.Start)
		if v.long.at(found.Long) != llr || v.R(llr.Start-1) != i-1 || v.L(llr.End-1) != i || v.L(llr.End) != i+1 {
			v.long.damaged("it disagrees with the section it is derived from")
		}
		found.Long++
	}
	if v.meta.HasCopies() {
		count, other, _ := v.Copies(llr)
		if count == 0 || v.copies.read(found.Listed, 1).span(0) != llr || !v.NextSegment(other.Start).holds(other) {
			v.copies.damaged("it disagrees with the section it is derived from")
		}
		found.Listed++
	}
}
