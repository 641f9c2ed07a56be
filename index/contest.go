package index

// rivals bounds how many places apart two overlapping LLRs are in LLRc, if
// neither is long.
const rivals = MinLongLength

// A contest decides which of a chunk's useful LLRs answer which intervals.
type contest struct {
	// The winners, in order: the LLR from start to end answers the intervals
	// that start from from up to to.
	from, to, start, end offsets

	// The entrants, from index rivals on: the LLRs of at least the size.
	starts, stops [rivals + len(offsets{})]int16

	size      int16
	low, high int16 // the intervals' starts
	leftBonus int16 // 1 if the left one of two equals wins, 0 if both do
}

// decide fills in the winners among p, and returns their number.
func (c *contest) decide(p *pairs) (winners int) {
	n := min(len(p.starts), len(p.lasts))
	if vector {
		return decideVector(c, p.starts[:n], p.lasts[:n])
	}
	return decidePortable(c, p.starts[:n], p.lasts[:n])
}

func decidePortable(c *contest, starts, lasts []int16) (winners int) {
	starts, stops := c.enter(starts, lasts)
	for i, start := range starts {
		from, to, width := max(start, c.low), min(stops[i], c.high), stops[i]-start
		for j := i - 1; j >= 0 && stops[j] > from; j-- {
			if stops[j]-starts[j]+c.leftBonus > width {
				from = stops[j]
			}
		}
		for j := i + 1; j < len(starts) && starts[j] < to; j++ {
			if stops[j]-starts[j] > width {
				to = starts[j]
			}
		}
		if from < to {
			c.from[winners], c.to[winners], c.start[winners], c.end[winners] = from, to, start, stops[i]+c.size-1
			winners++
		}
	}
	return winners
}

// enter returns the starts and stops of the entrants.
func (c *contest) enter(starts, lasts []int16) ([]int16, []int16) {
	n := rivals
	for i, start := range starts {
		stop := lasts[i] + 2 - c.size
		c.starts[n], c.stops[n] = start, stop
		n += int(uint16(start-stop) >> 15)
	}
	return c.starts[rivals:n], c.stops[rivals:n]
}

// write puts into runs the winners from first up to past, moved by origin, and
// the gaps before them, starting at answered. Gaps cannot be predicted, so it
// always writes one, and then writes over it if it is empty.
func (c *contest) write(runs []Run, first, past int, origin, answered int64) (n int) {
	for i := uint(first); i < min(uint(past), uint(len(c.from))); i++ {
		start := origin + int64(c.from[i])
		gap := &runs[n]
		gap.Start, gap.End, gap.Answer = answered, start, Span{}
		n += int(uint64(answered-start) >> 63)
		answered = origin + int64(c.to[i])
		run := &runs[n]
		run.Start, run.End = start, answered
		run.Answer.Start, run.Answer.End = origin+int64(c.start[i]), origin+int64(c.end[i])
		n++
	}
	return n
}
