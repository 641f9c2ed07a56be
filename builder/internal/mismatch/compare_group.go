package mismatch

import (
	"slices"

	"github.com/lrindex/lrindex/index"
)

// A twoSided group is the places of a frequent seed in a table, and those in a
// background that have it on one strand.
type twoSided struct {
	table  *table
	target []uint64 // entries of the table

	list       *seedList
	background []uint64 // entries of the list, all flipped or none
	segments   []index.Span
}

// solveBucket finds the candidates of one bucket of a background's frequent seeds.
func (w *searcher) solveBucket(t *table, list *seedList, bucket int64, segments []index.Span) error {
	entries := list.bucket(bucket)
	err := w.sortEntries(entries, list.keyShift())
	for len(entries) > 0 && err == nil {
		alike := entries[:countAlike(entries, list.keyShift())]
		entries = entries[len(alike):]
		g := twoSided{table: t, target: t.findFrequent(list.key(bucket, alike[0])), list: list, segments: segments}
		unflipped := 0
		for i, entry := range alike {
			alike[i], alike[unflipped] = alike[unflipped], entry
			unflipped += int(^entry & 1)
		}
		for _, g.background = range [...][]uint64{alike[:unflipped], alike[unflipped:]} {
			if len(g.target) > 0 && len(g.background) > 0 && err == nil {
				err = w.solveTwoSided(g)
			}
		}
	}
	return err
}

// solveTwoSided solves a group in the thread's own memory, or else in the memory
// that the threads take turns at. One that is too large even for that is solved
// in parts: each part of one side with each of the other.
func (w *searcher) solveTwoSided(g twoSided) error {
	if len(g.target)+len(g.background) <= w.sizes.threadMembers {
		return w.solveSides(g)
	}
	w.large.Lock()
	defer w.large.Unlock()
	defer w.dropScratch()
	most := w.sizes.largeMembers
	fromTarget := min(len(g.target), max(most/2, most-len(g.background)))
	part := g
	for part.target = range slices.Chunk(g.target, fromTarget) {
		for part.background = range slices.Chunk(g.background, most-fromTarget) {
			if err := w.solveSides(part); err != nil {
				return err
			}
		}
	}
	return nil
}

// solveSides solves a group once for each block that its seed can begin at, and
// each shift. The target's members come first.
func (w *searcher) solveSides(g twoSided) error {
	n := len(g.target) + len(g.background)
	if err := w.solver.poll(n); err != nil {
		return err
	}
	if err := resize(w.scratch, &w.solver.members, n); err != nil {
		return err
	}
	if err := resize(w.scratch, &w.classes, n); err != nil {
		return err
	}
	if err := resize(w.scratch, &w.variants, n+1); err != nil {
		return err
	}
	t, members, places := w.text, w.solver.members, w.classes
	for i := range members {
		var segment index.Span
		var place int64
		if i < len(g.target) {
			place = g.table.partner(t, g.target[i], g.background[0])
			segment = t.Segment(place)
		} else {
			place = g.list.place(g.background[i-len(g.target)])
			segment = g.segments[segmentAfter(g.segments, place)]
		}
		members[i], places[i] = member{place: place, start: segment.Start, end: segment.End}, uint64(place)
	}
	w.touch(g.table, places)
	for first := range g.table.shape.firsts() {
		for shift := range g.table.source.stride {
			w.solver.beginShifted(&g.table.shape, first, shift)
			if err := w.solveClasses(len(g.target)); err != nil {
				return err
			}
		}
	}
	return nil
}

// beginShifted is begin for blocks that are cut from the column shift on.
func (s *solver) beginShifted(shape *shape, first int, shift int64) {
	s.begin(shape, first)
	s.seedColumn += shift
	for i := range s.owed {
		s.owed[i] += shift
	}
}

// noClass is the class of a member that has no room for M columns.
const noClass = classes

// solveClasses solves the target's members, which are the first so many, with those
// of the background. The solver is told that the sides are two classes, so it pairs
// no members of one side. Only the commonest class is kept from meeting itself, which
// takes two calls. Other pairs of one class are few, and any pair shows a match.
func (w *searcher) solveClasses(ofTarget int) error {
	column, members := w.solver.seedColumn, w.solver.members
	inTarget := w.classify(members[:ofTarget], w.classes, column)
	inBackground := w.classify(members[ofTarget:], w.classes[ofTarget:], column)
	commonest := breakClass + 1
	for class := commonest + 1; class < classes; class++ {
		if inTarget[class]*inBackground[class] > inTarget[commonest]*inBackground[commonest] {
			commonest = class
		}
	}
	const all = classSet(1)<<classes - 1
	rest := all &^ (1 << commonest)
	calls := [2][2]classSet{{rest, all}, {all &^ rest, rest}}
	if inTarget.count(rest) < inBackground.count(rest) { // The lesser rest is solved twice.
		calls = [2][2]classSet{{all, rest}, {rest, all &^ rest}}
	}
	solved := false
	for _, sides := range calls {
		if inTarget.count(sides[0]) == 0 || inBackground.count(sides[1]) == 0 {
			continue
		}
		n := sides[0].choose(w.variants, w.classes[:ofTarget], 0, true)
		n += sides[1].choose(w.variants[n:], w.classes[ofTarget:], ofTarget, false)
		if err := w.solver.solve(group{w.variants[:n], 0, w.options.Mismatches}); err != nil {
			return err
		}
		solved = true
	}
	for i := 0; solved && i < ofTarget; i++ {
		if m := &members[i]; m.reach >= w.options.MinLength {
			if err := w.add(m.place-column, m.reach); err != nil {
				return err
			}
		}
	}
	return nil
}

// A classSet has a bit for each of some classes.
type classSet uint

// choose writes a variant for each member of a side whose class is in the set, and
// returns their number. The side begins with member number from.
func (set classSet) choose(dst []variant, classes []uint64, from int, target bool) (n int) {
	for i, class := range classes {
		dst[n] = newVariant(from+i, target, breakClass+1+uint64(one(target)))
		n += int(set >> (class & 7) & 1)
	}
	return n
}

// classCounts says how many members have each class.
type classCounts [8]int64

func (c *classCounts) count(set classSet) (n int64) {
	for class := range classes {
		n += c[class] * int64(set>>class&1)
	}
	return n
}

// classify clears the reach of some members whose seed is in the given column, and
// writes their classes to dst.
func (w *searcher) classify(members []member, dst []uint64, column int64) (counts classCounts) {
	planes, minLength := w.text.planes, w.options.MinLength
	for i := range members {
		m := &members[i]
		p, class := m.place-column, uint64(breakClass)
		switch {
		case p < m.start || p+minLength > m.end:
			class = noClass
		case p > m.start:
			class = 1 + planes.base(p-1)
		}
		m.reach, dst[i] = 0, class
		counts[class&7]++
	}
	return counts
}
