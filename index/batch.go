package index

// LongestIn is Longest for a span counted from the start of record, which must
// hold it. The answer is counted likewise, and is the zero Span if there is none.
func (v *View) LongestIn(record, s Span) Span {
	hit := v.Longest(Span{record.Start + s.Start, record.Start + s.End})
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
	return Span{answer.Start - record.Start, answer.End - record.Start}
}

// LongestBatch sets hits[i] to LongestIn(record, spans[i]). It stops at the
// first span that the record does not hold, and returns the number before it.
// hits may be spans itself.
func (v *View) LongestBatch(record Span, hits, spans []Span) (done int) {
	for i, s := range spans {
		if !(Span{0, record.Len()}).holds(s) {
			return i
		}
		hits[i] = v.LongestIn(record, s)
	}
	return len(spans)
}
