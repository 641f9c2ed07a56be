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

// solveTwoSided solves a group in the thread's own memory, or else in what is left
// of the budget, one thread at a time. One that is too large even for that is solved
// in parts: each part of one side with each of the other.
func (w *searcher) solveTwoSided(g twoSided) error {
	if len(g.target)+len(g.background) <= w.sizes.threadMembers {
		return w.solveSides(g)
	}
	w.large.Lock()
	defer w.large.Unlock()
	defer w.scratch.release()
	// The memory of a member is an estimate, and other threads need some too.
	fit := w.options.Budget.Left() / 4 / memberMemory(w.options.Mismatches)
	most := int(min(max(fit, 2*int64(w.sizes.threadMembers)), int64(w.sizes.largeMembers)))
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

// solveClasses solves the target's members, which are the first so many, with those
// of the background: each class of the smaller side with the other classes of the
// larger. The solver is told that the sides are two classes, so it pairs no members
// of one side.
func (w *searcher) solveClasses(ofTarget int) error {
	column, members := w.solver.seedColumn, w.solver.members
	small, large := side{0, w.classes[:ofTarget], true}, side{ofTarget, w.classes[ofTarget:], false}
	if len(small.classes) > len(large.classes) {
		small, large = large, small
	}
	inSmall, inLarge, solved := w.classify(small), w.classify(large), false
	for class := range classes {
		own := classSet(1) << class & inSmall
		partners := inLarge &^ (own &^ (1 << breakClass))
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
	for i := 0; solved && i < ofTarget; i++ {
		if m := &members[i]; m.reach >= w.options.MinLength {
			if err := w.add(m.place-column, m.reach); err != nil {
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
		dst[n] = newVariant(s.from+i, s.target, breakClass+1+uint64(one(s.target)))
		n += int(set >> (class & 7) & 1)
	}
	return n
}
