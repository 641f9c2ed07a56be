package mismatch

import (
	"context"
	"sort"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// A table finds the places of a seed in a piece of the target.
type table struct {
	shape  shape
	source seedSource
	*tableMemory
}

// tableMemory is what a table holds while it is filled.
type tableMemory struct {
	seedList

	// A cell stands for a range of keys, with a few entries. Its lower half is a
	// Bloom filter of their keys, and its upper half the number of the first. So
	// one cache miss drops most seeds, and leads the rest to their entries.
	cells     *mem.Array[uint64]
	cellCount uint64 // less one at the end, which has no entries
}

const (
	// seedsPerCell lets about 4 in 100 absent seeds through the filter.
	seedsPerCell = 4

	tableBytes = 8 + 8/seedsPerCell // for each place
)

func newTableMemory(budget *mem.Budget) *tableMemory {
	cells, _ := mem.Make[uint64](budget, 0) // An empty array takes nothing.
	return &tableMemory{seedList: newSeedList(budget), cells: cells}
}

func (m *tableMemory) free() {
	m.memory.Free()
	m.cells.Free()
}

func newTable(t *text, o *Options, apart int, piece index.Span, memory *tableMemory) *table {
	s := newShape(o.Mismatches, o.MinLength, apart)
	return &table{s, seedSource{
		spacing: newSpacing(o.Mismatches, &s), planes: t.planes, bothStrands: t.Len > t.Forward,
		span: piece, segments: t.Segments, minLength: o.MinLength,
	}, memory}
}

// filterBits has three of 32 bits for each value of the lowest bits of a key.
var filterBits = func() (masks [1024]uint32) {
	for i := range masks {
		first, second := i%32, i/32
		masks[i] = 1<<first | 1<<second | 1<<((first*5+second*11+i/7)%32)
	}
	return masks
}()

func filterOf(seed uint64) uint64 { return uint64(filterBits[seed>>keyShift%1024]) }

func cellOf(seed, cellCount uint64) uint64 { return seed >> 32 * cellCount >> 32 }

func (t *table) fill(ctx context.Context, searchers []*searcher) error {
	if err := t.deal(ctx, searchers, &t.source); err != nil {
		return err
	}
	// Each bucket has whole cells, so threads share none.
	each := t.len()/seedsPerCell>>t.bucketBits + 1
	t.cellCount = uint64(each << t.bucketBits)
	if err := atLeast(t.cells, int64(t.cellCount)+1); err != nil {
		return err
	}
	t.cells.Data[t.cellCount] = uint64(t.len()) << 32
	return parallel.For(ctx, len(searchers), t.buckets(), 1, func(thread int, bucket, _ int64) error {
		if err := searchers[thread].sortEntries(t.bucket(bucket), t.keyShift()); err != nil {
			return err
		}
		t.fillCells(t.cells.Data[bucket*each:][:each], bucket)
		return nil
	})
}

func (t *table) fillCells(cells []uint64, bucket int64) {
	clear(cells)
	first, count := uint64(bucket)*uint64(len(cells)), t.cellCount
	for _, entry := range t.bucket(bucket) {
		key := t.key(bucket, entry)
		cell := &cells[cellOf(key, count)-first]
		*cell = *cell + 1<<32 | filterOf(key)
	}
	at := uint64(t.starts[bucket]) << 32
	for i, cell := range cells {
		cells[i], at = at|uint64(uint32(cell)), at+cell>>32<<32
	}
}

// filter keeps the seeds that the table may have. loaded is scratch.
func (t *table) filter(seeds []uint64, loaded *hashBatch) []uint64 {
	// A loop that only loads has many cache misses under way at once.
	cells, count, got := t.cells.Data, t.cellCount, loaded[:len(seeds)]
	for i, seed := range seeds {
		got[i] = cells[cellOf(seed, count)]
	}
	n := 0
	for i, seed := range seeds {
		seeds[n] = seed
		n += one(filterOf(seed)&^got[i] == 0)
	}
	return seeds[:n]
}

// inCell returns the entries of a seed's cell.
func (t *table) inCell(seed uint64) []uint64 {
	cells := t.cells.Data[cellOf(seed, t.cellCount):]
	return t.memory.Data[cells[0]>>32 : cells[1]>>32]
}

// find returns the entries that have a seed's key.
func (t *table) find(seed uint64) []uint64 {
	const mostCounted = 16
	entries := t.inCell(seed)
	least := seed & keyMask << (t.bucketBits & 63)
	most := least | t.offsetMask()
	from, to := 0, 0
	if len(entries) > mostCounted {
		from = sort.Search(len(entries), func(i int) bool { return entries[i] >= least })
		to = sort.Search(len(entries), func(i int) bool { return entries[i] > most })
		return entries[from:to]
	}
	for _, entry := range entries {
		from, to = from+one(entry < least), to+one(entry <= most)
	}
	return entries[from:to]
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
