package mismatch

import (
	"context"
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
)

// A seedList is the seeds of a source, in buckets. The top bits of a key are the
// number of its bucket, so an entry has room for a longer offset:
//
//	the rest of the key | offset from the origin | flipped
type seedList struct {
	memory     *mem.Array[uint64]
	origin     int64
	bucketBits uint
	starts     []uint32 // of each bucket's entries, and of none after the last
	next       []uint32 // for each share of the source, where in each bucket it writes
}

const (
	mostListBits = 10 // more buckets would be written to too many pages at once

	// mostListPlaces is the most places in a source, so that 32 bits count the
	// entries even if all are there twice.
	mostListPlaces = 1<<30 - batchPlaces
)

func newSeedList(budget *mem.Budget) seedList {
	memory, _ := mem.Make[uint64](budget, 0) // An empty array takes nothing.
	return seedList{memory: memory}
}

func (l *seedList) buckets() int64 { return 1 << l.bucketBits }

func (l *seedList) len() int64 { return int64(l.starts[l.buckets()]) }

func (l *seedList) bucket(number int64) []uint64 {
	return l.memory.Data[l.starts[number]:l.starts[number+1]]
}

// keyShift returns the lowest bit of an entry's key.
func (l *seedList) keyShift() uint { return keyShift + l.bucketBits }

// key returns the key of an entry of a bucket, as a hashed seed has it.
func (l *seedList) key(bucket int64, entry uint64) uint64 {
	return bits.RotateLeft64(entry&^l.offsetMask()|uint64(bucket), -int(l.bucketBits))
}

func (l *seedList) offsetMask() uint64 { return 1<<(l.keyShift()&63) - 1 }

func (l *seedList) place(entry uint64) int64 { return l.origin + int64(entry&l.offsetMask()>>1) }

// deal puts the seeds of a source in their buckets, unsorted. It hashes them
// twice, first to count them, which is faster than a second array.
func (l *seedList) deal(ctx context.Context, searchers []*searcher, source *seedSource) error {
	l.origin = source.origin()
	l.bucketBits = uint(min(bits.Len64(uint64(source.batches()/searchers[0].sizes.bucketBatches)), mostListBits))
	shares, buckets := min(4*int64(len(searchers)), source.batches()), l.buckets()
	l.next = slices.Grow(l.next[:0], int(shares*buckets))[:shares*buckets]
	clear(l.next)
	eachBatch := func(do func(next []uint32, seeds []uint64, start int64)) error {
		return parallel.For(ctx, len(searchers), shares, 1, func(thread int, share, _ int64) error {
			for batch := share * source.batches() / shares; batch < (share+1)*source.batches()/shares; batch++ {
				if batch%batchesPerPoll == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
				seeds, start := source.hash(&searchers[thread].hashed, batch)
				do(l.next[share*buckets:][:buckets], seeds, start)
			}
			return nil
		})
	}
	if err := eachBatch(l.count); err != nil {
		return err
	}
	l.starts = append(l.starts[:0], 0)
	for bucket := range buckets {
		at := l.starts[bucket]
		for i := bucket; i < shares*buckets; i += buckets {
			l.next[i], at = at, at+l.next[i]
		}
		l.starts = append(l.starts, at)
	}
	if err := atLeast(l.memory, l.len()); err != nil || l.len() == 0 {
		return err
	}
	return eachBatch(l.put)
}

const batchesPerPoll = 256

// atLeast makes an array n long if it is shorter. What it held is lost.
func atLeast[T mem.Element](a *mem.Array[T], n int64) error {
	if n <= int64(len(a.Data)) {
		return nil
	}
	a.Free()
	return a.Resize(n)
}

func (l *seedList) count(counts []uint32, seeds []uint64, _ int64) {
	down := ^l.bucketBits & 63
	for _, seed := range seeds {
		counts[seed>>1>>down]++
	}
}

func (l *seedList) put(next []uint32, seeds []uint64, start int64) {
	entries, scale, offset := l.memory.Data, uint64(l.buckets()), uint64(start-l.origin)<<1
	for _, seed := range seeds {
		bucket, rest := bits.Mul64(seed&keyMask, scale)
		at := next[bucket]
		entries[at], next[bucket] = rest|(seed&^keyMask+offset), at+1
	}
}

// sortEntries sorts entries by their bits from shift up, in bounded scratch.
func (w *searcher) sortEntries(entries []uint64, shift uint) error {
	// So many are mostly copies of one seed, which a quicksort's step sets aside.
	for len(entries) > w.sizes.sorted {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		pivot, below, above := entries[len(entries)/2]>>shift, 0, len(entries)
		for i := 0; i < above; i++ {
			if key := entries[i] >> shift; key < pivot {
				entries[i], entries[below] = entries[below], entries[i]
				below++
			} else if key > pivot {
				above--
				entries[i], entries[above] = entries[above], entries[i]
				i--
			}
		}
		if err := w.sortEntries(entries[:below], shift); err != nil {
			return err
		}
		entries = entries[above:]
	}
	if err := resize(w.scratch, &w.sorted, len(entries)); err != nil {
		return err
	}
	w.radix.Sort(w.sorted, entries, shift, 64)
	copy(entries, w.sorted)
	return nil
}
