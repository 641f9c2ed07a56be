package locate

import (
	"math/bits"
	"slices"
	"sort"
)

// A probe is a query on one strand.
type probe struct {
	codes      // meaningless at the degenerate positions
	length     int64
	degenerate []degenerate // in order
	exact      *twoWay      // if the probe is long and must match letter for letter
	fixed      ends         // the positions that must match: PAMs and an anchor
	query      int32
	reverse    bool
}

// ends are some positions at the start of a probe, and some at its end.
type ends struct{ first, last int32 }

// loose returns the positions of p that may mismatch.
func (p *probe) loose() Span { return Span{int64(p.fixed.first), p.length - int64(p.fixed.last)} }

// A degenerate is a position of a probe that does not match just one symbol.
type degenerate struct {
	at  int64
	set symbolSet
}

// degenerateFrom returns the degenerate positions of p from start on.
func (p *probe) degenerateFrom(start int64) []degenerate {
	return p.degenerate[sort.Search(len(p.degenerate), func(i int) bool { return p.degenerate[i].at >= start }):]
}

// join returns the letters of some probes, one after the other.
func join(parts ...*probe) probe {
	var length int64
	for _, p := range parts {
		length += p.length
	}
	whole := probe{codes: newCodes(length, parts[0].bits)}
	for _, p := range parts {
		for i := range p.length {
			whole.set(whole.length+i, p.at(i))
		}
		for _, d := range p.degenerate {
			whole.degenerate = append(whole.degenerate, degenerate{whole.length + d.at, d.set})
		}
		whole.length += p.length
	}
	return whole
}

// otherStrand returns the reverse complement of a probe of DNA.
func (p *probe) otherStrand() probe {
	other := probe{codes: p.reverseComplement(p.length), length: p.length, query: p.query, reverse: true}
	other.fixed = ends{p.fixed.last, p.fixed.first}
	for _, d := range slices.Backward(p.degenerate) {
		other.degenerate = append(other.degenerate, degenerate{p.length - 1 - d.at, d.set.complement()})
	}
	return other
}

// mismatches counts the positions at which p differs from the text at start. It
// gives some count above most if there are more, or if a fixed position differs.
func (p *probe) mismatches(text codes, start int64, f *fields, most int) (count int) {
	rest, loose := p.degenerate, p.loose()
	for i := int64(0); i < p.length && count <= most; i += f.count {
		n := min(f.count, p.length-i)
		differ := nonzero(text.word(start+i)^p.word(i), f.rest) & f.tops & firstBits(n*p.bits)
		for ; len(rest) > 0 && rest[0].at < i+n; rest = rest[1:] {
			top := uint64(1) << (63 - (rest[0].at-i)*p.bits)
			if differ &^= top; !rest[0].set.has(text.at(start + rest[0].at)) {
				differ |= top
			}
		}
		if p.fixed != (ends{}) && differ&^p.fieldsIn(loose, i) != 0 {
			return most + 1
		}
		count += bits.OnesCount64(differ)
	}
	return count
}
