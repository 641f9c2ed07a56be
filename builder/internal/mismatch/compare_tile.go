package mismatch

// A selection reads the members of one side of a group that have some classes.
type selection struct {
	next    int // the number of the first member not read
	classes classSet
	count   int // of those that are still to come
	target  bool
}

// solveInTiles is solveClasses for a group that has more members than the solver
// has room for. Nearly all of such a group is usually of one class, as in poly-A. So
// of the two selections that must meet one is short, and the other is read once.
func (w *searcher) solveInTiles(g *twoSided) error {
	var counts [2][classes]int
	for i := range g.len() {
		m := g.member(w.text, i)
		if class, fits := m.class(w.text.planes, w.solver.seedColumn, w.options.MinLength); fits {
			counts[one(i < len(g.target))][class]++
		}
		if err := w.solver.poll(1); err != nil {
			return err
		}
	}
	for class := range classes {
		short := selection{0, 1 << class, counts[1][class], true}
		long := selection{len(g.target), partnersOf(class), 0, false}
		for other, n := range counts[0] {
			long.count += n * int(long.classes>>other&1)
		}
		if short.count > long.count {
			short, long = long, short
		}
		if err := w.solveSelections(g, short, long); err != nil {
			return err
		}
	}
	return nil
}

// solveSelections holds half a tile of short at a time, and passes all of long
// through the rest of the tile.
func (w *searcher) solveSelections(g *twoSided, short, long selection) error {
	members := w.solver.members
	for short.count > 0 {
		held, err := w.read(g, &short, members[:(len(members)+1)/2])
		for rest := long; rest.count > 0 && err == nil; {
			var passing []member
			if passing, err = w.read(g, &rest, members[len(held):]); err == nil {
				err = w.solveTile(held, passing, short.target)
			}
		}
		if err == nil && short.target {
			err = w.report(held)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *searcher) solveTile(held, passing []member, holdsTarget bool) error {
	variants := w.variants[:len(held)+len(passing)]
	for i := range variants {
		variants[i] = sideVariant(i, holdsTarget == (i < len(held)))
	}
	if err := w.solver.solve(group{variants, 0, w.options.Mismatches}); err != nil || holdsTarget {
		return err
	}
	return w.report(passing)
}

// read returns the next members of a selection, as many as fit in dst.
func (w *searcher) read(g *twoSided, s *selection, dst []member) ([]member, error) {
	n := min(len(dst), s.count)
	for i := 0; i < n; s.next++ {
		dst[i] = g.member(w.text, s.next)
		class, fits := dst[i].class(w.text.planes, w.solver.seedColumn, w.options.MinLength)
		i += one(fits && s.classes>>class&1 != 0)
		if err := w.solver.poll(1); err != nil {
			return nil, err
		}
	}
	s.count -= n
	return dst[:n], nil
}
