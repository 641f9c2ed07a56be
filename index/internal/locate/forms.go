package locate

// The forms of a stretch of a probe are the plain sequences that it matches:
// ARN has eight. A seed table holds every form of a seed, so seeds are cut from a
// stretch that has few. A probe without a useful one is left to the scan, which
// takes degenerate letters as they are.
const mostForms = 32

// longestOfFewForms returns the length of the longest stretch, within reach,
// that has at most mostForms, and how many it has.
func (p *probe) longestOfFewForms(letters int) (length int64, forms int) {
	end := min(p.length, reach)
	if p.degenerate == nil {
		return end, 1
	}
	for i, start := 0, int64(0); start < end; i++ {
		if stop, n := p.stretch(i, end, letters); stop-start > length {
			length, forms = stop-start, n
		}
		if i == len(p.degenerate) {
			break
		}
		start = p.degenerate[i].at + 1
	}
	return length, forms
}

// plainest returns the start of a stretch of some length, within reach, that has
// the fewest forms. Some such stretch must have at most mostForms.
func (p *probe) plainest(length int64, letters int) (best int64) {
	fewest := mostForms + 1
	for i, start := 0, int64(0); start+length <= min(p.length, reach); i++ {
		if stop, n := p.stretch(i, start+length, letters); stop == start+length && n < fewest {
			best, fewest = start, n
		}
		if i == len(p.degenerate) || fewest == 1 {
			break
		}
		start = p.degenerate[i].at + 1
	}
	return best
}

// stretch takes in the degenerate positions from the i-th on, until it reaches
// end or the next would make too many forms. It returns where it stopped.
func (p *probe) stretch(i int, end int64, letters int) (stop int64, forms int) {
	forms = 1
	for _, d := range p.degenerate[i:] {
		more := forms * max(d.set.size(letters), 1)
		if d.at >= end || more > mostForms {
			return min(d.at, end), forms
		}
		forms = more
	}
	return end, forms
}
