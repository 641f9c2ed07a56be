package mismatch

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// comparePairs solves a group by comparing all its pairs. It gives up, and
// reports false, if too many of them go on for long.
func (s *solver) comparePairs(g group, c *kindCounts) (solved bool, err error) {
	h, n := s.sheet, len(g.variants)
	var l slotOrder
	l.arrange(h, g.variants, c)
	s.load(h.variants[:n], g.column)
	h.long = h.long[:0]
	s.markOwed(g.column)
	if !l.compare(h, c, g.mismatches, s.sizes.longEach*n+s.sizes.longAnyway) {
		return false, nil
	}
	if s.store(n, g.column); len(h.long) == 0 {
		return true, nil
	}
	return s.followLong(g)
}

// markOwed sets the sheet's owed blocks for a window at a column.
func (s *solver) markOwed(column int64) {
	owed, n := &s.sheet.owed, 0
	*owed = [MaxMismatches]uint64{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}
	for _, block := range s.owed {
		if from := block - column; from >= 0 && from+s.shape.block <= sheetWidth {
			owed[n], n = lowBits(s.shape.block)<<from, n+1
		}
	}
}

// A slotOrder orders a sheet's slots by cost. Within a cost the classes take
// turns: the break's first, and the majority's last. A variant's partners of one
// cost and a later turn then lie together, and the longest ranges are left to the
// vectors. Within a kind, the forward strand comes first.
type slotOrder struct {
	starts [kinds + 1]int // for each classes*cost + turn

	// next is, by a variant's kind and forwardBit, where the next such one goes. In the
	// end, that of the forward strand is where the reverse strand starts.
	next [2 * forwardBit]uint16
}

// turn returns the turn of a class. It swaps the majority's class with the last,
// and so also returns the class of a turn.
func (c *kindCounts) turn(class int) int {
	switch class {
	case c.majority:
		return classes - 1
	case classes - 1:
		return c.majority
	}
	return class
}

func (l *slotOrder) arrange(s *sheet, variants []variant, c *kindCounts) {
	at, costs := 0, (bits.Len32(uint32(c.paired))+classes-1)/classes
	for cost := range costs {
		for turn := range classes {
			kind := classes*cost + c.turn(turn)
			l.next[forwardBit|kind] = uint16(at)
			at += int(c.counts[kind])
			l.next[kind] = uint16(at - 1)
			l.starts[classes*cost+turn+1] = at
		}
	}
	for _, v := range variants {
		next := &l.next[v%(2*forwardBit)]
		s.variants[*next] = v
		*next += uint16(v&forwardBit/(forwardBit/2)) - 1 // up from the start, or down from the end
	}
}

// compare compares each pair of slots whose kinds may be partners.
func (l *slotOrder) compare(s *sheet, c *kindCounts, mismatches, mostLong int) bool {
	for rest := c.paired; rest != 0; rest &= rest - 1 {
		kind := rest.first()
		cost, turn := kind/classes, c.turn(kind%classes)
		if turn == classes-1 {
			continue
		}
		rows := slots{l.starts[classes*cost+turn], l.starts[classes*cost+turn+1]}
		for otherCost, partners := 0, c.pairing[kind]&c.paired; partners != 0; otherCost, partners = otherCost+1, partners>>classes {
			if partners&(1<<classes-1) == 0 {
				continue
			}
			// Variants that follow breaks pair with each other too.
			from := turn + one(turn != breakClass || otherCost <= cost)
			others := slots{l.starts[classes*otherCost+from], l.starts[classes*otherCost+classes]}
			// Two on the reverse strand need not meet. That is worth a call of its own if
			// it spares many pairs of the majority, whose reverse strand comes last.
			left, forward := mismatches-cost-otherCost, rows
			reverse := slots{int(l.next[forwardBit|kind]), rows.to}
			needed := slots{others.from, int(l.next[forwardBit|(classes*otherCost+c.majority)])}
			if (reverse.to-reverse.from)*(others.to-needed.to) >= 64 {
				if forward.to = reverse.from; !s.compare(reverse, needed, left, mostLong) {
					return false
				}
			}
			if !s.compare(forward, others, left, mostLong) {
				return false
			}
			for row := rows.from; turn == breakClass && otherCost == cost && row+1 < rows.to; row++ {
				if !s.compare(slots{row, row + 1}, slots{row + 1, rows.to}, mismatches-2*cost, mostLong) {
					return false
				}
			}
		}
	}
	return true
}

// load fills the first slots with the windows of some variants at a column.
func (s *solver) load(variants []variant, column int64) {
	h, members, planes, offset := s.sheet, s.members, s.text.planes, column-s.seedColumn
	s.prefetchMembers(variants)
	if h.kernels >= tier.AVX2 {
		loadAVX2(h, planes, members, variants, offset)
		return
	}
	// Two short loops with no branch have more cache misses under way than one.
	for i, v := range variants {
		m := &members[memberOf(v)]
		room := m.end - m.place - offset
		room &^= room >> 63
		h.high[i], h.room[i] = uint64(m.end-room), ^uint64(0)>>((sheetWidth-min(room, sheetWidth))&63)
	}
	for i, p := range h.high[:len(variants)] {
		w := planes.at(int64(p))
		h.high[i], h.low[i], h.reach[i] = w.high, w.low, 0
	}
}

// store passes the reach of the first n slots, from a column, to their members.
func (s *solver) store(n int, column int64) {
	h, members := s.sheet, s.members
	for i, v := range h.variants[:n] {
		m, reach := &members[memberOf(v)], h.reach[i]
		// The mask is all ones, or 0 for a slot that had no partner.
		m.reach = max(m.reach, (column+int64(bits.OnesCount64(reach))-1)&-int64(reach&1))
	}
}
