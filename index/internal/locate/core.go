package locate

// A coreSource says from where in a probe its core is taken. The zero value takes it
// from anywhere within reach.
type coreSource struct {
	fixedEnd bool  // from the longer of its fixed ends, which has no mismatch
	gate     *gate // from right beside its PAM
}

// The forms of a stretch of a probe are the plain sequences that it matches:
// ARN has eight. A seed table holds every form of a seed, so a core is a stretch
// that has few. A probe without a useful one is left to the scan, which takes
// degenerate letters as they are.
const mostForms = 32

// longestCore returns the length of the longest core of p, and its forms.
func (from coreSource) longestCore(p *probe, t *Text) (length int64, forms int) {
	if from.gate != nil {
		for length = min(from.gate.room(p), wordBits/t.Bits); length > 0; length-- {
			start := from.gate.coreStart(p, length)
			if stop, forms := p.stretch(start, start+length, t); stop == start+length && stop <= reach {
				return length, forms
			}
		}
		return 0, 0
	}
	within := from.span(p)
	for start := within.Start; start+length < within.End; start = p.pastDegenerate(start) {
		if stop, n := p.stretch(start, within.End, t); stop-start > length {
			length, forms = stop-start, n
		}
	}
	return length, forms
}

// coreStart returns the start of a core of p that has some length, no more than
// its longest, and the fewest forms.
func (from coreSource) coreStart(p *probe, length int64, t *Text) (best int64) {
	if from.gate != nil {
		return from.gate.coreStart(p, length)
	}
	within, fewest := from.span(p), mostForms+1
	for start := within.Start; start+length <= within.End && fewest > 1; start = p.pastDegenerate(start) {
		if stop, n := p.stretch(start, start+length, t); stop == start+length && n < fewest {
			best, fewest = start, n
		}
	}
	return best
}

// span returns the part of p that holds its cores, if there is no gate.
func (from coreSource) span(p *probe) Span {
	s := Span{0, p.length}
	if from.fixedEnd && p.fixed.first > p.fixed.last {
		s.End = p.loose().Start
	} else if from.fixedEnd {
		s.Start = p.loose().End
	}
	return Span{s.Start, min(s.End, reach)}
}

// pastDegenerate returns the position after the first degenerate one from start
// on, or else the end of p.
func (p *probe) pastDegenerate(start int64) int64 {
	if rest := p.degenerateFrom(start); len(rest) > 0 {
		return rest[0].at + 1
	}
	return p.length
}

// stretch goes from start until it reaches end, or the next position would make
// too many forms. It returns where it stopped.
func (p *probe) stretch(start, end int64, t *Text) (stop int64, forms int) {
	forms = 1
	for _, d := range p.degenerateFrom(start) {
		more := forms * max(d.set.size(len(t.Letters)), 1)
		if d.at >= end || more > mostForms {
			return min(d.at, end), forms
		}
		forms = more
	}
	return end, forms
}
