package storage

import (
	"cmp"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
)

// Section is one section of an open [File]. Its fields are exported so that
// the test of a block's bit can be inlined into a query; callers change none.
type Section struct {
	// Data is the section's bytes. Read them only under a [Guard].
	Data []byte
	// Checked has bit b%32 of word b/32 set once block b has passed Check.
	Checked []atomic.Uint32

	tag   string
	sums  []byte // this section's part of the table
	table *checksumTable
	path  string
}

// checksumTable is the checksums of all blocks, and their own.
type checksumTable struct {
	data []byte
	sum  uint64
}

func (t *checksumTable) check() error {
	if xxhash.Sum64(t.data) != t.sum {
		return damaged("the checksum table fails its checksum")
	}
	return nil
}

// Check compares a block, Data[block*BlockSize:] up to BlockSize bytes, with
// its checksum, and sets its bit in Checked if they agree. It hashes the block
// on every call. Call it only under a [Guard].
func (s *Section) Check(block int) error {
	if block < 0 || block >= len(s.sums)/sumSize {
		return inFile(s.path, damaged("section %s has no block %d", s.tag, block))
	}
	data := s.Data[block*BlockSize:]
	data = data[:min(len(data), BlockSize)]
	if le.Uint64(s.sums[block*sumSize:]) != xxhash.Sum64(data) {
		// The fault may lie in the checksum and not in the block.
		return inFile(s.path, cmp.Or(s.table.check(), damaged("section %s fails its checksum in block %d", s.tag, block)))
	}
	s.Checked[block/32].Or(1 << (block % 32))
	return nil
}
