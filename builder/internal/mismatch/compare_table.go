package mismatch

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sort"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// A table finds the places of a seed in a piece of the target.
type table struct {
	shape  shape
	stride strides
	source seedSource
	*tableMemory
}

// tableMemory is what a table holds while it is filled.
type tableMemory struct {
	// The entries are in order of slot, and the frequent ones in order of key.
	seedList

	slots      uint64
	slotStarts *mem.Array[uint32] // the number of each slot's first entry

	// filter is a Bloom filter with a word for every two slots. It is a tenth of
	// the table, so that of a bacterium stays in the cache.
	filter *mem.Array[uint64]
}

const (
	// seedsPerSlot lets about 4 in 100 absent seeds through the filter.
	seedsPerSlot = 4

	tableBytes = 8 + 8/seedsPerSlot // for each seed
)

func (c *comparison) newTable(apart int, piece index.Span) *table {
	o, t := &c.options, &table{stride: c.sizes.stride, tableMemory: &tableMemory{seedList: newSeedList(c.options.Budget)}}
	t.slotStarts, _ = mem.Make[uint32](o.Budget, 0) // An empty array takes nothing.
	t.filter, _ = mem.Make[uint64](o.Budget, 0)
	t.source = seedSource{
		planes: c.text.planes, kernels: c.sizes.kernels, bothStrands: c.text.Len > c.text.Forward,
		stride: t.stride.target, span: piece, segments: c.text.Segments, minLength: o.MinLength,
	}
	t.shape, t.source.spacing = strided(o.Mismatches, o.MinLength, t.stride.product(), apart)
	return t
}

// lookBack is how many columns before a seed its pairs are first read from.
func (t *table) lookBack() int64 {
	return int64(t.shape.firsts()-1)*t.shape.block + t.stride.product()
}

func (m *tableMemory) free() {
	m.memory.Free()
	m.slotStarts.Free()
	m.filter.Free()
}

// filterBits returns a seed's three bits in its word of the filter. The lowest bits
// of its key choose them, and the highest its slot.
func filterBits(seed uint64) uint64 {
	return 1<<(seed>>keyShift%64) | 1<<(seed>>(keyShift+6)%64) | 1<<(seed>>(keyShift+12)%64)
}

func slotOf(seed, slots uint64) uint64 { return seed >> 32 * slots >> 32 }

func (t *table) fill(ctx context.Context, searchers []*searcher) error {
	if err := t.deal(ctx, searchers, &t.source); err != nil {
		return err
	}
	// Each bucket has whole words of the filter, so threads share none.
	slots := (t.len()/seedsPerSlot>>t.bucketBits/2 + 1) * 2 << t.bucketBits
	if err := cmp.Or(atLeast(t.slotStarts, slots+1), atLeast(t.filter, slots/2)); err != nil {
		return err
	}
	t.slots, t.slotStarts.Data[slots] = uint64(slots), uint32(t.len())
	return parallel.For(ctx, len(searchers), t.buckets(), 1, func(thread int, bucket, _ int64) error {
		return t.fillBucket(searchers[thread], bucket)
	})
}

// fillBucket is a counting sort of a bucket's entries by slot.
func (t *table) fillBucket(w *searcher, bucket int64) error {
	entries, slots, first := t.bucket(bucket), t.slots, uint64(bucket)*t.slots>>t.bucketBits
	starts, filter := t.slotStarts.Data[first:][:slots>>t.bucketBits], t.filter.Data[first/2:][:slots>>t.bucketBits/2]
	clear(starts)
	clear(filter)
	// An entry's offset falls below the key, where it changes nothing.
	top, down := bits.RotateLeft64(uint64(bucket), -int(t.bucketBits)), t.bucketBits&63
	for _, entry := range entries {
		seed := top | entry>>down
		slot := slotOf(seed, slots) - first
		starts[slot]++
		filter[slot/2] |= filterBits(seed)
	}
	// A bucket that is too large for the scratch is sorted in place.
	inPlace, end := len(entries) > w.sizes.sorted, t.starts[bucket]
	for i, n := range starts {
		end += n
		starts[i] = end - n*uint32(one(inPlace))
	}
	if inPlace {
		return w.sortEntries(entries, t.keyShift())
	}
	if err := resize(w.scratch, &w.sorted, len(entries)); err != nil {
		return err
	}
	all := t.memory.Data
	for _, entry := range w.sorted[:copy(w.sorted, entries)] {
		start := &starts[slotOf(top|entry>>down, slots)-first]
		*start--
		all[*start] = entry
	}
	for _, start := range slices.Backward(starts) {
		if int(end-start) > w.sizes.rare {
			if err := w.sortEntries(all[start:end], t.keyShift()); err != nil {
				return err
			}
		}
		end = start
	}
	return nil
}

// keepLikely keeps those of the first n seeds that the table may have.
func (t *table) keepLikely(w *searcher, n int) []uint64 {
	// A filter that outgrows the cache is loaded first, in a loop so short that
	// many misses are under way at once.
	const cached = 1 << 19 // words
	seeds, filter, slots := &w.hashed, t.filter.Data, t.slots
	if slots/2 > cached {
		var touched uint64
		for _, seed := range seeds[:n] {
			touched += filter[slotOf(seed, slots)/2]
		}
		w.touched = touched
	}
	var likely [len(seeds) / 64]uint64
	for i := 0; i < n; i += 64 {
		likely[i/64] = findLikely(seeds[i:min(i+64, n)], filter, slots)
	}
	kept := 0
	for i := 0; i < n; i += 64 {
		kept += keepSeeds(seeds[kept:], (*[64]uint64)(seeds[i:]), likely[i/64])
	}
	return seeds[:kept]
}

// findLikely returns a bit for each of up to 64 seeds, set if it passes a filter.
// Inlined, its loop would spill registers.
//
//go:noinline
func findLikely(seeds, filter []uint64, slots uint64) (likely uint64) {
	for i := len(seeds) - 1; i >= 0; i-- {
		likely = 2*likely + uint64(one(filterBits(seeds[i])&^filter[slotOf(seeds[i], slots)/2] == 0))
	}
	return likely
}

// A slotRange is where a slot's entries start and end.
type slotRange [2]uint32

func (t *table) slot(seed uint64) slotRange {
	return slotRange(t.slotStarts.Data[slotOf(seed, t.slots):])
}

// findFrequent returns the entries that have the key of a frequent seed.
func (t *table) findFrequent(seed uint64) []uint64 {
	slot, least := t.slot(seed), seed&keyMask<<(t.bucketBits&63)
	entries, most := t.memory.Data[slot[0]:slot[1]], least|t.offsetMask()
	entries = entries[sort.Search(len(entries), func(i int) bool { return entries[i] >= least }):]
	return entries[:sort.Search(len(entries), func(i int) bool { return entries[i] > most })]
}

// partner returns where an entry is on the strand that reads as a seed with that
// flipped bit does.
func (t *table) partner(text *text, entry, flipped uint64) int64 {
	place := t.place(entry)
	if (entry^flipped)&1 != 0 {
		return text.Len - t.source.spacing.span() - place
	}
	return place
}
