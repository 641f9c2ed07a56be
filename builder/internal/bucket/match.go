package bucket

import "math/bits"

// extend returns how many symbols the text at a and at b share, given that it
// is at least known, and counting no further than limit.
func (w *worker) extend(a, b, known, limit int64) int64 {
	const stride = windowBits &^ 7
	if known >= limit {
		return limit
	}
	packed, width := w.text.Packed, w.symbolBits
	x, y := uint64(a+known)*width, uint64(b+known)*width
	differ := (window(packed, x) ^ window(packed, y)) >> (64 - stride)
	if differ != 0 {
		return min(known+int64(w.symbols(bits.LeadingZeros64(differ)-(64-stride))), limit)
	}
	most, same := uint64(limit-known)*width, uint64(stride)
	if w.kernels == avx512 {
		same = matchAVX512(packed, x, y, most)
		w.unpaid += int64(same / 256)
	} else {
		for same < most && differ == 0 {
			differ = (window(packed, x+same) ^ window(packed, y+same)) >> (64 - stride)
			same += uint64(bits.LeadingZeros64(differ) - (64 - stride))
		}
		w.unpaid += int64(same / stride)
	}
	return min(known+int64(same/width), limit)
}

// A matcher measures how far suffixes follow one of them, the pivot.
//
// Given in order of position, the suffixes of a tandem run cost one comparison
// each, as in the Z algorithm: a suffix that starts a shift into the match
// before it reads as the pivot does after that shift.
type matcher struct {
	*worker
	pivot, room int64
	depth       int64 // symbols that every suffix is known to share with the pivot

	last, lastLen int64 // the match before

	// self remembers, for some shifts, how far the pivot is known to follow
	// itself. An entry counts if it names this pivot.
	self [32]struct{ pivot, shift, known int64 }
}

func (m *matcher) reset(pivot, depth int64) {
	m.pivot, m.room, m.depth, m.lastLen = pivot, m.text.room(pivot), depth, 0
}

// match returns how many symbols the suffix at p shares with the pivot, up to
// limit, which is within the suffix's room.
func (m *matcher) match(p, limit int64) int64 {
	limit = min(limit, m.room)
	known := m.depth
	if shift := p - m.last; shift > 0 && m.lastLen-shift > known {
		known = m.selfMatch(shift, min(m.lastLen-shift, limit))
	}
	if p == m.pivot {
		known = limit
	}
	m.last, m.lastLen = p, m.extend(p, m.pivot, known, limit)
	return m.lastLen
}

// selfMatch returns how far the pivot follows itself after a shift, up to limit.
func (m *matcher) selfMatch(shift, limit int64) int64 {
	e := &m.self[uint64(shift)*0x9e3779b97f4a7c15>>59]
	if e.pivot != m.pivot || e.shift != shift {
		e.pivot, e.shift, e.known = m.pivot, shift, 0
	}
	if e.known < limit {
		e.known = m.extend(m.pivot+shift, m.pivot, e.known, limit)
	}
	return min(e.known, limit)
}

// branch returns what follows n symbols of the suffix at p, which has so much
// room: a symbol, or the break's class.
func (w *worker) branch(p, n, room int64) uint64 {
	if n == room {
		return w.breakClass
	}
	return w.text.symbol(p + n)
}
