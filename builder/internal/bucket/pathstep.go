package bucket

import (
	"math"
	"math/bits"
	"slices"
)

// settlePair settles a group of two suffixes of different class.
func (w *worker) settlePair(g group) {
	a, b := w.layout.start(g.items[0]), w.layout.start(g.items[1])
	length := w.matcher.pair(a, b, g.depth, math.MaxInt64)
	both := occurrences{count: 2, lowest: min(a, b), second: max(a, b)}
	w.results.found(a, length, both)
	w.results.found(b, length, both)
}

// A path is a path step under way. It visits the levels from the deepest up.
// The items seen so far are then the occurrences of the LLRs at the level.
type path struct {
	group   group
	cutoff  int64    // the level past which no suffix was followed
	free    []uint64 // what keep has left of the group's place
	skipped []uint64 // items that are only occurrences; see thin

	seen    occurrences
	classes [maxClasses]uint8 // how many of each were seen, counting up to 2
}

// pathStep splits a mixed group by level and branch, settles each suffix that is
// alone in its cell, and keeps each mixed cell.
func (w *worker) pathStep(g group, scratch []uint64) {
	l := &w.layout
	w.meter.add(pathStepWork * int64(len(g.items)))
	pivot, other := w.choosePivot(g.items)
	p := path{group: g, free: g.items, seen: noOccurrences(), cutoff: w.loadLevels(g, pivot, scratch)}
	if !w.meter.proceed(0) { // The levels may be unfinished.
		return
	}
	var items []uint64
	items, p.skipped = l.thin(g.items, scratch, l.class(other))
	sorted := scratch[len(p.skipped):]
	w.radix.Sort(sorted, items, uint(l.suffixBits), uint(l.levelShift)+uint(bits.Len64(uint64(p.cutoff))))

	for end := len(sorted); end > 0 && w.meter.proceed(1); {
		// A suffix that is deepest alone parts from the rest at the next level.
		first := end - 1 - one(end == len(sorted))
		level := l.level(sorted[first])
		for first > 0 && l.level(sorted[first-1]) == level {
			first--
		}
		w.settleLevel(&p, sorted[first:end], level)
		end = first
	}
}

// choosePivot picks an item that is likely of a rare class, so that the others
// of its cell are soon dropped, and else as if at random, so that no order of
// the input makes the steps many. The other item is likely of a common class.
func (w *worker) choosePivot(items []uint64) (pivot, other uint64) {
	at, _ := bits.Mul64(items[0]*goldenRatio, uint64(len(items)))
	other = items[at]
	if i := w.firstMixed(items[at:], other); i >= 0 {
		return items[int(at)+i], other
	}
	return items[w.firstMixed(items, other)], other
}

// firstMixed returns the index of the first item that differs in class from the
// one given, or -1.
func (w *worker) firstMixed(items []uint64, from uint64) int {
	return slices.IndexFunc(items, func(item uint64) bool { return w.layout.mixed(item, from) })
}

// loadLevels gives each item its level, counted from the group's depth, and its
// branch. No suffix is followed past the level that it returns, and those that
// reach it have branch 0.
func (w *worker) loadLevels(g group, pivot uint64, scratch []uint64) (cutoff int64) {
	l, items, known := &w.layout, g.items, g.depth
	if len(items) >= manyItems {
		following, parted, level := w.follower.follow(items, scratch, l.start(pivot), g.depth)
		w.addBranches(items[len(following):], parted, g.depth)
		items, known = following, g.depth+level
	}

	w.matcher.reset(l.start(pivot), known)
	load := func(i int, limit int64) int64 {
		p := l.start(items[i])
		room := w.text.Room(p)
		n := w.matcher.match(p, min(room, limit))
		var branch uint64
		if n < limit {
			branch = w.branchAt(p, n, room)
		}
		items[i] = l.withLevel(items[i], n-g.depth, branch)
		return n
	}
	// Past the last suffix of another class, the pivot's own are of no interest.
	// Following them further would make a long duplication quadratic.
	other := func(item uint64) bool { return (item^pivot)&l.suffixMask != 0 && l.mixed(item, pivot) }
	limit, deepest := g.depth+l.maxLevel(), known
	for i, item := range items {
		w.loadAhead(items, i, known)
		if other(item) && w.meter.proceed(1) {
			deepest = max(deepest, load(i, limit))
		}
	}
	limit = min(limit, deepest+1)
	for i, item := range items {
		if !other(item) && w.meter.proceed(1) {
			load(i, limit)
		}
	}
	return limit - g.depth
}

// loadAhead keeps the text coming that the matcher will read after item i.
func (w *worker) loadAhead(items []uint64, i int, depth int64) {
	const farAhead = 4
	if i%ahead == 0 {
		w.loader.load(items, i+ahead, ahead, depth)
	}
	if i%farAhead == 0 && w.matcher.lastLen-depth >= int64(w.layout.symbols(64)) {
		w.loader.loadFar(items, i+farAhead, farAhead, depth)
	}
}

// addBranches copies items that the follower gave levels, ends each level at its
// suffix's break, and adds the branch.
func (w *worker) addBranches(to, items []uint64, depth int64) {
	l := &w.layout
	for i, item := range items {
		p := l.start(item)
		room := w.text.RoomAtLeast(p)
		if room < 1 {
			room = w.text.Room(p)
		}
		n := min(depth+l.level(item), room)
		to[i] = l.withLevel(item, n-depth, w.branchAt(p, n, room))
	}
}

// settleLevel settles or keeps each cell of a level.
func (w *worker) settleLevel(p *path, items []uint64, level int64) {
	l := &w.layout
	seen := p.seen
	for _, item := range items {
		seen = seen.with(l.start(item))
		if count := &p.classes[l.class(item)]; *count < 2 {
			*count++
		}
	}
	p.seen = seen
	length := p.group.depth + level
	for len(items) > 0 {
		// A break matches nothing, so an item that branches into one is alone.
		first, n := items[0], 1
		if l.branch(first) != l.breakClass {
			for n < len(items) && items[n]^first <= l.suffixMask {
				n++
			}
		}
		switch class := l.class(first); {
		case n > 1 && w.firstMixed(items[:n], first) >= 0:
			// The cell shares its branch too, unless it was cut off before that.
			p.free = w.keep(items[:n], length+int64(one(level != p.cutoff)), &p.group, p.free)
		case class == l.breakClass || p.classes[class] == 1:
			w.results.found(l.start(first), length, l.withSkipped(seen, p.skipped, level))
		}
		items = items[n:]
	}
}
