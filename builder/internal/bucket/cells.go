package bucket

import "slices"

// A cell sums up the members of an oversized group with one level and branch.
type cell struct {
	occurrences
	or, and uint64 // of their classes
}

func emptyCell() cell { return cell{occurrences: noOccurrences(), and: ^uint64(0)} }

func (c *census) isMixed(x cell) bool { return x.count > 1 && x.or^x.and|x.or&c.breakClass != 0 }

// stride is the number of cells for each level: one for each branch, and one
// for the members between that level and the next.
func (c *census) stride() int { return int(c.breakClass) + 2 }

// cellOf returns the number of a member's cell. The first stride cells are for
// members above every level.
func (c *census) cellOf(w *worker, m *member, row *int) int {
	// Neighbours in a run are mostly in the same row.
	if r := *row; r > 0 && m.level < c.levels[r-1] || r < len(c.levels) && m.level >= c.levels[r] {
		*row, _ = slices.BinarySearch(c.levels, m.level+1)
	}
	first := *row * c.stride()
	switch {
	case *row == 0 || m.level > c.levels[*row-1]:
		return first + c.stride() - 1
	case m.level == c.limit:
		return first
	}
	return first + int(w.branch(m.start, m.level, m.room))
}

// eachCell scans the group, and gives visit each member with its cell's number.
func (c *census) eachCell(visit func(w *worker, m *member, cell int)) error {
	return c.everyWorker(func(w *worker) {
		row := 0
		w.scan(c.group, c.limit, func(members []member) {
			for i := range members {
				visit(w, &members[i], c.cellOf(w, &members[i], &row))
			}
		})
	})
}

// countCells scans to fill the cells, and sums up for each row the members at
// least as deep as its level.
func (c *census) countCells() error {
	c.cells = slices.Repeat([]cell{emptyCell()}, (len(c.levels)+1)*c.stride())
	for range c.workers {
		c.stripes = append(c.stripes, slices.Clone(c.cells))
	}
	err := c.eachCell(func(w *worker, m *member, i int) {
		x := &c.stripes[w.number][i]
		x.occurrences, x.or, x.and = x.with(m.start), x.or|m.class, x.and&m.class
	})
	c.within = make([]occurrences, len(c.levels)+1)
	all := noOccurrences()
	for i := len(c.cells) - 1; i >= 0; i-- {
		x := &c.cells[i]
		for _, stripe := range c.stripes {
			x.occurrences, x.or, x.and = x.plus(stripe[i].occurrences), x.or|stripe[i].or, x.and&stripe[i].and
		}
		all = all.plus(x.occurrences)
		c.within[i/c.stride()] = all
	}
	return err
}

// describe returns the level and the branch of a cell. ok is false for members
// between levels.
func (c *census) describe(i int) (level int64, branch uint64, ok bool) {
	row, branch := i/c.stride(), uint64(i%c.stride())
	if row == 0 || branch > c.breakClass {
		return 0, 0, false
	}
	return c.levels[row-1], branch, true
}

// settleLeaves settles the members that are alone in a cell or end at a break.
func (c *census) settleLeaves() error {
	crowded := make([]bool, len(c.cells))
	err := c.everyWorker(func(w *worker) {
		for i := w.number; i < len(c.cells); i += len(c.workers) {
			x := c.cells[i]
			level, branch, ok := c.describe(i)
			if ok && x.count == 1 {
				c.settleLeaf(w, x.lowest, level, x.or)
			}
			crowded[i] = ok && branch == c.breakClass && c.isMixed(x)
		}
	})
	if err != nil || !slices.Contains(crowded, true) {
		return err
	}
	return c.eachCell(func(w *worker, m *member, i int) {
		if crowded[i] {
			c.settleLeaf(w, m.start, m.level, m.class)
		}
	})
}

func (c *census) settleLeaf(w *worker, start, level int64, class uint64) {
	length := min(level, c.second)
	if class == c.breakClass || c.deepest[class].second < length {
		row, _ := slices.BinarySearch(c.levels, length+1)
		w.found(start, length, c.within[row])
	}
}

// sortCells gathers and sorts the cells of mixed class, as many at a time as the
// arena holds. It returns those that are oversized themselves.
func (c *census) sortCells() (large []oversized, err error) {
	var groups []group
	shelf, gathered := c.newShelf(), make([]bool, len(c.cells))
	for _, w := range c.workers {
		w.next = make([]int, len(c.cells))
	}
	for i, x := range c.cells {
		depth, branch, ok := c.describe(i)
		if !ok || branch == c.breakClass || !c.isMixed(x) || x.lowest >= c.text.Forward {
			continue
		}
		depth += int64(one(depth < c.limit))
		if c.oversized(x.count) {
			large = append(large, oversized{bucket: c.group.bucket, anchor: x.lowest, depth: depth})
			continue
		}
		if !shelf.fits(x.count) {
			if err := c.gather(groups, gathered); err != nil {
				return nil, err
			}
			groups, shelf = nil, c.newShelf()
		}
		at := shelf.used
		for _, w := range c.workers {
			w.next[i] = at
			at += int(c.stripes[w.number][i].count)
		}
		groups, gathered[i] = append(groups, shelf.take(x.count, depth, byKey)), true
	}
	return large, c.gather(groups, gathered)
}

// gather scans for the members of the cells marked, sorts the groups that they
// fill, and clears the marks.
func (c *census) gather(groups []group, marked []bool) error {
	if len(groups) == 0 {
		return nil
	}
	defer clear(marked)
	err := c.eachCell(func(w *worker, m *member, i int) {
		if marked[i] {
			c.arena.Data[w.next[i]] = c.suffix(m.start, m.class)
			w.next[i]++
		}
	})
	if err != nil {
		return err
	}
	return c.sortGroups(groups)
}
