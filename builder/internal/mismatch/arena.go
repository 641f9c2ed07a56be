package mismatch

import (
	"cmp"
	"errors"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

var errArenaFull = errors.New("the arena is full")

// An arena holds the seeds of one pass, in pages. A thread's share of a bucket
// is a chain of pages, so buckets need not be counted before they are filled.
type arena struct {
	mem.Pool
	seeds      *mem.Array[uint64]
	pages      *mem.Array[uint64] // for each, its bucket above the page before it in its chain, or 0
	kernels    tier.Tier
	pageBits   uint
	bucketBits uint
	used       atomic.Int64 // the last page given out; page 0 never is

	later   *mem.Array[uint64] // the groups that are put off
	putOffs atomic.Int64
}

const maxBucketBits = 11 // more would be written to too many pages at once

func newArena(budget *mem.Budget, z sizes) *arena {
	a := &arena{Pool: mem.Pool{Budget: budget}, kernels: z.kernels, pageBits: z.pageBits}
	a.seeds, a.pages, a.later = mem.Take[uint64](&a.Pool, 0), mem.Take[uint64](&a.Pool, 0), mem.Take[uint64](&a.Pool, 0)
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
	buckets := min(n/z.bucketSeeds, pages/int64(8*z.threads))
	for a.bucketBits = 0; a.bucketBits < maxBucketBits && 2<<a.bucketBits <= buckets; {
		a.bucketBits++
	}
	return cmp.Or(a.pages.Resize(pages), a.later.Resize(pages))
}

func (a *arena) empty(threads []*chains) {
	a.used.Store(0)
	a.putOffs.Store(0)
	for _, ends := range threads {
		clear(ends[:])
	}
}

// chains has, for each bucket, the index in the arena that follows one thread's
// last seed, or 0.
type chains [1 << maxBucketBits]int64

// put adds seeds to their buckets.
func (a *arena) put(ends *chains, places []int64, hashes []uint64) error {
	for {
		n := a.putInPages(ends, places, hashes)
		if places, hashes = places[n:], hashes[n:]; len(places) == 0 {
			return nil
		}
		// A chain that ends at a page's start would be taken for full, so the new
		// page gets its first seed here.
		bucket := a.bucketOf(hashes[0])
		end := &ends[bucket]
		at := a.pageAfter(bucket, *end)
		if at == 0 {
			return errArenaFull
		}
		a.seeds.Data[at], *end = newSeed(places[0], hashes[0], a.bucketBits), at+1
		places, hashes = places[1:], hashes[1:]
	}
}

// putInPages adds seeds until one needs a new page, and returns how many.
func (a *arena) putInPages(ends *chains, places []int64, hashes []uint64) int {
	data, inPage := a.seeds.Data, int64(1)<<a.pageBits-1
	if a.kernels >= tier.AVX2 {
		return putPrefetching(data, ends, places, hashes, a.bucketBits, inPage)
	}
	for i, hash := range hashes {
		end := &ends[a.bucketOf(hash)]
		if *end&inPage == 0 {
			return i
		}
		data[*end] = newSeed(places[i], hash, a.bucketBits)
		*end++
	}
	return len(hashes)
}

func (a *arena) bucketOf(hash uint64) uint64 {
	return hash >> 1 >> (^a.bucketBits & 63) % (1 << maxBucketBits)
}

func newSeed(place int64, hash uint64, bucketBits uint) uint64 {
	return hash<<(bucketBits&63)&^placeMask | uint64(place)
}

// pageAfter adds a page to the chain that has the given end, and returns where
// the page starts, or 0 if none is left.
func (a *arena) pageAfter(bucket uint64, end int64) int64 {
	page := a.used.Add(1)
	if page >= int64(len(a.pages.Data)) {
		return 0
	}
	a.pages.Data[page] = bucket<<32 | uint64(max(end-1, 0)>>a.pageBits)
	return page << a.pageBits
}

// appendPages appends the filled part of each page of a bucket.
func (a *arena) appendPages(pages [][]uint64, threads []*chains, bucket int64) [][]uint64 {
	for _, ends := range threads {
		pages = a.appendChain(pages, ends[bucket])
	}
	return pages
}

// appendChain appends the pages of the chain that has the given end, the last first.
func (a *arena) appendChain(pages [][]uint64, end int64) [][]uint64 {
	for page := max(end-1, 0) >> a.pageBits; page > 0; end = (page + 1) << a.pageBits {
		pages = append(pages, a.seeds.Data[page<<a.pageBits:end])
		page = int64(uint32(a.pages.Data[page]))
	}
	return pages
}

// bucketSizes returns the number of pages in each bucket.
func (a *arena) bucketSizes() []int {
	sizes := make([]int, 1<<a.bucketBits)
	for _, page := range a.pages.Data[1 : a.used.Load()+1] {
		sizes[page>>32]++
	}
	return sizes
}

func countSeeds(pages [][]uint64) (n int) {
	for _, page := range pages {
		n += len(page)
	}
	return n
}
