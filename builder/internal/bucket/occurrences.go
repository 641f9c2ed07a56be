package bucket

import "math"

// occurrences sums up the places where a string occurs.
type occurrences struct {
	count          int64
	lowest, second int64
}

func noOccurrences() occurrences { return occurrences{lowest: math.MaxInt64, second: math.MaxInt64} }

func (o occurrences) with(start int64) occurrences {
	return occurrences{o.count + 1, min(o.lowest, start), min(o.second, max(o.lowest, start))}
}

func (o occurrences) plus(p occurrences) occurrences {
	return occurrences{o.count + p.count, min(o.lowest, p.lowest), min(o.second, p.second, max(o.lowest, p.lowest))}
}

// lowestBut returns the lowest start other than the one given.
func (o occurrences) lowestBut(start int64) int64 {
	if o.lowest == start {
		return o.second
	}
	return o.lowest
}
