package mismatch

import (
	"cmp"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// solveGroup finds the candidates of the places with one seed and, with both
// strands, of the places with its reverse complement.
func (w *worker) solveGroup(s *shape, seeds []uint64) error {
	if err := cmp.Or(w.solver.poll(len(seeds)), w.makeRoom(len(seeds))); err != nil {
		return err
	}
	t, members, forward := w.text, w.solver.members, 0
	for i, seed := range seeds {
		members[i] = t.memberAt(int64(seed & placeMask))
		forward += one(members[i].place < t.Forward)
	}
	odd := w.oddFirst(s, members)
	if odd == 0 {
		return nil
	}
	if forward > 0 {
		if err := w.solveMembers(s, odd); err != nil {
			return err
		}
	}
	// The other strand's group may have no forward member, or be the same group.
	if forward == len(members) || 2*forward == len(members) && !slices.ContainsFunc(members, func(m member) bool { return !s.isPalindrome(t, m.place) }) {
		return nil
	}
	for i, m := range members {
		members[i] = member{place: s.mirror(t.Text, m.place), start: t.Len - m.end, end: t.Len - m.start}
	}
	return w.solveMembers(s, odd)
}

// makeRoom makes the members and their variants n long.
func (w *worker) makeRoom(n int) error {
	if err := resize(w.scratch, &w.solver.members, n); err != nil {
		return err
	}
	return resize(w.scratch, &w.variants, n)
}

func (t *text) memberAt(place int64) member {
	segment := t.Segment(place)
	return member{place: place, start: segment.Start, end: segment.End}
}

// solveMembers solves the group once for each block that its seed can begin at. So
// many members are odd, and the rest are plain.
func (w *worker) solveMembers(s *shape, odd int) (err error) {
	for first := range s.firsts() {
		w.solver.begin(s, first)
		members, screened := w.solver.members, false
		if odd < len(members) {
			variants, _ := w.classify(members[:odd])
			if screened, err = w.screenPlain(variants, odd); err != nil {
				return err
			}
		}
		if screened {
			members = members[:odd]
		}
		variants, mixed := w.classify(members)
		if !mixed {
			continue
		}
		if err := w.solver.solveOrHandOver(group{variants, 0, s.blocks - 2}); err != nil {
			return err
		}
		if err := w.report(members, w.variants); err != nil {
			return err
		}
	}
	return nil
}

// report gives the frontier a candidate for each forward member that reaches M. It
// overwrites a word of list for each member.
func (w *worker) report(members []member, list []uint64) error {
	forward, minLength, n := w.text.Forward, w.solver.shape.minLength, 0
	for i := range members {
		m := &members[i]
		list[n] = uint64(i)
		n += one(m.reach >= minLength) & one(m.place < forward)
	}
	for _, i := range list[:n] {
		if err := w.outbox.add(members[i].place-w.solver.seedColumn, members[i].reach); err != nil {
			return err
		}
	}
	return nil
}

// class returns the class of m's suffix that has the seed at a column, and whether
// that suffix has M positions.
func (m *member) class(t planes, seedColumn, minLength int64) (class uint64, fits bool) {
	p := m.place - seedColumn
	if p > m.start {
		class = 1 + t.base(p-1)
	}
	return class, p >= m.start && p+minLength <= m.end
}

// classify clears the reach of the first members. It returns a variant of no cost for
// each whose suffix has M positions, and whether any two differ in class.
func (w *worker) classify(members []member) (_ []variant, mixed bool) {
	seedColumn, minLength := w.solver.seedColumn, w.solver.shape.minLength
	variants, planes, forward := w.variants, w.text.planes, w.text.Forward
	n, classes := 0, uint(0)
	if w.text.kernels >= tier.AVX2 {
		n, classes = classifyBMI(variants, members, planes, seedColumn, minLength, forward)
		members = nil
	}
	for i := range members {
		m := &members[i]
		m.reach = 0
		p, class := m.place-seedColumn, uint64(breakClass)
		if p < m.start || p+minLength > m.end {
			continue
		}
		if p > m.start {
			class = 1 + planes.base(p-1)
		}
		variants[n] = newVariant(i, p < forward, class)
		n, classes = n+1, classes|1<<(class&7)
	}
	return variants[:n], classes&(classes-1) != 0 || classes == 1<<breakClass
}
