package mismatch

import (
	"cmp"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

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
	start, end int64 // a's suffix

	reach   int64 // of a and c
	n       int   // their differences, or -1 if no member is screened out
	columns [MaxMismatches + 1]int64
}

// around returns the columns, counted from a seed's place, that decide the classes
// and the owed blocks of its member and of that one's mirror.
func (s *shape) around() (from, to int64) {
	margin := int64(s.firsts()-1)*s.block + 1
	return -margin, s.span() + margin
}

// oddFirst moves the odd members of a group before the plain ones, and returns their
// number. It gives up, and calls all odd, once a third of them are, or any of a few.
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
	model, middle := -1, (len(members)-1)/2
	for i := middle; model < 0; i++ {
		if i == min(middle+min(len(members)/8+1, 3), len(members)-1) {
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
		if odd++; odd > i/3+8 || len(members) < w.solver.sizes.leastPlain {
			return len(members)
		}
	}
	return odd
}

// screenPlain solves the pairs that the odd members, as variants, have with the plain
// ones. It gives up, and reports false, if the solver would be faster.
func (w *worker) screenPlain(odd []variant, firstPlain int) (solved bool, err error) {
	s, t := w.solver, w.text
	plain := s.members[firstPlain:]
	model := plain[0].place - s.seedColumn
	class, screens := 1+t.planes.base(model-1), w.screens[:0]
	_, to := s.shape.around()
	alike := min(to+s.seedColumn, s.shape.minLength) // columns of the plain members
	for _, v := range odd {
		m := &s.members[memberOf(v)]
		p := m.place - s.seedColumn
		// All plain members would give the same answer to each of these: is it of their
		// class, does it agree with them in an owed block, and does it fall short of M?
		if v&kindMask == class || !t.paysOwed(s.shape, s.first, p, model) || t.extend(p, model, alike, s.shape.blocks-2) < alike {
			continue
		}
		if len(screens) == s.sizes.screened {
			return false, nil
		}
		screens = append(screens, screen{start: p, end: m.end, reach: -1, n: -1})
	}
	w.screens = screens
	// The screens take turns at a few members, while their pages are in the TLB.
	allowed := 2*len(plain) + len(screens)*s.sizes.followedEach
	for ; len(plain) > 0 && len(screens) > 0; plain = plain[min(len(plain), 64):] {
		for i := range screens {
			followed, err := w.screenBatch(&screens[i], plain[:min(len(plain), 64)])
			if allowed -= followed; err != nil || allowed < 0 {
				return false, err
			}
		}
	}
	for _, best := range screens {
		if err := w.add(best.start, best.reach); err != nil {
			return false, err
		}
	}
	return true, nil
}

// add makes a candidate of a match that is on the forward strand and M long.
func (w *worker) add(start, length int64) error {
	if start >= w.text.Forward || length < w.solver.shape.minLength {
		return nil
	}
	return w.outbox.add(start, length)
}

// screenBatch follows an odd member with each of up to 64 plain ones that its best
// partner so far does not screen out, and returns their number.
func (w *worker) screenBatch(best *screen, batch []member) (followed int, err error) {
	s, t, mismatches := w.solver, w.text, w.solver.shape.blocks-2
	for passed := best.pass(t, batch, s.seedColumn, mismatches); passed != 0; followed++ {
		b := &batch[bits.TrailingZeros64(passed)]
		passed &= passed - 1
		next := best.follow(t, b.place-s.seedColumn, b.end, mismatches)
		if err := cmp.Or(s.poll(1+int(next.reach/64)), w.add(b.place-s.seedColumn, next.reach)); err != nil {
			return 0, err
		}
		if next.reach > best.reach {
			*best = next
			passed &= best.pass(t, batch, s.seedColumn, mismatches)
		}
	}
	return followed, s.poll(len(batch))
}

// follow returns the screen that the suffix from start to end makes for s's member.
func (s *screen) follow(t *text, start, end int64, mismatches int) screen {
	next := screen{start: s.start, end: s.end}
	for limit := min(s.end-s.start, end-start); ; next.reach++ {
		if next.reach += t.match(s.start+next.reach, start+next.reach, limit-next.reach); next.reach == limit {
			if limit < s.end-s.start {
				next.n = -1 // Another member may agree with a beyond c's end.
			}
			return next
		}
		next.columns[next.n] = next.reach
		if next.n++; next.n > mismatches {
			return next
		}
	}
}

// pass returns a bit for each of up to 64 members that is not screened out.
func (s *screen) pass(t *text, members []member, seedColumn int64, mismatches int) (passed uint64) {
	if s.n < 0 {
		return lowBits(int64(len(members)))
	}
	for _, column := range s.columns[:s.n] {
		found := t.haveBase(members, column-seedColumn, t.planes.base(s.start+column)) &^ passed
		// After an insertion or a deletion, one in four has the base by chance. But
		// the base counts only if the pair gets that far, with at most E mismatches.
		from := max(column-63, 0)
		own := t.planes.at(s.start + from)
		for ; found != 0; found &= found - 1 {
			m := &members[bits.TrailingZeros64(found)]
			differ := own.differences(t.planes.at(min(m.place-seedColumn+from, m.end))) & lowBits(column-from)
			passed |= found & -found & -uint64(one(bits.OnesCount64(differ) <= mismatches))
		}
	}
	return passed
}

// haveBase returns a bit for each of 1 to 64 members that has a base at an offset
// from its place. Past a member's end, the bit means nothing.
func (t *text) haveBase(members []member, offset int64, base uint64) (found uint64) {
	if t.kernels >= tier.AVX2 {
		return haveBaseBMI(t.planes, members, offset, window{-(base >> 1), -(base & 1)})
	}
	for i := len(members) - 1; i >= 0; i-- {
		m := &members[i]
		over := m.place + offset - m.end
		found = found<<1 | uint64(one(t.planes.base(m.end+over&(over>>63)) == base))
	}
	return found
}
