package mismatch

import (
	"errors"
	"iter"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

var errArenaFull = errors.New("the arena is full")

// An arena holds the seeds of one pass, in pages. A thread's share of a bucket
// is a chain of pages, so buckets need not be counted before they are filled.
type arena struct {
	seeds      *mem.Array[uint64]
	previous   *mem.Array[uint32] // for each page, the one before it in its chain, or 0
	pageBits   uint
	bucketBits uint
	used       atomic.Int64 // the last page given out; page 0 never is
}

const maxBucketBits = 11 // more would be written to too many pages at once

func newArena(budget *mem.Budget, pageBits uint) *arena {
	a := &arena{pageBits: pageBits}
	a.seeds, _ = mem.Make[uint64](budget, 0) // An empty array takes nothing.
	a.previous, _ = mem.Make[uint32](budget, 0)
	return a
}

func (a *arena) capacity() int64 { return int64(len(a.seeds.Data)) }

// resize makes room for n seeds, and picks the number of buckets.
func (a *arena) resize(n int64, z sizes) error {
	pages := n>>a.pageBits + int64(z.threads) + 1
	if err := a.seeds.Resize(pages << a.pageBits); err != nil {
		return err
	}
	// The last page of each chain is half empty, so there must be far more.
	buckets := min(n/z.bucketSeeds, pages/int64(16*z.threads))
	for a.bucketBits = 0; a.bucketBits < maxBucketBits && 2<<a.bucketBits <= buckets; {
		a.bucketBits++
	}
	return a.previous.Resize(pages)
}

func (a *arena) free() {
	a.seeds.Free()
	a.previous.Free()
}

// chains has, for each bucket, the index in the arena that follows one thread's
// last seed, or 0.
type chains [1 << maxBucketBits]int64

// put adds seeds to their buckets.
func (a *arena) put(ends *chains, seeds []hashed) error {
	data, inPage, bucketBits := a.seeds.Data, int64(1)<<a.pageBits-1, a.bucketBits&63
	for _, s := range seeds {
		end := &ends[s.hash>>1>>(63-bucketBits)%uint64(len(ends))]
		at := *end
		if at&inPage == 0 {
			if at = a.pageAfter(at); at == 0 {
				return errArenaFull
			}
		}
		data[at], *end = s.hash<<bucketBits&^placeMask|uint64(s.place), at+1
	}
	return nil
}

// pageAfter adds a page to the chain that has the given end, and returns where
// the page starts, or 0 if none is left.
func (a *arena) pageAfter(end int64) int64 {
	page := a.used.Add(1)
	if page >= int64(len(a.previous.Data)) {
		return 0
	}
	a.previous.Data[page] = uint32(max(end-1, 0) >> a.pageBits)
	return page << a.pageBits
}

// pages yields the filled part of each page of a bucket.
func (a *arena) pages(threads []*chains, bucket int) iter.Seq[[]uint64] {
	return func(yield func([]uint64) bool) {
		for _, ends := range threads {
			end := ends[bucket]
			for page := max(end-1, 0) >> a.pageBits; page > 0; end = (page + 1) << a.pageBits {
				if !yield(a.seeds.Data[page<<a.pageBits : end]) {
					return
				}
				page = int64(a.previous.Data[page])
			}
		}
	}
}
