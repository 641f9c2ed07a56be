package locate

// A lastComparison is the latest comparison of a long probe that Two-Way cannot
// take, because it may have mismatches or is degenerate.
//
// In a tandem run such a probe has a candidate in every period, and the text
// under it is the same each time. So the count of mismatches is the same too,
// and only the one period of text that is new needs a look.
type lastComparison struct {
	start      int64 // 0 if there was none; no chunk has a site there
	mismatches int

	// From start up to periodicEnd, the text equals that one period before it.
	period, periodicEnd int64
}

// moveTo goes on to a later start, and reports whether the text there is the
// same for a length as at the last one. If not, the caller sets mismatches.
func (c *lastComparison) moveTo(text codes, start, length int64) (same bool) {
	last := c.start
	c.start = start
	if last == 0 || start-last >= length {
		c.period = 0
		return false
	}
	if start-last != c.period || c.periodicEnd < start {
		c.period, c.periodicEnd = start-last, start
	}
	c.periodicEnd += text.common(c.periodicEnd, text, c.periodicEnd-c.period, start+length-c.periodicEnd)
	return c.periodicEnd == start+length
}
