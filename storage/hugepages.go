package storage

import "sync"

// hugePage is the size of one on most machines, and the unit in which a file is
// sent to the disk while it is written.
const hugePage = 2 << 20

// hugePages has an index cached in huge pages as it is written, so that readers
// map it with a five-hundredth of the faults and TLB entries.
//
// Linux sizes a cached page by the write that first touches it, and sections are
// neither aligned to huge pages nor made in pieces so large. So each huge page is
// read into the cache while it is still a hole, and the writes then fill it.
type hugePages struct {
	mu     sync.Mutex // a write waits here until its pages are cached
	size   int64      // that the file has been given
	cached int64      // the huge pages before it are done
}

// expect says that the file will have at least size bytes. Sizes must ascend,
// and no write may have gone past one.
func (a *AtomicFile) expect(size int64) {
	h := &a.hugePages
	h.mu.Lock()
	defer h.mu.Unlock()
	if size >= h.cached+hugePage && a.sys.hasHugePages(a.file) && a.file.Truncate(size) == nil {
		h.size = size
	}
}

// cacheUpTo caches the huge pages that start before end and lie wholly in the
// size expected.
func (a *AtomicFile) cacheUpTo(end int64) {
	h := &a.hugePages
	h.mu.Lock()
	defer h.mu.Unlock()
	for ; h.cached < end && h.cached+hugePage <= h.size; h.cached += hugePage {
		a.sys.cacheHugePage(a.file, h.cached)
	}
}
