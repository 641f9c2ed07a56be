package mismatch

import (
	"context"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/radix"
	"github.com/lrindex/lrindex/index"
)

// A searcher is the state of one thread of a comparison.
type searcher struct {
	*comparison
	ctx     context.Context
	scratch *scratch
	radix   *radix.Sorter
	solver  *solver
	outbox  *outbox // of the crew that it is working in

	hashed, loaded hashBatch
	pairs          []seedPair
	touched        uint64 // keeps the compiler from dropping loads that fill the cache

	sorted, classes []uint64
	variants        []variant
}

// A seedPair is two places with one key.
type seedPair struct{ target, background int64 }

func newSearcher(ctx context.Context, c *comparison) *searcher {
	w := &searcher{comparison: c, ctx: ctx, scratch: &scratch{budget: c.options.Budget}, radix: &radix.Sorter{Kernels: c.sizes.kernels}}
	w.solver = newSolver(ctx, c.text, w.scratch, w.radix, c.sizes.sizes)
	return w
}

// dropScratch lets go of all the slices that have grown.
func (w *searcher) dropScratch() {
	w.sorted, w.classes, w.variants = nil, nil, nil
	w.scratch.release()
}

// scan looks up the seeds of one batch of a background. It finds the candidates
// of the rare ones, gives the frequent ones a bit in marks, and reports whether
// there were any. Each step is done for the whole batch, so that its cache misses
// overlap.
func (w *searcher) scan(t *table, background *seedSource, batch int64, marks []uint64) (marked bool, err error) {
	seeds, start := background.hash(&w.hashed, batch)
	seeds = t.filter(seeds, &w.loaded)
	var touched uint64
	for _, seed := range seeds {
		if entries := t.inCell(seed); len(entries) > 0 {
			touched += entries[0] + entries[len(entries)-1]
		}
	}
	clear(marks)
	pairs := w.pairs[:0]
	for _, seed := range seeds {
		entries, offset := t.find(seed), int64(seed&^keyMask>>1)
		if len(entries) > w.sizes.rare {
			marks[offset/64], marked = marks[offset/64]|1<<(offset%64), true
			continue
		}
		for _, entry := range entries {
			pairs = append(pairs, seedPair{t.partner(w.text, entry, seed), start + offset})
		}
	}
	for _, pair := range pairs {
		touched += w.text.planes[pair.target/64*2]
	}
	w.pairs, w.touched = pairs, touched

	var segment index.Span
	for _, pair := range pairs {
		if pair.background < segment.Start || pair.background >= segment.End {
			segment = background.segments[segmentAfter(background.segments, pair.background)]
		}
		if err := w.follow(&t.shape, pair, segment); err != nil {
			return false, err
		}
	}
	return marked, nil
}

// follow finds the candidates of a pair, whose place in the background is in the
// given segment: one for each block that its seed can begin at.
func (w *searcher) follow(s *shape, pair seedPair, segment index.Span) error {
	t, own, mismatches := w.text, w.text.Segment(pair.target), w.options.Mismatches
	before := min(pair.target-own.Start, pair.background-segment.Start)
	after := min(own.End-pair.target, segment.End-pair.background)
	for first, column := 0, int64(0); first < s.firsts() && column <= before; first, column = first+1, column+s.block {
		p, q := pair.target-column, pair.background-column
		if column < before && t.planes.base(p-1) == t.planes.base(q-1) || column+after < s.minLength {
			continue
		}
		differ := t.planes.at(p).differences(t.planes.at(q))
		if bits.OnesCount64(differ&lowBits(s.minLength)) > mismatches || !t.paysOwed(s, first, p, q) {
			continue
		}
		if err := w.add(p, t.extend(p, q, column+after, mismatches)); err != nil {
			return err
		}
	}
	return nil
}

// paysOwed reports whether the suffixes at p and q differ in every block that
// their seed is owed. If not, an earlier seed finds them.
func (t *text) paysOwed(s *shape, first int, p, q int64) bool {
	for block := range first + s.apart {
		if column := int64(block) * s.block; block != first && t.agree(p+column, q+column, s.block) == s.block {
			return false
		}
	}
	return true
}

// add makes a candidate of a match on either strand of the target, if it is M long.
func (w *searcher) add(start, length int64) error {
	if length < w.options.MinLength {
		return nil
	}
	if start >= w.text.Forward {
		start = w.text.Len - start - length
	}
	return w.outbox.add(start, length)
}
