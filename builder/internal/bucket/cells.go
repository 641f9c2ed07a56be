package bucket

import "slices"

// The cells of a census are a table, numbered row by row. A row has a cell for
// each branch at one of the census's levels, and a last one, the rest, for the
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
func (c *census) mixed(x cell) bool {
	return x.all.count > 1 && (x.lowClass != x.highClass || x.highClass == c.breakClass())
}

func (c *census) breakClass() uint64 { return c.sorter.layout.breakClass }

// rowLen returns the number of cells in a row.
func (c *census) rowLen() int { return int(c.breakClass()) + 2 }

// rowOf returns the row for the members of a level.
func (c *census) rowOf(level int64) int {
	row, _ := slices.BinarySearch(c.levels, level+1)
	return row
}

// cellOf returns the number of a member's cell. row is that of the member before,
// and is updated: neighbours in a run mostly share a row, which saves the search.
func (c *census) cellOf(w *worker, m *member, row *int) int {
	if r := *row; (r > 0 && m.level < c.levels[r-1]) || (r < len(c.levels) && m.level >= c.levels[r]) {
		*row = c.rowOf(m.level)
	}
	first := *row * c.rowLen()
	switch {
	case *row == 0 || m.level > c.levels[*row-1]:
		return first + c.rowLen() - 1
	case m.level == c.cutoff:
		return first
	}
	return first + int(w.branchAt(m.start, m.level, m.room))
}

// describe returns the level and the branch of cell i. ok is false for a rest.
func (c *census) describe(i int) (level int64, branch uint64, ok bool) {
	row, branch := i/c.rowLen(), uint64(i%c.rowLen())
	if row == 0 || branch > c.breakClass() {
		return 0, 0, false
	}
	return c.levels[row-1], branch, true
}

// eachMember scans the group, and gives visit each member with its cell's number.
func (c *census) eachMember(visit func(w *worker, m *member, cell int)) error {
	return c.sorter.everyWorker(func(w *worker) {
		row := 0
		w.scan(c.group, c.cutoff, func(members []member) {
			for i := range members {
				visit(w, &members[i], c.cellOf(w, &members[i], &row))
			}
		})
	})
}

// countCells scans to fill the cells.
func (c *census) countCells() error {
	rows := len(c.levels) + 1
	c.cells = slices.Repeat([]cell{emptyCell()}, rows*c.rowLen())
	for range c.sorter.workers {
		c.byStripe = append(c.byStripe, slices.Clone(c.cells))
	}
	err := c.eachMember(func(w *worker, m *member, i int) { c.byStripe[w.number][i].add(m) })
	c.fromRow = make([]occurrences, rows)
	all := noOccurrences()
	for i := len(c.cells) - 1; i >= 0; i-- {
		for _, stripe := range c.byStripe {
			c.cells[i].merge(stripe[i])
		}
		all = all.plus(c.cells[i].all)
		c.fromRow[i/c.rowLen()] = all
	}
	return err
}

// settleLeaves settles the members that part from all others at their level:
// those alone in a cell, and those that branch into a break. A cell with several
// of the latter does not name them, so they take one more scan, if it is mixed.
func (c *census) settleLeaves() error {
	rescan := make([]bool, len(c.cells))
	err := c.sorter.everyWorker(func(w *worker) {
		for i := w.number; i < len(c.cells); i += len(c.sorter.workers) {
			x := c.cells[i]
			level, branch, ok := c.describe(i)
			if ok && x.all.count == 1 {
				c.settleLeaf(w, x.all.lowest, level, x.highClass)
			}
			rescan[i] = ok && branch == c.breakClass() && c.mixed(x)
		}
	})
	if err != nil || !slices.Contains(rescan, true) {
		return err
	}
	return c.eachMember(func(w *worker, m *member, i int) {
		if rescan[i] {
			c.settleLeaf(w, m.start, m.level, m.class)
		}
	})
}

func (c *census) settleLeaf(w *worker, start, level int64, class uint64) {
	// The deepest member, the pivot, parts from the rest at the second deepest.
	length := min(level, c.overall.second)
	// A member has a witness if two of its class, itself included, go as deep.
	if class == c.breakClass() || c.deepest[class].second < length {
		w.results.found(start, length, c.fromRow[c.rowOf(length)])
	}
}

// sortCells gathers and sorts the mixed cells, as many at a time as the arena
// holds. It returns those that are oversized themselves.
func (c *census) sortCells() (large []oversized, err error) {
	arena := &c.sorter.arena
	arena.empty()
	var groups []group
	places := make([][]int, len(c.cells))
	for i, x := range c.cells {
		depth, branch, ok := c.describe(i)
		if !ok || branch == c.breakClass() || !c.mixed(x) || x.all.lowest >= c.sorter.text.Forward {
			continue
		}
		// The cell shares its branch too, unless it was cut off before that.
		depth += int64(one(depth < c.cutoff))
		if arena.oversized(x.all.count) {
			large = append(large, oversized{bucket: c.group.bucket, anchor: x.all.lowest, depth: depth})
			continue
		}
		if !arena.fits(x.all.count) {
			if err := c.gather(groups, places); err != nil {
				return nil, err
			}
			groups = nil
			clear(places)
			arena.empty()
		}
		at := arena.used
		for _, stripe := range c.byStripe {
			places[i] = append(places[i], at)
			at += int(stripe[i].all.count)
		}
		groups = append(groups, arena.take(x.all.count, depth, laterKeyStep))
	}
	return large, c.gather(groups, places)
}

// gather scans for the members of some cells, and sorts the groups that they
// fill. places[i][n] is where in the arena those of cell i in stripe n go, and
// places[i] is nil for a cell that is not wanted.
func (c *census) gather(groups []group, places [][]int) error {
	if len(groups) == 0 {
		return nil
	}
	arena := c.sorter.arena.items.Data
	// Counts of each thread's own keep the threads out of each other's cache lines.
	gathered := make([][]int, len(c.byStripe))
	for n := range gathered {
		gathered[n] = make([]int, len(c.cells))
	}
	err := c.eachMember(func(w *worker, m *member, i int) {
		if places[i] != nil {
			arena[places[i][w.number]+gathered[w.number][i]] = w.layout.suffix(m.start, m.class)
			gathered[w.number][i]++
		}
	})
	if err != nil {
		return err
	}
	return c.sorter.sortGroups(groups)
}
