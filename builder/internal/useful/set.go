// Package useful collects the useful LLRs that a suffix sorter finds.
//
// To mark an LLR is to set two bits, one for its first position and one for its
// last. No useful LLR contains another, so the k-th bits of the two kinds belong
// together. A word of each kind covers 64 positions, and they alternate:
//
//	firsts 0-63 | lasts 0-63 | firsts 64-127 | lasts 64-127 | ...
//
// To list an LLR is to keep its length, its number of occurrences and the place
// of another. Only long LLRs are listed.
package useful

import (
	"math/bits"
	"reflect"
	"sync"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

var repeatSize = int64(reflect.TypeFor[index.Repeat]().Size())

// A Set takes the useful LLRs of the forward strand in any order, from any
// number of goroutines.
type Set struct {
	// MinListed is the length from which an LLR must be given to List as well
	// as to a marker.
	MinListed int64

	positions int64
	marks     *mem.Array[uint64]
	locks     [maxRegions + 1]regionLock

	mu      sync.Mutex
	repeats *mem.Array[index.Repeat]
	listed  int64
}

// New returns an empty set for a text of n positions. Its owner must Free it.
func New(budget *mem.Budget, n int64, lean bool) (*Set, error) {
	s := &Set{MinListed: index.MinCopyLength, positions: n}
	if lean {
		s.MinListed = index.MinLongLength
	}
	var err error
	s.repeats, _ = mem.Make[index.Repeat](budget, 0) // An empty array always fits.
	if s.marks, err = mem.Make[uint64](budget, 2*(n/64+1)); err != nil {
		return nil, err
	}
	return s, nil
}

// Shelve frees the memory of an empty set, for a sorter that fills it only at the
// end. Until Unshelve has succeeded, it may only be freed.
func (s *Set) Shelve() { s.marks.Free() }

// Unshelve takes that memory again, unless the set has it.
func (s *Set) Unshelve() error { return s.marks.Resize(2 * (s.positions/64 + 1)) }

// List records the copies of useful LLRs, each once.
func (s *Set) List(repeats []index.Repeat) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if need := s.listed + int64(len(repeats)); need > int64(len(s.repeats.Data)) {
		if err := s.grow(need); err != nil {
			return err
		}
	}
	s.listed += int64(copy(s.repeats.Data[s.listed:], repeats))
	return nil
}

// grow makes room for at least need repeats. A list that may become long grows
// by whole huge pages, if the budget allows: small pages cost more to fault in
// than the repeats cost to find.
func (s *Set) grow(need int64) error {
	const hugePage = 2 << 20
	ample := need + need/16
	if 8*int64(len(s.marks.Data)) >= hugePage {
		ample = (ample*repeatSize/hugePage + 1) * hugePage / repeatSize
	}
	if s.repeats.Resize(ample) == nil {
		return nil
	}
	return s.repeats.Resize(need)
}

// Listed returns how many LLRs are listed.
func (s *Set) Listed() int64 { return s.listed }

// Unlist forgets all but the first n LLRs listed.
func (s *Set) Unlist(n int64) { s.listed = n }

// ListSize returns the bytes that the list takes.
func (s *Set) ListSize() int64 { return int64(len(s.repeats.Data)) * repeatSize }

// Reset empties the set.
func (s *Set) Reset() {
	clear(s.marks.Data)
	s.repeats.Free()
	s.listed = 0
}

// Finish puts the set in order. The result is valid until Free.
func (s *Set) Finish(threads int) index.Useful {
	repeats := s.repeats.Data[:s.listed]
	sortByStart(repeats, bits.Len64(uint64(len(s.marks.Data))*32), threads)
	return index.Useful{Marks: s.marks.Data, Repeats: repeats}
}

// Free gives the set's memory back.
func (s *Set) Free() {
	s.marks.Free()
	s.repeats.Free()
}
