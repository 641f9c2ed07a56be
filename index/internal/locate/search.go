package locate

import "math/bits"

// A Search is a batch made ready. It is safe for concurrent use.
type Search struct {
	text       Text
	fields     fields
	mismatches int
	circular   bool

	probes  []probe
	longest int64   // of them
	gates   []*gate // that the plan may use
	scan    scan
	tables  []*seedTable
	known   []Site

	chunk int64 // the starts in each
	room  int   // for candidates in a window
}

// Prepare returns the search for the sites of b's queries that have up to some
// mismatches and, if circular, may cross a record's end. b must not be used again.
func (b *Batch) Prepare(mismatches int, circular bool) *Search {
	s := b.unplanned(mismatches, circular)
	s.plan()
	return s
}

// unplanned returns a search whose probes have yet to be given to a filter.
func (b *Batch) unplanned(mismatches int, circular bool) *Search {
	s := &Search{
		text: b.text, fields: newFields(b.text.Bits), mismatches: mismatches, circular: circular,
		probes: b.probes, scan: scan{mismatches: mismatches}, known: b.known, room: deliverySize + 4*len(b.probes),
	}
	s.gates = newGates(&s.text, b.pam5, b.pam)
	for i := range s.probes {
		p := &s.probes[i]
		s.longest = max(s.longest, p.length)
		if p.length >= longProbe && mismatches == 0 && p.degenerate == nil {
			p.exact = newTwoWay(p.codes, p.length)
		}
	}
	// A small text has smaller chunks, so that each thread gets some. A chunk
	// reads on for the length of a probe, which must not outweigh its own.
	s.chunk = max(min(max(int64(1)<<bits.Len64(uint64(s.text.Length/64)), 1<<16), 1<<20), s.longest)
	return s
}

// Chunks returns the number of chunks to search.
func (s *Search) Chunks() int64 {
	if len(s.probes) == 0 {
		return 0
	}
	return (s.text.Length + s.chunk - 1) / s.chunk
}

func (s *Search) starts(chunk int64) Span {
	return Span{chunk * s.chunk, min((chunk+1)*s.chunk, s.text.Length)}
}
