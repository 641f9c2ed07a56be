package mismatch

import (
	"math/bits"
	"slices"
)

// In a set of similar genomes, the groups of neighbouring seeds read the same cache
// lines, one for each genome. So groups of middling size are put off until all the
// buckets are sorted, and are then solved in order of their first place. Meanwhile
// each is a chain of the pages that its bucket no longer needs, and is listed as
//
//	the top bits of its first place 26 | the end of its chain 38
const chainEndBits = 38

// putOff stores a group in some of the free pages, and returns the others. It
// reports false if they are too few.
func (a *arena) putOff(t *text, s *shape, group []uint64, free [][]uint64) (_ [][]uint64, ok bool) {
	if len(group) > len(free)<<a.pageBits {
		return free, false
	}
	first, last := t.Len, int64(0)
	for _, seed := range group {
		first, last = min(first, int64(seed&placeMask)), max(last, int64(seed&placeMask))
	}
	if last >= t.Forward { // The last place on the reverse strand has the first mirror.
		first = min(first, s.mirror(t.Text, last))
	}
	var previous, end int64
	for seeds := range slices.Chunk(group, 1<<a.pageBits) {
		// A page is a slice of the arena, so its capacity tells where it starts.
		start := int64(cap(a.seeds.Data) - cap(free[0]))
		a.pages.Data[start>>a.pageBits] = uint64(previous)
		previous, end, free = start>>a.pageBits, start+int64(copy(a.seeds.Data[start:], seeds)), free[1:]
	}
	top := uint64(first) << bits.LeadingZeros64(uint64(t.Len)) >> chainEndBits
	a.later.Data[a.putOffs.Add(1)-1] = top<<chainEndBits | uint64(end) // It has a word for each page.
	return free, true
}

// groupsPutOff returns the list, in order.
func (a *arena) groupsPutOff() []uint64 {
	list := a.later.Data[:a.putOffs.Load()]
	slices.Sort(list)
	return list
}

// solvePutOff solves a group of the list, and returns its size.
func (w *worker) solvePutOff(a *arena, s *shape, listed uint64) (int, error) {
	w.pages = a.appendChain(w.pages[:0], int64(listed&(1<<chainEndBits-1)))
	if err := resize(w.scratch, &w.seeds, countSeeds(w.pages)); err != nil {
		return 0, err
	}
	n := 0
	for _, page := range slices.Backward(w.pages) {
		n += copy(w.seeds[n:], page)
	}
	w.prefetch(s, w.seeds, false)
	return n, w.solveGroup(s, w.seeds)
}
