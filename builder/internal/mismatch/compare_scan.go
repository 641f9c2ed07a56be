package mismatch

import (
	"context"
	"math/bits"
	"slices"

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
	slots          [len(hashBatch{})]slotRange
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
	seeds = t.keepLikely(seeds, &w.loaded)
	slots := w.slots[:len(seeds)]
	for i, seed := range seeds {
		slots[i] = t.slot(seed)
	}
	clear(marks)
	rare, most := 0, uint32(w.sizes.rare)
	for i, seed := range seeds {
		offset, slot := seed&^keyMask>>1, slots[i]
		marks[offset/64] |= uint64(one(slot[1]-slot[0] > most)) << (offset % 64)
		seeds[rare], slots[rare] = seed, slot
		rare += one(slot[1]-slot[0]-1 < most)
	}
	var segment index.Span
	for _, pair := range w.pairUp(t, seeds[:rare], start) {
		if pair.background < segment.Start || pair.background >= segment.End {
			segment = background.segments[segmentAfter(background.segments, pair.background)]
		}
		if err := w.follow(t, pair, segment); err != nil {
			return false, err
		}
	}
	return slices.Max(marks) != 0, nil
}

// pairUp returns the pairs of some rare seeds of a batch, given their slots, and
// loads the target's text there.
func (w *searcher) pairUp(t *table, seeds []uint64, start int64) []seedPair {
	entries, slots, touched := t.memory.Data, w.slots[:len(seeds)], uint64(0)
	for _, slot := range slots {
		touched += entries[slot[0]] + entries[slot[1]-1]
	}
	pairs, up, offsets := w.pairs[:0], t.bucketBits&63, t.offsetMask()
	for i, seed := range seeds {
		key := seed & keyMask << up
		for _, entry := range entries[slots[i][0]:slots[i][1]] {
			if entry^key <= offsets {
				pairs = append(pairs, seedPair{t.partner(w.text, entry, seed), start + int64(seed&^keyMask>>1)})
			}
		}
	}
	for _, pair := range pairs {
		touched += w.text.planes[pair.target/64*2]
	}
	w.pairs, w.touched = pairs, touched
	return pairs
}

// follow finds the candidates of a pair, whose place in the background is in the
// given segment: one for each column that its seed can begin at.
func (w *searcher) follow(tb *table, pair seedPair, segment index.Span) error {
	t, own, s, mismatches := w.text, w.text.Segment(pair.target), &tb.shape, w.options.Mismatches
	before := min(pair.target-own.Start, pair.background-segment.Start)
	// Most pairs lie inside a long match, where all classes agree.
	if back := tb.lastColumn() + 1; back <= before && tb.classes != 0 &&
		t.planes.at(pair.target-back).differences(t.planes.at(pair.background-back))&tb.classes == 0 {
		return nil
	}
	after := min(own.End-pair.target, segment.End-pair.background)
	for first, column := 0, int64(0); column <= min(before, tb.lastColumn()); first, column = first+1, column+tb.step {
		p, q := pair.target-column, pair.background-column
		if column < before && t.planes.base(p-1) == t.planes.base(q-1) || column+after < s.minLength {
			continue
		}
		differ := t.planes.at(p).differences(t.planes.at(q))
		if bits.OnesCount64(differ&lowBits(s.minLength)) > mismatches || mismatches > 0 && !t.paysOwed(s, first, p, q) {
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
