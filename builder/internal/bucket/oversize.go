package bucket

import (
	"math"
	"slices"
)

// splitOversized settles every suffix of a group that is too large for the arena,
// such as a long run of one symbol. It takes the path step in a few scans of the
// text, each on all threads:
//
//  1. findPivot counts the classes, and picks a member of the rarest.
//  2. findLevels finds the few levels that can hold a useful LLR.
//  3. countCells sums up the members of each cell at those levels.
//  4. settleLeaves settles the members that are alone in their cells.
//  5. sortCells brings the mixed cells into the arena, and sorts them as groups.
//
// A mixed cell that is oversized itself goes through the same steps.
func (s *sorter) splitOversized(g oversized) error {
	for pending := []oversized{g}; len(pending) > 0; {
		g, pending = pending[0], pending[1:]
		pivot, common, err := s.findPivot(g)
		if err != nil {
			return err
		}
		if pivot == noPivot {
			continue
		}
		g.anchor = pivot
		v := &survey{sorter: s, group: g}
		if err := v.findLevels(common); err != nil {
			return err
		}
		if err := v.countCells(); err != nil {
			return err
		}
		if err := v.settleLeaves(); err != nil {
			return err
		}
		large, err := v.sortCells()
		if err != nil {
			return err
		}
		pending = append(pending, large...)
	}
	return nil
}

// noPivot is the pivot of a group that is not mixed, and so holds no useful LLR.
const noPivot = -1

// findPivot returns the commonest class of g, the break's aside, and a member
// of the rarest other class.
func (s *sorter) findPivot(g oversized) (pivot int64, common uint64, err error) {
	// A class's sample is its latest member whose number was a power of two. That
	// lies in its second half, and is found without knowing the count beforehand.
	type class struct{ count, sample int64 }
	stripes := make([][maxClasses]class, len(s.workers))
	err = s.everyWorker(func(w *worker) {
		classes := &stripes[w.number]
		w.scan(g, g.depth, func(members []member) {
			for i := range members {
				c := &classes[members[i].class]
				if c.count++; c.count&(c.count-1) == 0 {
					c.sample = members[i].start
				}
			}
		})
	})
	all := stripes[0][:s.layout.breakClass+1]
	for _, classes := range stripes[1:] {
		for i, c := range classes[:len(all)] {
			if c.count > all[i].count {
				all[i].sample = c.sample
			}
			all[i].count += c.count
		}
	}
	for i, c := range all[:s.layout.breakClass] {
		if c.count > all[common].count {
			common = uint64(i)
		}
	}
	pivot, rarest := int64(noPivot), int64(math.MaxInt64)
	for i, c := range all {
		if uint64(i) != common && c.count > 0 && c.count < rarest {
			pivot, rarest = c.sample, c.count
		}
	}
	return pivot, common, err
}

// A survey is what the scans have learnt of an oversized group.
type survey struct {
	sorter *sorter
	group  oversized // with the pivot as its anchor

	// findLevels sets these.
	levels  []int64                // those that have cells, ascending
	cutoff  int64                  // how far members are followed; those that get there are one cell
	deepest [maxClasses]twoDeepest // of each class
	overall twoDeepest             // of all members

	// countCells sets these; cells.go says how they are numbered.
	cells    []cell
	byStripe [][]cell      // the same, for the members in each stripe
	fromRow  []occurrences // for each row, its members and all deeper ones
}

// twoDeepest is the two greatest levels of some members.
type twoDeepest struct{ first, second int64 }

func (d *twoDeepest) add(level int64) {
	d.first, d.second = max(d.first, level), max(d.second, min(d.first, level))
}

// findLevels scans for the levels that can hold a useful LLR: those with a member
// outside the common class, and the deepest of the common class, which is a
// witness against all less deep. They are few even in a run of millions of symbols.
// If they are too many for sizes.cells, the last one that fits is the cutoff.
func (v *survey) findLevels(common uint64) error {
	s := v.sorter
	most := max(s.sizes.cells/v.rowLen(), 2)
	levels := make([][]int64, len(s.workers))
	deepest := make([][maxClasses]twoDeepest, len(s.workers))
	err := s.everyWorker(func(w *worker) {
		var lowest []int64 // up to most levels, ascending
		classes := &deepest[w.number]
		w.scan(v.group, math.MaxInt64, func(members []member) {
			for i := range members {
				m := &members[i]
				if classes[m.class].add(m.level); m.class == common {
					continue
				}
				if at, have := slices.BinarySearch(lowest, m.level); !have && at < most {
					lowest = slices.Insert(lowest[:min(len(lowest), most-1)], at, m.level)
				}
			}
		})
		levels[w.number] = lowest
	})
	for _, classes := range deepest {
		for class, d := range classes {
			for _, level := range []int64{d.first, d.second} {
				v.deepest[class].add(level)
				v.overall.add(level)
			}
		}
	}
	v.levels = append(slices.Concat(levels...), max(v.deepest[common].first, v.group.depth))
	slices.Sort(v.levels)
	v.levels, v.cutoff = slices.Compact(v.levels), math.MaxInt64
	if len(v.levels) >= most {
		v.levels, v.cutoff = v.levels[:most], v.levels[most-1]
	}
	return err
}
