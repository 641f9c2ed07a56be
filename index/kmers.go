package index

// uniqueKmers finds where unique K-mers start, in runs. A K-mer is unique if it
// lies in a segment and in no useful LLR, so only LLRs of K or more matter, and
// from MinLongLength up the lines are not read at all.
type uniqueKmers struct {
	k        int64
	at, stop int64 // of the starts still to be judged
	segment  Span
	repeated Span // the starts of the K-mers in the latest LLR

	row, pastRow int64 // in the long table; row is negative until it is first read
	scan         Scan
	llrs         []Span // from scan, not yet used
}

// nowhere is a run that no position reaches.
var nowhere = Span{never, never}

// reset starts u on the K-mers of record that overlap within. k is at most the
// record's length.
func (u *uniqueKmers) reset(record, within Span, k int64) {
	u.k, u.row = k, -1
	u.at, u.stop = max(record.Start, within.Start-k+1), min(within.End, record.End-k+1)
	u.segment, u.repeated, u.llrs = Span{}, Span{}, nil
	u.scan.Reset(Span{0, record.End}, Span{u.at, u.stop})
}

// next returns the next run of starts, or nowhere.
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

// nextRepeated returns the starts of the K-mers in the next LLR that has any.
func (u *uniqueKmers) nextRepeated(v *View) Span {
	if u.k >= MinLongLength {
		if u.row < 0 {
			u.row, u.pastRow = v.long.ends.below(u.at+u.k), v.long.starts.below(u.stop)
		}
		for u.row < u.pastRow {
			llr := v.long.at(u.row)
			if u.row++; llr.Len() >= u.k {
				return Span{llr.Start, llr.End - u.k + 1}
			}
		}
		return nowhere
	}
	for {
		for i, llr := range u.llrs {
			if llr.Len() >= u.k {
				u.llrs = u.llrs[i+1:]
				return Span{llr.Start, llr.End - u.k + 1}
			}
		}
		if u.llrs = u.scan.Next(v); len(u.llrs) == 0 {
			return nowhere
		}
	}
}
