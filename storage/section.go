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
	// Checked has bit b%32 of word b/32 set once block b has passed Check. A
	// cache clears it again, at any time, when it means to drop the block. A
	// guarded read that has seen the bit may still go on using the block.
	Checked []atomic.Uint32

	tag    string
	offset int64  // in the file
	cache  *cache // nil if all of Data is there
	sums   []byte // this section's part of the table
	table  *checksumTable
	path   string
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

// checkBlock compares a section's block with its entry in sums, which is the
// section's part of the table.
func checkBlock(tag string, number int64, block, sums []byte) error {
	if xxhash.Sum64(block) != le.Uint64(sums[number*sumSize:]) {
		return damaged("section %s fails its checksum in block %d", tag, number)
	}
	return nil
}

// Check compares a block, Data[block*BlockSize:] up to BlockSize bytes, with
// its checksum, and sets its bit in Checked if they agree. It hashes the block
// on every call, and first fetches it if it is neither mapped nor cached. Call
// it only under a [Guard].
func (s *Section) Check(block int) error {
	if block < 0 || block >= len(s.sums)/sumSize {
		return inFile(s.path, damaged("section %s has no block %d", s.tag, block))
	}
	start := int64(block) * BlockSize
	end := min(start+BlockSize, int64(len(s.Data)))
	return s.examine(start, end, func() error {
		if err := checkBlock(s.tag, int64(block), s.Data[start:end], s.sums); err != nil {
			// The fault may lie in the checksum and not in the block.
			return cmp.Or(s.table.check(), err)
		}
		set := func() { s.Checked[block/32].Or(1 << (block % 32)) }
		if s.cache == nil {
			set()
		} else {
			s.cache.whilePresent(extentOf(s.offset+start, s.offset+end), set)
		}
		return nil
	})
}

// examine runs a check of the bytes from start up to end, which count from the
// section's start and may be its padding. With a cache, it fetches them first,
// and does not take a replaced file for a damaged one.
func (s *Section) examine(start, end int64, check func() error) error {
	if s.cache == nil || start == end {
		return inFile(s.path, check())
	}
	chunks := extentOf(s.offset+start, s.offset+end)
	if err := s.cache.need(chunks, extentOf(s.offset, s.offset+int64(len(s.Data)))); err != nil {
		return inFile(s.path, err)
	}
	if damage := check(); damage != nil {
		return inFile(s.path, cmp.Or(s.cache.blame(chunks), damage))
	}
	return nil
}

// uncheck clears the bit of each block that has bytes between two offsets in the
// file.
func (s *Section) uncheck(start, end int64) {
	start, end = max(start-s.offset, 0), min(end-s.offset, int64(len(s.Data)))
	if start >= end {
		return
	}
	for block := start / BlockSize; block < blockCount(end); block++ {
		s.Checked[block/32].And(^(1 << (block % 32)))
	}
}
