package mismatch

import (
	"fmt"
	"iter"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// solveBucket solves the groups in a bucket, or puts them off. It returns the
// number of seeds that it is done with.
func (w *worker) solveBucket(a *arena, s *shape, pages [][]uint64) (done int, err error) {
	done = countSeeds(pages)
	seeds, err := w.repeatedSeeds(pages)
	if err != nil {
		return 0, err
	}
	for group := range w.groups(s, w.sift(a, s, seeds, pages, &done), true) {
		if len(group) > maxMembers { // The survey would have made it a crowd.
			return 0, fmt.Errorf("one seed occurs %d times", len(group))
		}
		if err := w.solveGroup(s, group); err != nil {
			return 0, err
		}
	}
	return done, nil
}

// groups yields the sorted seeds of each hash. Each seed's text costs a cache
// miss, and these must overlap, so it asks for that ahead, and for solving
// them, for the text on the other strand too.
func (w *worker) groups(s *shape, seeds []uint64, solving bool) iter.Seq[[]uint64] {
	const ahead = 32
	return func(yield func([]uint64) bool) {
		for from, fetched := 0, 0; from < len(seeds); {
			to := from + countAlike(seeds[from:], placeBits)
			if fetched < min(to+ahead/2, len(seeds)) {
				next := min(to+ahead, len(seeds))
				// The first look is only at small groups.
				most := maxSheet
				if !solving {
					most = maxSmall + ahead
				}
				w.prefetch(s, seeds[max(fetched, next-most):next], solving && w.text.Len > w.text.Forward)
				fetched = next
			}
			if !yield(seeds[from:to]) {
				return
			}
			from = to
		}
	}
}

// maxSmall is the largest group that is searched for loners.
const maxSmall = 16

// sift keeps the seeds that are to be solved now. It puts off the groups of middling
// size, in the free pages, and takes their number from done. It drops the loners: the
// seeds of small groups that are close to no other over any E+2 blocks around them.
// Most small groups are chance, and this disposes of them on both strands with a look
// at one.
func (w *worker) sift(a *arena, s *shape, seeds []uint64, free [][]uint64, done *int) []uint64 {
	n, z := 0, &w.solver.sizes
	for group := range w.groups(s, seeds, false) {
		if len(group) > maxSmall {
			var later bool
			if len(group) >= z.minPutOff && len(group) <= z.maxPutOff {
				free, later = a.putOff(w.text, s, group, free)
			}
			if later {
				*done -= len(group)
			} else {
				n += copy(seeds[n:], group)
			}
			continue
		}
		near := w.text.planes.near(s, group)
		for _, seed := range group {
			seeds[n] = seed
			n, near = n+int(near&1), near>>1
		}
	}
	return seeds[:n]
}

// near returns a bit for each seed of a small group that is no loner. It looks
// at 64 columns at most, and does not mind breaks. Where a seed takes only a part
// of each block, its mirror's blocks lie a little apart, but still hold those 64.
func (t planes) near(s *shape, group []uint64) (found uint) {
	var windows [maxSmall]window
	columns, mismatches := lowBits(int64(s.blocks)*s.block), s.blocks-2
	for seedColumn := int64(0); seedColumn < int64(s.firsts())*s.block; seedColumn += s.block {
		for i, seed := range group {
			w := t.at(max(int64(seed&placeMask)-seedColumn, 0))
			windows[i] = w
			var partners uint
			for j, other := range windows[:i] {
				partners |= uint(one(bits.OnesCount64(w.differences(other)&columns) <= mismatches)) << (j % maxSmall)
			}
			found |= partners | uint(one(partners != 0))<<(i%maxSmall)
		}
	}
	return found
}

// repeatedSeeds returns the seeds whose hash occurs twice, in order of hash.
func (w *worker) repeatedSeeds(pages [][]uint64) ([]uint64, error) {
	n := countSeeds(pages)
	// Most seeds are alone, and a table finds most of those faster than a sort.
	// It has two bits for each of 16n slots: seen, and seen again.
	slotBits := uint(min(bits.Len(uint(n))+4, hashBits))
	if err := resize(w.scratch, &w.seen, 1<<slotBits/32+1); err != nil {
		return nil, err
	}
	if err := resize(w.scratch, &w.seeds, n); err != nil {
		return nil, err
	}
	see, copySeenTwice := see, copySeenTwice
	if w.text.kernels >= tier.AVX2 {
		see, copySeenTwice = seeBMI, copySeenTwiceBMI
	}
	clear(w.seen)
	for i, page := range pages {
		if i+1 < len(pages) {
			w.prefetchPage(pages[i+1])
		}
		see(w.seen, page, 64-slotBits)
	}
	kept := 0
	for _, page := range pages {
		kept += copySeenTwice(w.seeds[kept:], w.seen, page, 64-slotBits)
	}
	if err := resize(w.scratch, &w.sorted, kept); err != nil {
		return nil, err
	}
	w.radix.Sort(w.sorted, w.seeds[:kept], placeBits, 64)
	return dropSingles(w.sorted), nil
}

//go:noinline
func see(table, seeds []uint64, shift uint) {
	for _, seed := range seeds {
		slot := seed >> (shift & 63)
		word, seen := &table[slot/32], uint64(1)<<(slot*2%64)
		*word |= seen | *word&seen<<1
	}
}

//go:noinline
func copySeenTwice(dst, table, seeds []uint64, shift uint) (n int) {
	for _, seed := range seeds {
		slot := seed >> (shift & 63)
		dst[n] = seed
		n += int(table[slot/32] >> (slot * 2 % 64) >> 1 & 1)
	}
	return n
}

// dropSingles keeps the sorted seeds that have a neighbour with the same hash.
func dropSingles(seeds []uint64) []uint64 {
	n, likePrevious := 0, 0
	for i, seed := range seeds {
		likeNext := one(i+1 < len(seeds) && seeds[i+1]^seed <= placeMask)
		seeds[n] = seed
		n, likePrevious = n+(likePrevious|likeNext), likeNext
	}
	return seeds[:n]
}
