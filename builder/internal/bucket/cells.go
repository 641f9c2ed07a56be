package bucket

import "slices"

// The cells of a survey are a table, numbered row by row. A row has a cell for
// each branch at one of the survey's levels, and a last one, the rest, for the
// members between that level and the next. Row 0 has only a rest: the members
// that part from the pivot before any level. For DNA:
//
//	                    A   C   G   T   break  rest
//	row 0                                       5
//	row 1, levels[0]    6   7   8   9   10      11
//	row 2, levels[1]    12  13  14  15  16      17
//
// A rest is all of the common class and has a deeper witness. It counts only as
// occurrences. Members that reach the cutoff go to the first cell of their row.

// A cell sums up its members: where they start, and the range of their classes.
type cell struct {
	all                 occurrences
	lowClass, highClass uint64
}

func emptyCell() cell { return cell{all: noOccurrences(), lowClass: maxClasses} }

func (x *cell) add(m *member) {
	x.all, x.lowClass, x.highClass = x.all.with(m.start), min(x.lowClass, m.class), max(x.highClass, m.class)
}

func (x *cell) merge(y cell) {
	x.all, x.lowClass, x.highClass = x.all.plus(y.all), min(x.lowClass, y.lowClass), max(x.highClass, y.highClass)
}

// mixed reports whether a cell has members that differ in class.
func (v *survey) mixed(x cell) bool {
	return x.all.count > 1 && (x.lowClass != x.highClass || x.highClass == v.breakClass())
}

func (v *survey) breakClass() uint64 { return v.sorter.layout.breakClass }

// rowLen returns the number of cells in a row.
func (v *survey) rowLen() int { return int(v.breakClass()) + 2 }

// rowOf returns the row for the members of a level.
func (v *survey) rowOf(level int64) int {
	row, _ := slices.BinarySearch(v.levels, level+1)
	return row
}

// cellOf returns the number of a member's cell. row is that of the member before,
// and is updated: neighbours in a run mostly share a row, which saves the search.
func (v *survey) cellOf(w *worker, m *member, row *int) int {
	if r := *row; (r > 0 && m.level < v.levels[r-1]) || (r < len(v.levels) && m.level >= v.levels[r]) {
		*row = v.rowOf(m.level)
	}
	first := *row * v.rowLen()
	switch {
	case *row == 0 || m.level > v.levels[*row-1]:
		return first + v.rowLen() - 1
	case m.level == v.cutoff:
		return first
	}
	return first + int(w.branchAt(m.start, m.level, m.room))
}

// describe returns the level and the branch of cell i. ok is false for a rest.
func (v *survey) describe(i int) (level int64, branch uint64, ok bool) {
	row, branch := i/v.rowLen(), uint64(i%v.rowLen())
	if row == 0 || branch > v.breakClass() {
		return 0, 0, false
	}
	return v.levels[row-1], branch, true
}

// eachMember scans the group, and gives visit each member with its cell's number.
func (v *survey) eachMember(visit func(w *worker, m *member, cell int)) error {
	return v.sorter.everyWorker(func(w *worker) {
		row := 0
		w.scan(v.group, v.cutoff, func(members []member) {
			for i := range members {
				visit(w, &members[i], v.cellOf(w, &members[i], &row))
			}
		})
	})
}

// countCells scans to fill the cells.
func (v *survey) countCells() error {
	rows := len(v.levels) + 1
	v.cells = slices.Repeat([]cell{emptyCell()}, rows*v.rowLen())
	for range v.sorter.workers {
		v.byStripe = append(v.byStripe, slices.Clone(v.cells))
	}
	err := v.eachMember(func(w *worker, m *member, i int) { v.byStripe[w.number][i].add(m) })
	v.fromRow = make([]occurrences, rows)
	all := noOccurrences()
	for i := len(v.cells) - 1; i >= 0; i-- {
		for _, stripe := range v.byStripe {
			v.cells[i].merge(stripe[i])
		}
		all = all.plus(v.cells[i].all)
		v.fromRow[i/v.rowLen()] = all
	}
	return err
}

// settleLeaves settles the members that part from all others at their level:
// those alone in a cell, and those that branch into a break. A cell with several
// of the latter does not name them, so they take one more scan, if it is mixed.
func (v *survey) settleLeaves() error {
	rescan := make([]bool, len(v.cells))
	err := v.sorter.everyWorker(func(w *worker) {
		for i := w.number; i < len(v.cells); i += len(v.sorter.workers) {
			x := v.cells[i]
			level, branch, ok := v.describe(i)
			if ok && x.all.count == 1 {
				v.settleLeaf(w, x.all.lowest, level, x.highClass)
			}
			rescan[i] = ok && branch == v.breakClass() && v.mixed(x)
		}
	})
	if err != nil || !slices.Contains(rescan, true) {
		return err
	}
	return v.eachMember(func(w *worker, m *member, i int) {
		if rescan[i] {
			v.settleLeaf(w, m.start, m.level, m.class)
		}
	})
}

func (v *survey) settleLeaf(w *worker, start, level int64, class uint64) {
	// The deepest member, the pivot, parts from the rest at the second deepest.
	length := min(level, v.overall.second)
	// A member has a witness if two of its class, itself included, go as deep.
	if class == v.breakClass() || v.deepest[class].second < length {
		w.results.found(start, length, v.fromRow[v.rowOf(length)])
	}
}

// sortCells gathers and sorts the mixed cells, as many at a time as the arena
// holds. It returns those that are oversized themselves.
func (v *survey) sortCells() (large []oversized, err error) {
	arena := &v.sorter.arena
	arena.empty()
	var groups []group
	places := make([][]int, len(v.cells))
	for i, x := range v.cells {
		depth, branch, ok := v.describe(i)
		if !ok || branch == v.breakClass() || !v.mixed(x) || x.all.lowest >= v.sorter.text.Forward {
			continue
		}
		// The cell shares its branch too, unless it was cut off before that.
		depth += int64(one(depth < v.cutoff))
		if arena.oversized(x.all.count) {
			large = append(large, oversized{bucket: v.group.bucket, anchor: x.all.lowest, depth: depth})
			continue
		}
		if !arena.fits(x.all.count) {
			if err := v.gather(groups, places); err != nil {
				return nil, err
			}
			groups = nil
			clear(places)
			arena.empty()
		}
		at := arena.used
		for _, stripe := range v.byStripe {
			places[i] = append(places[i], at)
			at += int(stripe[i].all.count)
		}
		groups = append(groups, arena.take(x.all.count, depth, laterKeyStep))
	}
	return large, v.gather(groups, places)
}

// gather scans for the members of some cells, and sorts the groups that they
// fill. places[i][n] is where in the arena those of cell i in stripe n go, and
// places[i] is nil for a cell that is not wanted.
func (v *survey) gather(groups []group, places [][]int) error {
	if len(groups) == 0 {
		return nil
	}
	arena := v.sorter.arena.items.Data
	// Counts of each thread's own keep the threads out of each other's cache lines.
	gathered := make([][]int, len(v.byStripe))
	for n := range gathered {
		gathered[n] = make([]int, len(v.cells))
	}
	err := v.eachMember(func(w *worker, m *member, i int) {
		if places[i] != nil {
			arena[places[i][w.number]+gathered[w.number][i]] = w.layout.suffix(m.start, m.class)
			gathered[w.number][i]++
		}
	})
	if err != nil {
		return err
	}
	return v.sorter.sortGroups(groups)
}
