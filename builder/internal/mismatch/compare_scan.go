package mismatch

import (
	"cmp"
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

	hashed hashBatch
	slots  [len(hashBatch{})]slotRange

	// The pairs of a batch: places with one key.
	inTarget     []uint64
	inBackground []int64

	touched uint64 // keeps the compiler from dropping loads that fill the cache

	sorted, classes []uint64
	variants        []variant
}

func newSearcher(ctx context.Context, c *comparison) *searcher {
	w := &searcher{comparison: c, ctx: ctx, scratch: &scratch{budget: c.options.Budget}, radix: &radix.Sorter{Kernels: c.sizes.kernels}}
	w.solver = newSolver(ctx, c.text, w.scratch, w.radix, c.sizes.sizes)
	return w
}

// scan looks up the seeds of one batch of a background. It finds the candidates
// of the rare ones, gives the frequent ones a bit in marks, and reports whether
// there were any. Each step is done for the whole batch, so that its cache misses
// overlap.
func (w *searcher) scan(t *table, background *seedSource, batch int64, marks []uint64) (marked bool, err error) {
	seeds, start := background.hash(&w.hashed, batch)
	seeds = t.keepLikely(w, len(seeds))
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
		rare += one(slot[1]-slot[0]-1 < most) // An empty slot wraps around.
	}
	w.pairUp(t, seeds[:rare], start)
	return slices.Max(marks) != 0, w.followPairs(t, background.segments)
}

// pairUp lists the pairs of some rare seeds of a batch, given their slots.
func (w *searcher) pairUp(t *table, seeds []uint64, start int64) {
	entries, slots, touched := t.memory.Data, w.slots[:len(seeds)], uint64(0)
	for _, slot := range slots {
		touched += entries[slot[0]] + entries[slot[1]-1]
	}
	inTarget, inBackground, up, offsets := w.inTarget[:0], w.inBackground[:0], t.bucketBits&63, t.offsetMask()
	for i, seed := range seeds {
		key := seed & keyMask << up
		for _, entry := range entries[slots[i][0]:slots[i][1]] {
			if entry^key <= offsets {
				inTarget = append(inTarget, uint64(t.partner(w.text, entry, seed)))
				inBackground = append(inBackground, start+int64(seed&^keyMask>>1))
			}
		}
	}
	w.inTarget, w.inBackground, w.touched = inTarget, inBackground, touched
}

// touch loads the text around some places of a table's seeds.
func (w *searcher) touch(t *table, places []uint64) {
	planes, back, touched := w.text.planes, t.lookBack(), uint64(0)
	for _, place := range places {
		touched += planes[uint64(max(int64(place)-back, 0))/64*2] + planes[place/64*2+3]
	}
	w.touched = touched
}

// followPairs finds the candidates of the pairs listed, given the background's segments.
func (w *searcher) followPairs(t *table, segments []index.Span) error {
	w.touch(t, w.inTarget)
	var segment index.Span
	for i, q := range w.inBackground {
		if q < segment.Start || q >= segment.End {
			segment = segments[segmentAfter(segments, q)]
		}
		if err := w.follow(t, int64(w.inTarget[i]), q, segment); err != nil {
			return err
		}
	}
	return nil
}

// follow finds the candidates of a seed at p in the target and at q in a segment of
// the background: for each block that the seed can begin at, and each shift.
func (w *searcher) follow(tb *table, p, q int64, segment index.Span) error {
	t, own, s, stride, mismatches := w.text, w.text.Segment(p), &tb.shape, tb.stride.product(), w.options.Mismatches
	before, after := min(p-own.Start, q-segment.Start), min(own.End-p, segment.End-q)
	for first, column := 0, int64(0); first < s.firsts() && column <= before; first, column = first+1, column+s.block {
		// The window begins with the class of the longest shift, or after a break. starts
		// has a bit for each of its columns at which suffixes of different classes begin.
		back := min(column+stride, before)
		differ := t.planes.at(p - back).differences(t.planes.at(q - back))
		starts := differ&lowBits(back-column)<<1 | uint64(one(back-column < stride))
		if bits.OnesCount64(differ>>(back-column)&lowBits(int64(s.blocks)*s.block)) > mismatches {
			continue
		}
		for ; starts != 0; starts &= starts - 1 {
			skipped := int64(bits.TrailingZeros64(starts))
			if bits.OnesCount64(differ>>skipped&lowBits(s.minLength)) > mismatches || !t.paysOwed(s, first, p-column, q-column) {
				continue
			}
			lead := back - skipped
			length := t.extend(p-lead, q-lead, lead+after, mismatches)
			if err := cmp.Or(w.add(p-lead, length), w.solver.poll(int(length/64))); err != nil {
				return err
			}
		}
	}
	return nil
}

// paysOwed reports whether the blocks from p and from q differ in every one that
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
