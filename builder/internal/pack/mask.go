package pack

import (
	"cmp"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// Mask turns the positions of the spans into breaks, as if those had been read in
// their place. The spans may overlap, and Mask sorts them. It is for DNA and
// protein, between Close and Text.
func (p *Packer) Mask(spans []index.Span) error {
	slices.SortFunc(spans, func(a, b index.Span) int { return cmp.Compare(a.Start, b.Start) })
	return p.keep(func() error {
		p.erase(spans)
		return p.cutSegments(spans)
	})
}

// erase stores a break at each position of the sorted spans.
func (p *Packer) erase(spans []index.Span) {
	var done int64 // where the earlier spans end
	for _, s := range spans {
		if p.alphabet == index.DNA {
			ClearBits(p.data.Items, 2*max(s.Start, done), 2*s.End)
		} else {
			for at := max(s.Start, done); at < s.End; at++ {
				p.data.Items[at] = breakLetter
			}
		}
		done = max(done, s.End)
	}
}

// cutSegments takes the sorted spans out of the segments.
func (p *Packer) cutSegments(spans []index.Span) error {
	whole := p.segments
	defer whole.Free()
	p.segments = NewList[index.Span](whole.budget)
	var from int64 // the first position that is neither kept nor cut yet
	for _, segment := range whole.Items {
		for from = max(from, segment.Start); len(spans) > 0 && spans[0].Start < segment.End; spans = spans[1:] {
			if err := p.addSegment(from, spans[0].Start); err != nil {
				return err
			}
			from = max(from, spans[0].End)
		}
		if err := p.addSegment(from, segment.End); err != nil {
			return err
		}
	}
	return nil
}

// Record returns the positions of a record in the text, without the break after
// it. It is for use between Close and Text.
func (p *Packer) Record(number int) index.Span {
	return index.Span{Start: p.starts.Items[number], End: p.starts.Items[number+1] - 1}
}

// ClearBits clears the bits [from, to), counted from the top bit of byte 0.
func ClearBits(packed []byte, from, to int64) {
	if from >= to {
		return
	}
	first, last := from/8, (to-1)/8
	before, after := ^(byte(0xff) >> (from % 8)), byte(0x7f)>>((to-1)%8)
	if first == last {
		packed[first] &= before | after
		return
	}
	packed[first] &= before
	clear(packed[first+1 : last])
	packed[last] &= after
}
