package locate

import (
	"context"
	"math/bits"
)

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

// Prepare is PrepareContext with a context that never ends.
func (b *Batch) Prepare(mismatches int, circular bool) *Search {
	s, _ := b.PrepareContext(context.Background(), mismatches, circular)
	return s
}

// PrepareContext returns the search for the sites of b's queries that have up to
// some mismatches and, if circular, may cross a record's end. It fails only if ctx
// ends. b must not be used again.
func (b *Batch) PrepareContext(ctx context.Context, mismatches int, circular bool) (*Search, error) {
	s := b.unplanned(ctx, mismatches, circular)
	s.plan(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// ended reports whether ctx has ended, but looks only at some steps of a loop.
func ended(ctx context.Context, step int) bool { return step%1024 == 0 && ctx.Err() != nil }

// unplanned returns a search whose probes have yet to be given to a filter.
func (b *Batch) unplanned(ctx context.Context, mismatches int, circular bool) *Search {
	s := &Search{
		text: b.text, fields: newFields(b.text.Bits), mismatches: mismatches, circular: circular,
		probes: b.probes, scan: scan{mismatches: mismatches}, known: b.known, room: deliverySize + 4*len(b.probes),
	}
	s.gates = newGates(&s.text, b.pam5, b.pam)
	for i := range s.probes {
		p := &s.probes[i]
		s.longest = max(s.longest, p.length)
		if p.length >= longProbe && mismatches == 0 && p.degenerate == nil && ctx.Err() == nil {
			p.exact = newTwoWay(ctx, p.codes, p.length)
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
