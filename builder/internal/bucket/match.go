package bucket

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A matcher measures how far suffixes follow a pivot, one suffix at a time.
//
// Given in order of position, the suffixes of a tandem run cost one comparison
// each, as in the Z algorithm: a suffix that starts a shift into the match
// before it reads as the pivot does after that shift.
type matcher struct {
	text    *corpus.Text
	layout  *itemLayout
	kernels tier.Tier
	meter   *meter

	pivot, room int64
	depth       int64 // symbols that every suffix is known to share with the pivot

	last, lastLen int64 // the match before

	// self remembers, for some shifts, how far the pivot is known to follow
	// itself. An entry counts if it names this pivot.
	self [32]struct{ pivot, shift, known int64 }
}

func (m *matcher) reset(pivot, depth int64) {
	m.pivot, m.room, m.depth, m.lastLen = pivot, m.text.Room(pivot), depth, 0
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
	e := &m.self[uint64(shift)*goldenRatio>>59]
	if e.pivot != m.pivot || e.shift != shift {
		e.pivot, e.shift, e.known = m.pivot, shift, 0
	}
	if e.known < limit {
		e.known = m.extend(m.pivot+shift, m.pivot, e.known, limit)
	}
	return min(e.known, limit)
}

// goldenRatio is 2^64 divided by that ratio. A product with it is a hash, in its
// top bits.
const goldenRatio = 0x9e3779b97f4a7c15

// pair is extend for two suffixes, which it stops at their breaks. It does not
// involve the pivot.
func (m *matcher) pair(a, b, known, limit int64) int64 {
	return m.extend(a, b, known, min(limit, m.text.Room(a), m.text.Room(b)))
}

// extend returns how many symbols the text at a and at b share, given that it
// is at least known, and counting no further than limit.
func (m *matcher) extend(a, b, known, limit int64) int64 {
	const stepBits = corpus.WindowBits &^ 7 // compared at a time
	if known >= limit {
		return limit
	}
	text, width := m.text.Packed, m.layout.symbolBits
	x, y := uint64(a+known)*width, uint64(b+known)*width
	differ := (corpus.Window(text, x) ^ corpus.Window(text, y)) >> (64 - stepBits)
	if differ != 0 {
		return min(known+int64(m.layout.symbols(bits.LeadingZeros64(differ)-(64-stepBits))), limit)
	}
	most, same := uint64(limit-known)*width, uint64(stepBits)
	if m.kernels == tier.AVX512 {
		same = matchAVX512(text, x, y, most)
		m.meter.add(int64(same / 256))
	} else {
		for same < most && differ == 0 {
			differ = (corpus.Window(text, x+same) ^ corpus.Window(text, y+same)) >> (64 - stepBits)
			same += uint64(bits.LeadingZeros64(differ) - (64 - stepBits))
		}
		m.meter.add(int64(same / stepBits))
	}
	return min(known+int64(same/width), limit)
}

// branchAt returns what follows n symbols of the suffix at p, which has so much
// room: a symbol, or the break's class.
func (w *worker) branchAt(p, n, room int64) uint64 {
	if n == room {
		return w.layout.breakClass
	}
	return w.text.Symbol(p + n)
}
