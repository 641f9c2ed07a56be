package useful

import (
	"math/bits"
	"sync/atomic"

	"github.com/lrindex/lrindex/index"
)

// An OrderedMarker is one thread's way to mark LLRs that come in order. Neighbours
// share a word of marks, so it writes each word once, and needs no lock. Several
// may run at the same time, but none beside a Marker.
type OrderedMarker struct {
	marks []uint64

	// The word that is being filled, of the starts and of the last positions.
	start, last pendingWord
}

type pendingWord struct {
	index int // in marks
	bits  uint64
}

// NewOrderedMarker returns an OrderedMarker for s.
func (s *Set) NewOrderedMarker() OrderedMarker { return OrderedMarker{marks: s.marks.Data} }

// Add marks the LLR from start up to end, by the next Flush at the latest.
func (m *OrderedMarker) Add(start, end int64) {
	first, last := uint64(start), uint64(end-1)
	m.start.add(m.marks, int(first/64*2), 1<<(first%64))
	m.last.add(m.marks, int(last/64*2+1), 1<<(last%64))
}

func (w *pendingWord) add(marks []uint64, index int, bit uint64) {
	if index != w.index {
		atomic.OrUint64(&marks[w.index], w.bits)
		*w = pendingWord{index: index}
	}
	w.bits |= bit
}

// Flush marks the LLRs that wait.
func (m *OrderedMarker) Flush() {
	atomic.OrUint64(&m.marks[m.start.index], m.start.bits)
	atomic.OrUint64(&m.marks[m.last.index], m.last.bits)
}

// A MarkReader reads one of the two bit vectors that index.Useful.Marks interleaves.
type MarkReader struct {
	marks []uint64
	at    int    // the word being read
	word  uint64 // its marks that are left
}

// ReadMarks returns the readers of the LLRs' first and last positions.
func ReadMarks(marks []uint64) (starts, lasts MarkReader) {
	return MarkReader{marks, 0, marks[0]}, MarkReader{marks, 1, marks[1]}
}

// Next returns the position of the next mark, or one past any text.
func (r *MarkReader) Next() int64 {
	for r.word == 0 {
		if r.at += 2; r.at >= len(r.marks) {
			return index.MaxPositions
		}
		r.word = r.marks[r.at]
	}
	bit := bits.TrailingZeros64(r.word)
	r.word &= r.word - 1
	return int64(r.at/2)*64 + int64(bit)
}
