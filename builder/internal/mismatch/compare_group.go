package mismatch

import (
	"cmp"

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
				err = w.solveTwoSided(&g)
			}
		}
	}
	return err
}

func (g *twoSided) len() int { return len(g.target) + len(g.background) }

// member returns a member by its number. The target's come first.
func (g *twoSided) member(t *text, i int) member {
	if i < len(g.target) {
		return t.memberAt(g.table.partner(t, g.target[i], g.background[0]))
	}
	place := g.list.place(g.background[i-len(g.target)])
	segment := g.segments[segmentAfter(g.segments, place)]
	return member{place: place, start: segment.Start, end: segment.End}
}

// solveTwoSided solves a group in the thread's own memory, or else in what is left
// of the budget, one thread at a time.
func (w *searcher) solveTwoSided(g *twoSided) error {
	if g.len() <= w.sizes.threadMembers {
		return w.solveWhole(g)
	}
	w.large.Lock()
	defer w.large.Unlock()
	defer w.scratch.release()
	// The memory of a member is an estimate, and other threads need some too.
	fit := w.options.Budget.Left() / 3 / memberMemory(w.options.Mismatches)
	most := int(min(max(fit, int64(w.sizes.threadMembers)), int64(w.sizes.largeMembers)))
	if g.len() <= most {
		return w.solveWhole(g)
	}
	if err := w.makeRoom(most); err != nil {
		return err
	}
	return w.eachAlignment(g.table, func() error { return w.solveInTiles(g) })
}

// makeRoom makes the members and their classes n long.
func (w *searcher) makeRoom(n int) error {
	return cmp.Or(resize(w.scratch, &w.solver.members, n), resize(w.scratch, &w.classes, n), resize(w.scratch, &w.variants, n+1))
}

func (w *searcher) solveWhole(g *twoSided) error {
	if err := w.makeRoom(g.len()); err != nil {
		return err
	}
	members, places := w.solver.members, w.classes
	for i := range members {
		members[i] = g.member(w.text, i)
		places[i] = uint64(members[i].place)
	}
	w.touch(g.table, places)
	return w.eachAlignment(g.table, func() error { return w.solveClasses(len(g.target)) })
}

// eachAlignment readies the solver for each block that a table's seed can begin at,
// and each shift, and calls solve.
func (w *searcher) eachAlignment(t *table, solve func() error) error {
	for first := range t.shape.firsts() {
		for shift := range t.stride.product() {
			w.solver.beginShifted(&t.shape, first, shift)
			if err := solve(); err != nil {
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

// solveClasses solves the target's members, which are the first so many, with those
// of the background: each class of the smaller side with the other classes of the
// larger. The solver is told that the sides are two classes, so it pairs no members
// of one side.
func (w *searcher) solveClasses(ofTarget int) error {
	if err := w.solver.poll(len(w.classes)); err != nil {
		return err
	}
	small, large := side{0, w.classes[:ofTarget], true}, side{ofTarget, w.classes[ofTarget:], false}
	if len(small.classes) > len(large.classes) {
		small, large = large, small
	}
	inSmall, inLarge, solved := w.classify(small), w.classify(large), false
	for class := range classes {
		own, partners := classSet(1)<<class&inSmall, partnersOf(class)&inLarge
		if own == 0 || partners == 0 {
			continue
		}
		n := small.choose(w.variants, own)
		n += large.choose(w.variants[n:], partners)
		if err := w.solver.solve(group{w.variants[:n], 0, w.options.Mismatches}); err != nil {
			return err
		}
		solved = true
	}
	if !solved {
		return nil
	}
	return w.report(w.solver.members[:ofTarget])
}

// report makes candidates of some members of the target.
func (w *searcher) report(members []member) error {
	for i := range members {
		if m := &members[i]; m.reach >= w.options.MinLength {
			if err := w.add(m.place-w.solver.seedColumn, m.reach); err != nil {
				return err
			}
		}
	}
	return nil
}

// A side is a group's members in the target, or those in the background.
type side struct {
	from    int      // the number of the first
	classes []uint64 // of each; noClass if it has no room for M columns
	target  bool
}

const noClass = classes

// A classSet has a bit for each of some classes.
type classSet uint

// partnersOf returns the classes that differ from one. A break's differs from itself.
func partnersOf(class int) classSet { return (1<<classes - 1) &^ (1 << class &^ (1 << breakClass)) }

// sideVariant returns a member's variant, whose class is its side.
func sideVariant(member int, target bool) variant {
	return newVariant(member, target, breakClass+1+uint64(one(target)))
}

// classify notes the classes of a side and returns them, and clears its reach.
func (w *searcher) classify(s side) (present classSet) {
	members, planes, column, minLength := w.solver.members[s.from:], w.text.planes, w.solver.seedColumn, w.options.MinLength
	for i := range s.classes {
		m := &members[i]
		class, fits := m.class(planes, column, minLength)
		if !fits {
			class = noClass
		}
		m.reach, s.classes[i], present = 0, class, present|1<<(class&7)
	}
	return present &^ (1 << noClass)
}

// choose writes a variant for each member whose class is in a set, and returns their
// number. dst has room for one more.
func (s side) choose(dst []variant, set classSet) (n int) {
	for i, class := range s.classes {
		dst[n] = sideVariant(s.from+i, s.target)
		n += int(set >> (class & 7) & 1)
	}
	return n
}
