package bucket

import (
	"cmp"
	"slices"
)

// A group is all the suffixes that share some string of depth symbols.
type group struct {
	items []uint64
	spare []uint64 // scratch, if the group is too large for a worker's own
	depth int64
	next  step
	warm  bool // its first items' text is on its way to the cache
}

// A step is a way to split a group.
type step uint8

const (
	firstKeyStep step = iota // of a bucket, whose items come with their keys
	laterKeyStep             // which first loads the keys
	pathStep
)

// sortGroups settles every suffix in the groups, on all threads.
func (s *sorter) sortGroups(groups []group) error {
	// The largest are taken first, so that the threads finish together.
	slices.SortFunc(groups, func(a, b group) int { return cmp.Compare(len(a.items), len(b.items)) })
	q, arena := newQueue(groups, len(s.workers)), s.arena.items.Data
	return s.everyWorker(func(w *worker) {
		// Whatever ends one worker, even a panic, must not leave the others waiting.
		defer q.close()
		for w.meter.err == nil {
			g, ok := q.take()
			if !ok {
				return
			}
			w.sortGroup(g, arena, q)
		}
	})
}

// sortGroup splits a group and its parts until nothing is left of them, but for
// parts that it gives to idle threads.
func (w *worker) sortGroup(whole group, arena []uint64, q *queue) {
	shared := false
	w.meter.fail(w.stack.push(whole))
	for len(w.stack.groups) > 0 && w.meter.proceed(0) {
		w.meter.add(turnWork)
		if q.hungry.Load() && len(w.stack.groups) > 1 {
			// A part too large for a worker's scratch needs the spare, and stays.
			q.give(w.stack.takeHalf(len(w.scratch) - overread))
			shared = true
			continue
		}
		w.loader.warm(w.stack.groups)
		g, scratch := w.stack.pop(), w.scratch
		if len(g.items)+overread > len(scratch) {
			scratch = whole.spare
		}
		w.split(g, scratch[:len(g.items)])
	}
	// The group's place is now free, unless another thread has a part of it.
	if !shared {
		at := cap(arena) - cap(whole.items)
		w.results.marker.Lend(arena, at, len(whole.items))
	}
}

// split takes one step on a group. Its scratch has a capacity of overread more.
func (w *worker) split(g group, scratch []uint64) {
	l := &w.layout
	switch {
	case len(g.items) == 1:
		if item := g.items[0]; w.forward(item) {
			w.settleShallow(l.start(item), l.class(item) == l.breakClass, w.text.Room(l.start(item)))
		}
	case g.next == firstKeyStep:
		w.keyStep(g, scratch)
	case len(g.items) == 2:
		w.settlePair(g)
	case g.next == laterKeyStep && !w.looksAlike(g):
		w.loadKeys(g)
		w.keyStep(g, scratch)
	default:
		w.pathStep(g, scratch)
	}
}

// looksAlike reports whether a few pairs from a large group say that most of its
// suffixes go on alike for several keys. A key step would then be wasted.
func (w *worker) looksAlike(g group) bool {
	const pairs, keys, patience = 4, 4, 32
	if len(g.items) < manyItems {
		return false
	}
	// Most texts have no such group, so after many that are not, it looks seldom.
	if w.unlike++; w.unlike > patience && w.unlike%patience != 0 {
		return false
	}
	goal, unlike := g.depth+keys*int64(w.layout.keyLen), 0
	for i := 0; i < pairs && unlike < 2; i++ {
		a, b := w.layout.start(g.items[i]), w.layout.start(g.items[len(g.items)/2+i])
		unlike += one(w.matcher.pair(a, b, g.depth, goal) < goal)
	}
	if unlike < 2 {
		w.unlike = 0
	}
	return unlike < 2
}

// manyItems is the size of group from which it pays to prepare for a path step.
const manyItems = 32

// keep makes a new group of a mixed tie or cell. The parent's items have moved
// to scratch, so the part is copied to the front of free, which is what remains
// of their place. keep returns what remains then. A part that lies on the
// reverse strand alone is dropped.
func (w *worker) keep(part []uint64, depth int64, parent *group, free []uint64) []uint64 {
	if w.text.Len > w.text.Forward && !slices.ContainsFunc(part, w.forward) {
		return free
	}
	// Where a step hardly split its group, a key would do no better.
	next := laterKeyStep
	if parent.next != firstKeyStep && 2*len(part) > len(parent.items) {
		next = pathStep
	}
	n := copy(free, part)
	w.meter.fail(w.stack.push(group{items: free[:n], depth: depth, next: next}))
	return free[n:]
}
