package bucket

import (
	"math/bits"
	"slices"
)

// settlePair settles a group of two suffixes of different class.
func (w *worker) settlePair(g group) {
	a, b := w.start(g.items[0]), w.start(g.items[1])
	length := w.extend(a, b, g.depth, min(w.text.room(a), w.text.room(b)))
	both := occurrences{count: 2, lowest: min(a, b), second: max(a, b)}
	w.found(a, length, both)
	w.found(b, length, both)
}

// pathStep splits a group of mixed class by how far each suffix follows a
// pivot, its level, and by the branch that it takes there. Suffixes alike in
// both are a cell. In place of a key, an item has its level and its branch.
func (w *worker) pathStep(g group, scratch []uint64) {
	w.unpaid += pathStepWork * int64(len(g.items))
	last := w.loadLevels(g)
	sorted := scratch[:len(g.items)]
	w.sortItems(sorted, g.items, uint(w.suffixBits), uint(w.levelShift())+uint(bits.Len64(last)))

	// From the deepest level up, all is the occurrences of the pivot's prefix,
	// and w.classes counts their classes.
	all, rest := noOccurrences(), g.items
	for end := len(sorted); end > 0; {
		// A suffix that is deepest alone parts from the rest at the next level.
		first := end - 1 - one(end == len(sorted))
		level := sorted[first] >> w.levelShift()
		for first > 0 && sorted[first-1]>>w.levelShift() == level {
			first--
		}
		for _, item := range sorted[first:end] {
			all = all.with(w.start(item))
			seen := &w.classes[w.class(item)]
			*seen = min(*seen+1, 2)
		}
		rest = w.settleLevel(g, sorted[first:end], level, level == last, all, rest)
		end = first
	}
	clear(w.classes[:w.breakClass+1])
}

func (w *worker) levelShift() uint64 { return (w.suffixBits + w.classBits) & 63 }

// loadLevels gives each item its level, counted from the group's depth, and its
// branch. No suffix is followed past the level that it returns, and those that
// reach it have branch 0.
func (w *worker) loadLevels(g group) (last uint64) {
	pivot := w.choosePivot(g.items)
	w.matcher.reset(w.start(pivot), g.depth)
	load := func(item uint64, limit int64) (uint64, int64) {
		p := w.start(item)
		room := w.text.room(p)
		n := w.matcher.match(p, min(room, limit))
		var branch uint64
		if n < limit {
			branch = w.branch(p, n, room)
		}
		return uint64(n-g.depth)<<w.levelShift() | branch<<(w.suffixBits&63) | item&w.suffixMask, n
	}
	// Past the last suffix of another class, the pivot's own are of no interest.
	// Following them further would make a long duplication quadratic.
	limit, deepest := g.depth+int64(^uint64(0)>>w.levelShift()), g.depth
	for i, item := range g.items {
		w.prefetchAfter(&g, i)
		if i%matchesAhead == 0 {
			w.prefetchMatches(&g, i)
		}
		if item != pivot && w.mixed(item, pivot) {
			var n int64
			g.items[i], n = load(item, limit)
			deepest = max(deepest, n)
		}
	}
	limit = min(limit, deepest+1)
	for i, item := range g.items {
		if (item^pivot)&w.suffixMask == 0 || !w.mixed(item, pivot) {
			g.items[i], _ = load(item, limit)
		}
	}
	return uint64(limit - g.depth)
}

// choosePivot picks an item that is likely of a rare class, so that the others
// of its cell are soon dropped, and else as if at random, so that no order of
// the input makes the steps many.
func (w *worker) choosePivot(items []uint64) uint64 {
	at, _ := bits.Mul64(items[0]*0x9e3779b97f4a7c15, uint64(len(items)))
	if i := w.firstMixed(items[at:], items[at]); i >= 0 {
		return items[int(at)+i]
	}
	return items[w.firstMixed(items, items[at])]
}

// firstMixed returns the index of the first item that differs in class from the
// one given, or -1.
func (w *worker) firstMixed(items []uint64, from uint64) int {
	return slices.IndexFunc(items, func(item uint64) bool { return w.mixed(item, from) })
}

// settleLevel settles or keeps each cell of a level, as keep does with rest.
func (w *worker) settleLevel(g group, items []uint64, level uint64, last bool, all occurrences, rest []uint64) []uint64 {
	length := g.depth + int64(level)
	for len(items) > 0 {
		n := 1
		if items[0]>>(w.suffixBits&63)&w.breakClass == 0 {
			for n < len(items) && items[n]^items[0] <= w.suffixMask {
				n++
			}
		}
		switch class := w.class(items[0]); {
		case n > 1 && w.firstMixed(items[:n], items[0]) >= 0:
			rest = w.keep(items[:n], length+int64(one(!last)), g, rest)
		case class == w.breakClass || w.classes[class] == 1:
			w.found(w.start(items[0]), length, all)
		}
		items = items[n:]
	}
	return rest
}
