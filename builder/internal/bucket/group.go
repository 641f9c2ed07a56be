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
	step  step
	warm  bool // its first items' text is on its way to the cache
}

// A step is the way in which a group is split next.
type step uint8

const (
	keyed  step = iota // a key step, on the keys that the items have
	byKey              // a key step
	byPath             // a path step
)

// sortGroups settles every suffix in the groups, on all threads.
func (s *sorter) sortGroups(groups []group) error {
	// The largest are taken first, so that the threads finish together.
	slices.SortFunc(groups, func(a, b group) int { return cmp.Compare(len(a.items), len(b.items)) })
	q := &queue{groups: groups, busy: len(s.workers)}
	q.changed.L = &q.mu
	return s.everyWorker(func(w *worker) {
		for g, ok := q.take(false); ok; g, ok = q.take(w.err != nil) {
			w.sortGroup(g, q)
		}
	})
}

// sortGroup splits a group and its parts until nothing is left of them, but for
// parts that it gives to idle threads.
func (w *worker) sortGroup(g group, q *queue) {
	items, spare, shared := g.items, g.spare, false
	for w.stack = append(w.stack, g); len(w.stack) > 0 && w.proceed(); {
		if q.hungry.Load() && len(w.stack) > 1 {
			w.share(q)
			shared = true
			continue
		}
		w.warmStack()
		last := len(w.stack) - 1
		g, w.stack = w.stack[last], w.stack[:last]
		scratch := w.own
		if len(g.items) > w.scratch {
			scratch = spare
		}
		w.split(g, scratch[:len(g.items)+2*margin])
	}
	// The group's place in the arena is now free, unless a part was given away.
	if arena := w.arena.Data; !shared {
		w.marker.Lend(arena, cap(arena)-cap(items), len(items))
	}
}

// share gives away half of the waiting groups, but none that needs the spare.
func (w *worker) share(q *queue) {
	var given []group
	kept := w.stack[:0]
	for i, g := range w.stack {
		if i%2 == 0 && len(g.items) <= w.scratch {
			given = append(given, g)
		} else {
			kept = append(kept, g)
		}
	}
	w.stack = kept
	q.give(given)
}

func (w *worker) split(g group, scratch []uint64) {
	switch {
	case len(g.items) == 1:
		if p := w.start(g.items[0]); p < w.text.Forward {
			w.settleShallow(p, w.class(g.items[0]) == w.breakClass, w.text.room(p))
		}
	case g.step == keyed:
		w.keyStep(g, scratch)
	case len(g.items) == 2:
		w.settlePair(g)
	case g.step == byKey:
		w.loadKeys(g)
		w.keyStep(g, scratch)
	default:
		w.pathStep(g, scratch)
	}
}

// keep copies a part of the sorted parent to the front of rest, which is the
// parent's free space, and leaves it to be split. It returns the space left. A
// part that lies on the reverse strand alone is dropped.
func (w *worker) keep(part []uint64, depth int64, parent group, rest []uint64) []uint64 {
	if w.text.Len > w.text.Forward && !slices.ContainsFunc(part, w.forward) {
		return rest
	}
	// Where a key hardly split the group, the next one would do no better.
	next := byKey
	if len(part) <= few || parent.step != keyed && 2*len(part) > len(parent.items) {
		next = byPath
	}
	if len(w.stack) == cap(w.stack) && !w.growStack() {
		return rest
	}
	n := copy(rest, part)
	w.stack = append(w.stack, group{items: rest[:n], depth: depth, step: next})
	return rest[n:]
}

// growStack doubles the stack, and charges the budget for it, for the garbage,
// and for the queue that it may be shared through.
func (w *worker) growStack() bool {
	n := cap(w.stack)
	if w.err == nil && n >= freeStack {
		charge := 3 * groupSize * int64(n)
		if w.err = w.Budget.Reserve(charge); w.err == nil {
			w.charged += charge
		}
	}
	if w.err == nil {
		w.stack = append(make([]group, 0, 2*n), w.stack...)
	}
	return w.err == nil
}

const (
	groupSize = 64   // bytes
	freeStack = 2048 // groups that fixedMemory allows for
)

// few is the size of group up to which a path step beats a key step.
const few = 3

func (w *worker) forward(item uint64) bool { return w.start(item) < w.text.Forward }
