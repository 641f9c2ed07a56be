package quorum

import (
	"context"
	"math"

	"github.com/lrindex/lrindex/builder/internal/spans"
	"github.com/lrindex/lrindex/index"
)

const (
	// sweepMemory is the bytes that a sweep takes for each list: a cursor, and a
	// place in each of two heaps.
	sweepMemory = 40 + 2*24

	// finished is the start of a list that has no more spans.
	finished = math.MaxInt64

	// pause is how many spans a sweep reads between looks at its context.
	pause = 1 << 16
)

// sweep passes use the spans that a quorum of the lists share, in order. It reads
// the spans of all the lists by ascending start, in O(log lists) time for each.
func (t *Tally) sweep(ctx context.Context, use func(index.Span) error) error {
	count := t.lists.count()
	quorum := Of(t.quorum, int64(count))
	if count == 0 || quorum > int64(count) {
		return nil
	}
	if err := t.budget.Reserve(sweepMemory * int64(count)); err != nil {
		return err
	}
	defer t.budget.Release(sweepMemory * int64(count))

	// starts has every list, by the start of its next span. reaches has the Q that
	// reach furthest, so its least is the Q-th furthest reach.
	starts, reaches := newHeap(count, count), newHeap(int(quorum), count)
	cursors := make([]spans.Cursor, count)
	advance := func(list int) {
		if c := &cursors[list]; c.Next() {
			starts.raise(list, c.Start)
		} else {
			starts.raise(list, finished)
		}
	}
	for list := count - 1; list >= 0; list-- { // from the leaves up, which is linear
		if cursors[list].Rest = t.lists.data.Items; list > 0 {
			cursors[list].Rest = t.lists.data.Items[t.lists.ends.Items[list-1]:]
		}
		advance(list)
	}

	var reached int64
	for step := 0; starts.least().key != finished; step++ {
		if step%pause == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		next := starts.least()
		reaches.raise(next.list, cursors[next.list].End)
		advance(next.list)
		s := index.Span{Start: next.key, End: reaches.least().key}
		if starts.least().key > s.Start && s.End > reached && s.Len() >= t.minLength {
			if err := use(s); err != nil {
				return err
			}
			reached = s.End
		}
	}
	return nil
}

// A heap keeps the lists with the greatest keys, and finds the least of those. A
// key only ever rises. container/heap would take several times as long.
type heap struct {
	entries []entry
	place   []int // of each list in entries, or outside
}

type entry struct {
	key  int64
	list int
}

const outside = -1

// newHeap returns a heap with room for some of so many lists, whose keys are 0.
func newHeap(room, lists int) heap {
	h := heap{make([]entry, room), make([]int, lists)}
	for list := range h.place {
		if h.place[list] = outside; list < room {
			h.entries[list].list, h.place[list] = list, list
		}
	}
	return h
}

func (h *heap) least() entry { return h.entries[0] }

// raise gives a list a new key. If the list is outside, it takes the place of the
// least, provided that it is greater.
func (h *heap) raise(list int, key int64) {
	entries, at := h.entries, h.place[list]
	if at == outside {
		if key <= entries[0].key {
			return
		}
		h.place[entries[0].list], at = outside, 0
	}
	for child := 2*at + 1; child < len(entries); at, child = child, 2*child+1 {
		if child+1 < len(entries) && entries[child+1].key < entries[child].key {
			child++
		}
		if key <= entries[child].key {
			break
		}
		entries[at], h.place[entries[child].list] = entries[child], at
	}
	entries[at], h.place[list] = entry{key, list}, at
}
