package mismatch

import "math/bits"

// A long pair is one that outlasts a window. It is held as the mismatches that it
// has left and its two slots, from the top bit:
//
//	0 | mismatches 3 | slot 12 | 0000 | slot 12
const (
	slotMask        = 1<<12 - 1
	mismatchesShift = 28
)

// followLong follows the pairs that outlast the sheet's first window, unless it
// finds that a pivot step would be faster.
func (s *solver) followLong(g group) (solved bool, err error) {
	h, n := s.sheet, len(g.variants)
	long, column := h.charge(g.mismatches), g.column+sheetWidth
	// While pairs outnumber slots, it pays to load a window for all of them. But
	// near-identical copies, which a window hardly thins, go faster one by one.
	for thinned := true; thinned && len(long) > n/2; column += sheetWidth {
		before := len(long)
		s.load(h.variants[:n], column)
		long = h.advance(long)
		s.store(n, column)
		thinned = 4*len(long) < 3*before
	}
	if len(long) > (s.sizes.longEach*n+s.sizes.longAnyway)/3 {
		return false, nil
	}
	for _, pair := range long {
		a, b := h.variants[pair>>16&slotMask], h.variants[pair&slotMask]
		if err := s.follow(memberOf(a), memberOf(b), column, int(pair>>mismatchesShift)); err != nil {
			return false, err
		}
	}
	return true, nil
}

// charge notes in each long pair the mismatches that the first window has left
// it. It drops the pairs on the reverse strand, and those that agree in an owed
// block other than the first, which the kernel has tested.
func (s *sheet) charge(mismatches int) []uint32 {
	long, owed, n := s.long, s.owed, 0
	for _, pair := range long {
		i, j := pair>>16, pair&slotMask
		a, b := s.variants[i], s.variants[j]
		differ := (s.high[i] ^ s.high[j]) | (s.low[i] ^ s.low[j]) | 1<<sheetWidth
		left := mismatches - costOf(a) - costOf(b) - (bits.OnesCount64(differ) - 1)
		long[n] = pair | uint32(left)<<mismatchesShift
		n += one(min(differ&owed[1], differ&owed[2], differ&owed[3], (a|b)&forwardBit) != 0)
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
