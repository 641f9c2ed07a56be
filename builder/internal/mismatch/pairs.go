package mismatch

import "math/bits"

// comparePairs solves a group by comparing all its pairs. It reports false,
// having done nothing, if too many outlast the first window.
func (s *solver) comparePairs(g group, c *census) bool {
	var l layout
	l.arrange(s.sheet, g.variants, c)
	n := len(g.variants)
	s.load(n, g.column)
	s.sheet.long = s.sheet.long[:0]
	if !l.compare(s.sheet, c, g.budget, s.sizes.longEach*n+s.sizes.longAnyway) {
		return false
	}
	s.store(n, g.column)
	if len(s.sheet.long) > 0 {
		s.followLong(g)
	}
	return true
}

// A layout orders a sheet's slots by cost, and within a cost by rank: the break's
// class first, and the majority's last. A variant's partners of one cost and a
// higher rank then lie together, and the longest ranges are left to the vectors.
type layout struct {
	starts [kinds + 1]int // for each classes*cost + rank
}

// rank swaps the majority's class with the last, and so is its own inverse.
func (c *census) rank(class int) int {
	switch class {
	case c.majority:
		return classes - 1
	case classes - 1:
		return c.majority
	}
	return class
}

func (l *layout) arrange(s *sheet, variants []variant, c *census) {
	var next [kindMask + 1]uint16
	at, costs := 0, (bits.Len32(uint32(c.paired))+classes-1)/classes
	for cost := range costs {
		for rank := range classes {
			kind := classes*cost + c.rank(rank)
			next[kind] = uint16(at)
			at += int(c.counts[kind])
			l.starts[classes*cost+rank+1] = at
		}
	}
	for _, v := range variants {
		s.variants[next[v&kindMask]] = v
		next[v&kindMask]++
	}
}

// compare compares each pair of slots that the census allows.
func (l *layout) compare(s *sheet, c *census, budget, mostLong int) bool {
	for rest := c.paired; rest != 0; rest &= rest - 1 {
		kind := rest.first()
		cost, rank := kind/classes, c.rank(kind%classes)
		if rank == classes-1 {
			continue
		}
		rows := slots{l.starts[classes*cost+rank], l.starts[classes*cost+rank+1]}
		for otherCost, partners := 0, c.pairing[kind]&c.paired; partners != 0; otherCost, partners = otherCost+1, partners>>classes {
			if partners&(1<<classes-1) == 0 {
				continue
			}
			// Variants that follow breaks pair with each other too.
			from := rank + one(rank != breakClass || otherCost <= cost)
			others := slots{l.starts[classes*otherCost+from], l.starts[classes*otherCost+classes]}
			if others.from < others.to && !s.compare(rows, others, budget-cost-otherCost, mostLong) {
				return false
			}
			for row := rows.from; rank == breakClass && otherCost == cost && row+1 < rows.to; row++ {
				if !s.compare(slots{row, row + 1}, slots{row + 1, rows.to}, budget-2*cost, mostLong) {
					return false
				}
			}
		}
	}
	return true
}

// load fills the first n slots with their windows at a column.
func (s *solver) load(n int, column int64) {
	h, members, planes, offset := s.sheet, s.members, s.text.planes, column-s.lead
	for i, v := range h.variants[:n] {
		m := &members[memberOf(v)]
		p := min(m.place+offset, m.end)
		w := planes.at(p)
		h.high[i], h.low[i], h.reach[i] = w.high, w.low, 0
		h.room[i] = ^uint64(0) >> ((sheetWidth - min(m.end-p, sheetWidth)) & 63)
	}
}

// store passes the reach of the first n slots, from a column, to their members.
func (s *solver) store(n int, column int64) {
	h, members := s.sheet, s.members
	for i, v := range h.variants[:n] {
		m, reach := &members[memberOf(v)], h.reach[i]
		m.reach = max(m.reach, (column+int64(bits.OnesCount64(reach))-1)&-int64(reach&1))
	}
}

// A longPair is two slots, and the mismatches that they have left, from the top:
//
//	0 | mismatches 3 | slot 12 | 0000 | slot 12
const (
	slotMask        = 1<<12 - 1
	mismatchesShift = 28
)

// followLong follows the pairs that outlast the sheet's first window.
func (s *solver) followLong(g group) {
	// While pairs outnumber slots, it pays to load a window for all of them.
	// The limit on windows leaves tandem runs to be jumped.
	const mostWindows = 8
	h, n := s.sheet, len(g.variants)
	long, column := s.chargeLong(g), g.column+sheetWidth
	for range mostWindows {
		if len(long) < n/2 {
			break
		}
		s.load(n, column)
		long = h.advance(long)
		s.store(n, column)
		column += sheetWidth
	}
	for _, pair := range long {
		a, b := h.variants[pair>>16&slotMask], h.variants[pair&slotMask]
		s.follow(memberOf(a), memberOf(b), column, int(pair>>mismatchesShift))
	}
}

// chargeLong notes in each long pair the mismatches that the first window has
// left it. It drops the pairs on the reverse strand, and those that agree in an
// owed block.
func (s *solver) chargeLong(g group) []uint32 {
	owed := [MaxMismatches]uint64{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}
	for i, block := range s.owed {
		if from := block - g.column; from >= 0 && from+s.shape.block <= sheetWidth {
			owed[i] = lowBits(s.shape.block) << from
		}
	}
	h, n := s.sheet, 0
	long := h.long
	for _, pair := range long {
		i, j := pair>>16, pair&slotMask
		a, b := h.variants[i], h.variants[j]
		// The top bit is in no owed block, but passes where none is owed.
		differ := (h.high[i] ^ h.high[j]) | (h.low[i] ^ h.low[j]) | 1<<sheetWidth
		left := g.budget - costOf(a) - costOf(b) - (bits.OnesCount64(differ) - 1)
		long[n] = pair | uint32(left)<<mismatchesShift
		n += one(min(differ&owed[0], differ&owed[1], differ&owed[2], differ&owed[3], (a|b)&forwardBit) != 0)
	}
	return long[:n]
}

// advance takes long pairs through the sheet's window, and returns those that
// outlast it.
func (s *sheet) advance(long []uint32) []uint32 {
	n := 0
	for _, pair := range long {
		i, j := pair>>16&slotMask, pair&slotMask
		differ := ((s.high[i] ^ s.high[j]) | (s.low[i] ^ s.low[j])) &^ (1 << sheetWidth)
		rest := forgive(differ, int(pair>>mismatchesShift))
		reach := (rest ^ (rest - 1)) & s.room[i] & s.room[j]
		s.reach[i] |= reach
		s.reach[j] |= reach
		long[n] = pair - uint32(bits.OnesCount64(differ))<<mismatchesShift
		n += int(reach >> sheetWidth)
	}
	return long[:n]
}
