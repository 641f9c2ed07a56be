package mismatch

import "math/bits"

// In a set of near-identical genomes, nearly all the members of a group are plain:
// they read the same all around the seed, so they are of one class in every way in
// which the group is solved. The others are odd. The solver would follow each plain
// member for thousands of columns, to show a candidate that lies inside another.
//
// A screen spares that. Let an odd member a and a plain one c have their first E+1
// differences in some columns. If another plain member b differs from a in all of
// those too, it is no better a partner for a than c is. And wherever b agrees with a,
// up to there, it agrees with c, whose class it has. So the pair of a and b shows
// nothing useful, and a look at E+1 bases of b tells so.
type screen struct {
	columns [MaxMismatches + 1]int64
	bases   [MaxMismatches + 1]uint64 // those of a
	n       int                       // or -1 if no member is screened out
	reach   int64                     // of a and c
}

// around returns the columns, counted from a seed's place, that decide the classes
// and the owed blocks of its member and of that one's mirror.
func (s *shape) around() (from, to int64) {
	margin := int64(s.firsts()-1)*s.block + 1
	return -margin, s.span() + margin
}

// oddFirst moves the odd members of a group before the plain ones, and returns their
// number. It gives up, and calls all odd, unless most are plain.
func (w *worker) oddFirst(s *shape, members []member) (odd int) {
	t := w.text.planes
	from, to := s.around()
	inside := func(m *member) bool { return m.place+from >= m.start && m.place+to <= m.end }
	alike := func(p, q int64) bool {
		for column := from; column < to; column += 64 {
			if t.at(p+column).differences(t.at(q+column))&lowBits(to-column) != 0 {
				return false
			}
		}
		return true
	}
	// Any member that reads as its neighbour does is probably plain.
	model := -1
	for i := len(members) / 2; model < 0; i++ {
		if i == min(len(members)/2+3, len(members)-1) {
			return len(members)
		}
		if a, b := &members[i], &members[i+1]; inside(a) && inside(b) && alike(a.place, b.place) {
			model = i
		}
	}
	place := members[model].place
	first, columns := t.at(place+from), lowBits(to-from)
	for i := range members {
		m := &members[i]
		if inside(m) && t.at(m.place+from).differences(first)&columns == 0 && (to-from <= 64 || alike(m.place, place)) {
			continue
		}
		members[odd], members[i] = members[i], members[odd]
		if odd++; odd > i/3+8 {
			return len(members)
		}
	}
	return odd
}

// screenPlain solves the pairs that the odd members, as variants, have with the plain
// ones. It gives up, and reports false, if the solver would be faster.
func (w *worker) screenPlain(odd []variant, firstPlain int) (solved bool, err error) {
	s, t := w.solver, w.text
	plain := s.members[firstPlain].place - s.seedColumn
	class, n := 1+t.planes.base(plain-1), 0
	for _, v := range odd {
		if v&kindMask != class && t.paysOwed(s.shape, s.first, s.members[memberOf(v)].place-s.seedColumn, plain) {
			odd[n] = v
			n++
		}
	}
	if n > s.sizes.screened {
		return false, nil
	}
	allowed := 2*(len(s.members)-firstPlain) + n*s.sizes.followedEach
	for _, v := range odd[:n] {
		if allowed, err = w.screenOne(&s.members[memberOf(v)], s.members[firstPlain:], allowed); err != nil || allowed < 0 {
			return false, err
		}
	}
	return true, nil
}

// screenOne follows a with each plain member that its best partner so far does not
// screen out. It returns how many more may be followed, or -1 if that ran out.
func (w *worker) screenOne(a *member, plain []member, allowed int) (int, error) {
	s, t := w.solver, w.text
	best, p := screen{n: -1, reach: -1}, a.place-s.seedColumn
	for len(plain) > 0 {
		batch := plain[:min(len(plain), 64)]
		passed := best.pass(t.planes, batch, s.seedColumn)
		for ; passed != 0; passed &= passed - 1 {
			if allowed--; allowed < 0 {
				return -1, nil
			}
			b := &batch[bits.TrailingZeros64(passed)]
			q := b.place - s.seedColumn
			next := t.newScreen(p, q, a.end-p, b.end-q, s.shape.blocks-2)
			if err := s.poll(1 + int(next.reach/64)); err != nil {
				return 0, err
			}
			if next.reach >= s.shape.minLength && b.place < t.Forward {
				if err := w.outbox.add(q, next.reach); err != nil {
					return 0, err
				}
			}
			if next.reach > best.reach {
				best = next
				passed &= best.pass(t.planes, batch, s.seedColumn) | passed&-passed
			}
		}
		if err := s.poll(len(batch)); err != nil {
			return 0, err
		}
		plain = plain[len(batch):]
	}
	if best.reach < s.shape.minLength || p >= t.Forward {
		return allowed, nil
	}
	return allowed, w.outbox.add(p, best.reach)
}

// newScreen follows the suffixes at p and q, which have so much room.
func (t *text) newScreen(p, q, roomP, roomQ int64, mismatches int) (s screen) {
	for limit := min(roomP, roomQ); ; s.reach++ {
		if s.reach += t.match(p+s.reach, q+s.reach, limit-s.reach); s.reach == limit {
			if limit < roomP {
				s.n = -1 // Another member may agree with a beyond c's end.
			}
			return s
		}
		s.columns[s.n], s.bases[s.n] = s.reach, t.planes.base(p+s.reach)
		if s.n++; s.n > mismatches {
			return s
		}
	}
}

// pass returns a bit for each of up to 64 members that is not screened out.
func (s *screen) pass(t planes, members []member, seedColumn int64) (passed uint64) {
	if s.n < 0 {
		return lowBits(int64(len(members)))
	}
	for i, column := range s.columns[:s.n] {
		passed |= t.haveBase(members, column-seedColumn, s.bases[i])
	}
	return passed
}

// haveBase returns a bit for each of up to 64 members that has a base at an offset
// from its place. Past a member's end, the bit means nothing.
func (t planes) haveBase(members []member, offset int64, base uint64) (found uint64) {
	for i := len(members) - 1; i >= 0; i-- {
		m := &members[i]
		over := m.place + offset - m.end
		found = found<<1 | uint64(one(t.base(m.end+over&(over>>63)) == base))
	}
	return found
}
