package mismatch

import (
	"fmt"
	"math/bits"
)

// solveBucket finds the candidates of every group in a bucket.
func (w *worker) solveBucket(s *shape, pages [][]uint64) error {
	seeds, err := w.repeatedSeeds(pages)
	if err != nil {
		return err
	}
	// Each member costs a cache miss on each strand, and these must overlap.
	const ahead = 24
	fetched := 0
	for from := 0; from < len(seeds); {
		to := from + 1
		for to < len(seeds) && seeds[to]^seeds[from] <= placeMask {
			to++
		}
		if fetched < min(to+ahead/2, len(seeds)) {
			next := min(to+ahead, len(seeds))
			w.prefetch(s, seeds[max(fetched, next-maxSheet):next])
			fetched = next
		}
		if err := w.solveGroup(s, seeds[from:to]); err != nil {
			return err
		}
		from = to
	}
	return nil
}

// repeatedSeeds returns the seeds whose hash occurs twice, in order of hash.
func (w *worker) repeatedSeeds(pages [][]uint64) ([]uint64, error) {
	n := 0
	for _, page := range pages {
		n += len(page)
	}
	// Most seeds are alone, and a table finds most of those faster than a sort.
	// It has two bits for each of 16n slots: seen, and seen again.
	slotBits := uint(min(bits.Len(uint(n))+4, hashBits))
	if err := resize(w.scratch, &w.seen, 1<<slotBits/32+1); err != nil {
		return nil, err
	}
	if err := resize(w.scratch, &w.seeds, n); err != nil {
		return nil, err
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

// solveGroup finds the candidates of the places with one seed and, with both
// strands, of the places with its reverse complement.
func (w *worker) solveGroup(s *shape, seeds []uint64) error {
	if len(seeds) > maxMembers {
		return fmt.Errorf("the input is too repetitive to index with mismatches: one seed occurs %d times", len(seeds))
	}
	if err := resize(w.scratch, &w.solver.members, len(seeds)); err != nil {
		return err
	}
	if err := resize(w.scratch, &w.variants, len(seeds)); err != nil {
		return err
	}
	t, members, forward := w.text, w.solver.members, 0
	for i, seed := range seeds {
		place := int64(seed & placeMask)
		segment := t.Segment(place)
		members[i] = member{place: place, start: segment.Start, end: segment.End}
		forward += one(place < t.Forward)
	}
	if forward > 0 {
		if err := w.solveMembers(s); err != nil {
			return err
		}
	}
	if forward == len(members) {
		return nil // The other strand's group has no forward member.
	}
	for i, m := range members {
		members[i] = member{place: s.mirror(t.Text, m.place), start: t.Len - m.end, end: t.Len - m.start}
	}
	return w.solveMembers(s)
}

// solveMembers solves the group once for each block that its seed can begin at.
func (w *worker) solveMembers(s *shape) error {
	members := w.solver.members
	for first := range s.firsts() {
		lead := int64(first) * s.block // from a suffix's start to its seed
		variants := w.classify(lead, s.minLength)
		if variants == nil {
			continue
		}
		if err := w.solver.solveAll(variants, s, first); err != nil {
			return err
		}
		for i := range members {
			m := &members[i]
			if m.reach >= s.minLength && m.place < w.text.Forward {
				if err := w.outbox.add(m.place-lead, m.reach); err != nil {
					return err
				}
			}
			m.reach = 0
		}
	}
	return nil
}

// classify returns a variant of no cost for each member that has M positions
// from lead before its seed, or nil if they are all of one class.
func (w *worker) classify(lead, minLength int64) []variant {
	variants, planes, forward := w.variants, w.text.planes, w.text.Forward
	n, classes := 0, uint(0)
	for i := range w.solver.members {
		m := &w.solver.members[i]
		p, class := m.place-lead, uint64(breakClass)
		if p < m.start || p+minLength > m.end {
			continue
		}
		if p > m.start {
			class = 1 + planes.base(p-1)
		}
		variants[n] = newVariant(i, p < forward, class)
		n, classes = n+1, classes|1<<(class&7)
	}
	if classes&(classes-1) == 0 && classes != 1<<breakClass {
		return nil
	}
	return variants[:n]
}
