package bucket

import (
	"math"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// An oversized group is never held in memory: it is the suffixes of a bucket
// that share depth symbols with the one at anchor, or with anchor -1, all of the
// bucket. It takes a path step in a few scans of the text, on all threads.
type oversized struct {
	bucket        int
	anchor, depth int64
}

// A member is a suffix of an oversized group, with how far it follows a pivot.
type member struct {
	start, room int64
	level       int64
	class       uint64
}

// splitOversized settles every suffix of g.
func (s *sorter) splitOversized(g oversized) error {
	for pending := []oversized{g}; len(pending) > 0; {
		g, pending = pending[0], pending[1:]
		pivot, common, err := s.findPivot(g)
		if err != nil {
			return err
		}
		if pivot < 0 {
			continue
		}
		g.anchor = pivot
		c := &census{sorter: s, group: g}
		if err := c.findLevels(common); err != nil {
			return err
		}
		if err := c.countCells(); err != nil {
			return err
		}
		if err := c.settleLeaves(); err != nil {
			return err
		}
		large, err := c.sortCells()
		if err != nil {
			return err
		}
		pending = append(pending, large...)
	}
	return nil
}

// scan gives visit the members of g in the worker's stripe, in batches, each
// followed no further than limit.
func (w *worker) scan(g oversized, limit int64, visit func([]member)) {
	w.unpaid += (w.stripe.End - w.stripe.Start) / 16
	if g.anchor >= 0 {
		w.matcher.reset(g.anchor, int64(w.prefix))
	}
	members, n := make([]member, 256), 0
	w.eachIn(g.bucket, g.bucket+1, func(segment index.Span, base int64, offsets []uint32) {
		w.unpaid += scanWork * int64(len(offsets))
		for _, offset := range offsets {
			p := base + int64(offset)
			level := g.depth
			if g.anchor >= 0 {
				if level = w.matcher.match(p, min(segment.End-p, limit)); level < g.depth {
					continue
				}
			}
			// A literal would be copied by wide loads, which wait for its stores.
			m := &members[n]
			m.start, m.room, m.level, m.class = p, segment.End-p, level, w.classAt(segment, p)
			if n++; n == len(members) {
				visit(members)
				n = 0
			}
		}
	})
	visit(members[:n])
}

// findPivot returns the commonest class of g, the break's aside, and a member
// of the rarest, or -1 if g is not mixed and so holds no useful LLR.
func (s *sorter) findPivot(g oversized) (pivot int64, common uint64, err error) {
	type class struct{ count, middle int64 }
	stripes := make([][maxClasses]class, len(s.workers))
	err = s.everyWorker(func(w *worker) {
		classes := &stripes[w.number]
		w.scan(g, g.depth, func(members []member) {
			for i := range members {
				c := &classes[members[i].class]
				if c.count++; c.count&(c.count-1) == 0 {
					c.middle = members[i].start
				}
			}
		})
	})
	all := stripes[0][:s.breakClass+1]
	for _, classes := range stripes[1:] {
		for i, c := range classes[:len(all)] {
			if c.count > all[i].count {
				all[i].middle = c.middle
			}
			all[i].count += c.count
		}
	}
	for i, c := range all[:s.breakClass] {
		if c.count > all[common].count {
			common = uint64(i)
		}
	}
	pivot, rarest := int64(-1), int64(math.MaxInt64)
	for i, c := range all {
		if uint64(i) != common && c.count > 0 && c.count < rarest {
			pivot, rarest = c.middle, c.count
		}
	}
	return pivot, common, err
}

// A census is a path step on an oversized group. Only levels that have a member
// of an uncommon class, and the deepest one of the common class, can hold a
// useful LLR. They are few even in a run of millions of symbols, and only they
// have cells.
type census struct {
	*sorter
	group oversized // with the pivot as its anchor

	levels  []int64 // ascending
	limit   int64   // how far members are followed; those that get there are one cell
	deepest [maxClasses]deepest
	second  int64 // the level of the second deepest member

	stripes [][]cell // for each stripe; see cellOf
	cells   []cell   // for all stripes
	within  []occurrences
}

// deepest is the two greatest levels of some members.
type deepest struct{ first, second int64 }

func (d *deepest) add(level int64) {
	d.first, d.second = max(d.first, level), max(d.second, min(d.first, level))
}

// findLevels scans for the levels that can hold a useful LLR.
func (c *census) findLevels(common uint64) error {
	most := max(c.sizes.cells/c.stride(), 2)
	levels := make([][]int64, len(c.workers))
	deepests := make([][maxClasses]deepest, len(c.workers))
	err := c.everyWorker(func(w *worker) {
		var found []int64
		classes := &deepests[w.number]
		w.scan(c.group, math.MaxInt64, func(members []member) {
			for i := range members {
				m := &members[i]
				if classes[m.class].add(m.level); m.class == common {
					continue
				}
				if at, have := slices.BinarySearch(found, m.level); !have && at < most {
					found = slices.Insert(found[:min(len(found), most-1)], at, m.level)
				}
			}
		})
		levels[w.number] = found
	})
	var all deepest
	for _, classes := range deepests {
		for class, d := range classes {
			for _, level := range []int64{d.first, d.second} {
				c.deepest[class].add(level)
				all.add(level)
			}
		}
	}
	c.second = all.second
	c.levels = append(slices.Concat(levels...), max(c.deepest[common].first, c.group.depth))
	slices.Sort(c.levels)
	c.levels, c.limit = slices.Compact(c.levels), math.MaxInt64
	if len(c.levels) >= most {
		c.levels, c.limit = c.levels[:most], c.levels[most-1]
	}
	return err
}
