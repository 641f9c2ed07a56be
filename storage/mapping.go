package storage

import (
	"fmt"
	"math"
	"math/bits"
	"os"
	"runtime"
	"sync"
	"weak"

	"github.com/edsrzf/mmap-go"
)

// mapping is a file's range of addresses.
//
// Queries take no lock, so Close cannot know whether one is still reading, and
// an unmapped range could be given to something else under it. Close therefore
// only detaches the file, and leaves the range reserved. It is unmapped when
// the garbage collector finds that no Guard holds the contents.
type mapping struct {
	data mmap.MMap
	user weak.Pointer[contents]
}

// A program that closes files faster than it collects garbage has a collection
// forced on it at these limits: 256 MiB on 32-bit systems, 1 TiB on 64-bit.
const (
	maxRetired      = 1024
	maxRetiredBytes = 1 << (16 + bits.UintSize*3/8)
)

// retired holds the mappings that are closed and not yet unmapped. Its lock
// also covers the data of every mapping after Open.
var retired = struct {
	sync.Mutex
	mappings map[*mapping]struct{}
	bytes    int64
}{mappings: map[*mapping]struct{}{}}

// These are variables so that tests can run the portable ways everywhere.
var (
	detach    = detachFile
	mapRegion = mmap.MapRegion
)

// mapFile maps a file for as long as user is reachable.
func mapFile(file *os.File, size int64, user *contents) (*mapping, error) {
	return newMapping(size, user, func(size int) ([]byte, error) { return mapRegion(file, size, mmap.RDONLY, 0, 0) })
}

// newMapping keeps the addresses that create gives for as long as user is
// reachable.
func newMapping(size int64, user *contents, create func(size int) ([]byte, error)) (*mapping, error) {
	if size > math.MaxInt {
		return nil, fmt.Errorf("at %d bytes, the index is too large for a 32-bit address space; use a 64-bit lrindex", size)
	}
	data, err := create(int(size))
	if err != nil {
		reclaim()
		data, err = create(int(size))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot find room for %d bytes in a %d-bit address space, which ulimit -v may restrict: %w",
			size, bits.UintSize, err)
	}
	m := &mapping{data: data, user: weak.Make(user)}
	runtime.AddCleanup(user, (*mapping).unmap, m)
	return m, nil
}

// attach gives m to the File that was opened on it, or unmaps it if that failed.
func (m *mapping) attach(f *File, err error) (*File, error) {
	if err != nil {
		m.unmap()
		return nil, err
	}
	f.mapping = m
	return f, nil
}

// retire releases the file of a mapping whose File is closed. Where the file
// cannot be detached, it takes a collection to do that.
func (m *mapping) retire() {
	retired.Lock()
	settled := m.data == nil
	if !settled {
		retired.mappings[m] = struct{}{}
		retired.bytes += int64(len(m.data))
		settled = detach(m.data) && len(retired.mappings) < maxRetired && retired.bytes < maxRetiredBytes
	}
	retired.Unlock()
	if !settled {
		reclaim()
	}
}

// reclaim unmaps every retired mapping that no query holds, without waiting for
// its cleanup to be run.
func reclaim() {
	runtime.GC()
	retired.Lock()
	defer retired.Unlock()
	for m := range retired.mappings {
		if m.user.Value() == nil {
			m.unmapLocked()
		}
	}
}

// unmap gives the addresses back. Calling it again does nothing.
func (m *mapping) unmap() {
	retired.Lock()
	defer retired.Unlock()
	m.unmapLocked()
}

func (m *mapping) unmapLocked() {
	if _, ok := retired.mappings[m]; ok {
		delete(retired.mappings, m)
		retired.bytes -= int64(len(m.data))
	}
	if m.data != nil {
		_ = m.data.Unmap() // fails only on a range that is not mapped
	}
}
