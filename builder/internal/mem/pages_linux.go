package mem

import "golang.org/x/sys/unix"

// minMapped is the size from which an array has a mapping of its own.
const minMapped = 256 << 10

// resize returns size bytes that begin with old, and gives old back.
func resize(old []byte, size int) (pages []byte, err error) {
	wasMapped := len(old) >= minMapped
	switch {
	case size < minMapped:
		pages = resizeOnHeap(old, size)
		if wasMapped {
			err = unix.Munmap(old)
		}
		return pages, err
	case wasMapped:
		// The rest of the last page survives, and must be zero if it returns.
		if page := unix.Getpagesize(); size < len(old) {
			clear(old[size:min(len(old), (size+page-1)/page*page)])
		}
		return unix.Mremap(old, size, unix.MREMAP_MAYMOVE)
	}
	pages, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, err
	}
	// Huge pages spare most TLB misses; without them the build is only slower.
	_ = unix.Madvise(pages, unix.MADV_HUGEPAGE)
	copy(pages, old)
	return pages, nil
}
