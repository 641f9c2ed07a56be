package mismatch

import "fmt"

// solveGroup finds the candidates of the places with one seed and, with both
// strands, of the places with its reverse complement.
func (w *worker) solveGroup(s *shape, seeds []uint64) error {
	if len(seeds) > maxMembers {
		return fmt.Errorf("the input is too repetitive to index with mismatches: one seed occurs %d times", len(seeds))
	}
	if err := resize(w.scratch, &w.solver.members, len(seeds)); err != nil {
		return err
	}
	if err := resize(w.scratch, &w.variants, len(seeds)); err != nil {
		return err
	}
	t, members, forward := w.text, w.solver.members, 0
	for i, seed := range seeds {
		place := int64(seed & placeMask)
		segment := t.Segment(place)
		members[i] = member{place: place, start: segment.Start, end: segment.End}
		forward += one(place < t.Forward)
	}
	if forward > 0 {
		if err := w.solveMembers(s); err != nil {
			return err
		}
	}
	if forward == len(members) {
		return nil // The other strand's group has no forward member.
	}
	for i, m := range members {
		members[i] = member{place: s.mirror(t.Text, m.place), start: t.Len - m.end, end: t.Len - m.start}
	}
	return w.solveMembers(s)
}

// solveMembers solves the group once for each block that its seed can begin at.
func (w *worker) solveMembers(s *shape) error {
	members := w.solver.members
	for first := range s.firsts() {
		seedColumn := int64(first) * s.block
		variants := w.classify(seedColumn, s.minLength)
		if variants == nil {
			continue
		}
		if err := w.solver.solveAll(variants, s, first); err != nil {
			return err
		}
		for _, i := range w.reached(s.minLength) {
			if err := w.outbox.add(members[i].place-seedColumn, members[i].reach); err != nil {
				return err
			}
		}
	}
	return nil
}

// reached lists the forward members that reach M, in the place of the variants.
func (w *worker) reached(minLength int64) []uint64 {
	list, forward, n := w.variants, w.text.Forward, 0
	for i := range w.solver.members {
		m := &w.solver.members[i]
		list[n] = uint64(i)
		n += one(m.reach >= minLength) & one(m.place < forward)
	}
	return list[:n]
}

// classify returns a variant of no cost for each member that has M positions
// from the start of its suffix, or nil if they are all of one class.
func (w *worker) classify(seedColumn, minLength int64) []variant {
	variants, planes, forward := w.variants, w.text.planes, w.text.Forward
	n, classes := 0, uint(0)
	for i := range w.solver.members {
		m := &w.solver.members[i]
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
	if classes&(classes-1) == 0 && classes != 1<<breakClass {
		return nil
	}
	return variants[:n]
}
