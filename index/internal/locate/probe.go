package locate

import (
	"math/bits"
	"slices"
)

// A probe is a query on one strand.
type probe struct {
	codes      // meaningless at the degenerate positions
	length     int64
	degenerate []degenerate // in order
	exact      *twoWay      // if the probe is long and must match letter for letter
	query      int32
	reverse    bool
	decided    bool // its filter passes only exact matches, so they need no comparison
}

// A degenerate is a position of a probe that does not match just one symbol.
type degenerate struct {
	at  int64
	set symbolSet
}

// otherStrand returns the reverse complement of a probe of DNA.
func (p *probe) otherStrand() probe {
	other := probe{codes: p.reverseComplement(p.length), length: p.length, query: p.query, reverse: true}
	for _, d := range slices.Backward(p.degenerate) {
		other.degenerate = append(other.degenerate, degenerate{p.length - 1 - d.at, d.set.complement()})
	}
	return other
}

// mismatches counts the positions at which p differs from the text at start. It
// stops at some count above most.
func (p *probe) mismatches(text codes, start int64, f *fields, most int) (count int) {
	rest := p.degenerate
	for i := int64(0); i < p.length && count <= most; i += f.count {
		n := min(f.count, p.length-i)
		differ := nonzero(text.word(start+i)^p.word(i), f.rest) & f.tops & firstBits(n*p.bits)
		for ; len(rest) > 0 && rest[0].at < i+n; rest = rest[1:] {
			differ &^= 1 << (63 - (rest[0].at-i)*p.bits)
			if !rest[0].set.has(text.at(start + rest[0].at)) {
				count++
			}
		}
		count += bits.OnesCount64(differ)
	}
	return count
}
