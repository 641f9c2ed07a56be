package index

// A contest decides which of a chunk's useful LLRs answer which intervals.
type contest struct {
	// The winners, in order: each answers the intervals that start from from
	// up to to.
	from, to, start, end offsets
}

// hold fills c with the runs of the intervals of a size that start from low up
// to high, and returns their number.
func (c *contest) hold(p *pairs, size int16, all bool, low, high int16) (winners int) {
	n := 0
	for i, start := range p.starts[:min(len(p.starts), len(p.lasts))] {
		stop := p.lasts[i] + 2 - size
		p.starts[n], p.lasts[n] = start, stop
		if stop > start {
			n++
		}
	}
	starts, stops := p.starts[:n], p.lasts[:n]
	var leftBonus int16
	if !all {
		leftBonus = 1
	}
	for i, start := range starts {
		from, to, width := max(start, low), min(stops[i], high), stops[i]-start
		for j := i - 1; j >= 0 && stops[j] > from; j-- {
			if stops[j]-starts[j]+leftBonus > width {
				from = stops[j]
			}
		}
		for j := i + 1; j < n && starts[j] < to; j++ {
			if stops[j]-starts[j] > width {
				to = starts[j]
			}
		}
		if from < to {
			c.from[winners], c.to[winners], c.start[winners], c.end[winners] = from, to, start, stops[i]+size-1
			winners++
		}
	}
	return winners
}
