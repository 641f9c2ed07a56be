package mem

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

var system = pager{allocate: mapAligned, release: unmap, remap: remapAligned}

// mapAligned returns a mapping that starts on a huge page. It ends at size, so
// its tail has small pages and no more is resident than was asked for.
func mapAligned(size int) ([]byte, error) {
	length := uintptr(wholePages(size))
	base, err := unix.MmapPtr(-1, 0, nil, length+hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, err
	}
	skip := -uintptr(base) % hugePage
	all := unsafe.Slice((*byte)(base), length+hugePage)
	unmap(all[:skip])
	unmap(all[skip+length:])
	pages := all[skip:][:size:size]
	// Huge pages spare most TLB misses; without them the build is only slower.
	_ = unix.Madvise(pages, unix.MADV_HUGEPAGE)
	return pages, nil
}

func unmap(pages []byte) {
	if len(pages) > 0 {
		_ = unix.MunmapPtr(address(pages), uintptr(len(pages))) // It fails only on a wrong address.
	}
}

// remapAligned chooses the place itself if pages must move: the kernel may pick
// one off a huge page's boundary, which would split every huge page.
func remapAligned(pages []byte, size int) ([]byte, error) {
	// Shrinking by mremap destroys a neighbouring mapping under 32-bit qemu 7.
	if mapped := unsafe.Slice(&pages[0], wholePages(len(pages))); size <= len(mapped) {
		unmap(mapped[wholePages(size):])
		return mapped[:size:size], nil
	}
	at, err := unix.MremapPtr(address(pages), uintptr(len(pages)), nil, uintptr(size), 0)
	if err == nil {
		return unsafe.Slice((*byte)(at), size), nil
	}
	place, err := mapAligned(size)
	if err != nil {
		// A resource limit may have no room for both places. It counts only the
		// growth if the kernel chooses.
		if at, err = unix.MremapPtr(address(pages), uintptr(len(pages)), nil, uintptr(size), unix.MREMAP_MAYMOVE); err != nil {
			return nil, err
		}
		return unsafe.Slice((*byte)(at), size), nil
	}
	_, err = unix.MremapPtr(address(pages), uintptr(len(pages)), address(place), uintptr(size), unix.MREMAP_MAYMOVE|unix.MREMAP_FIXED)
	if err != nil {
		// The kernel may have unmapped place already, and given it to another
		// thread. Untouched, it costs nothing to leave.
		return nil, err
	}
	return place, nil
}

func address(pages []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(pages)) }
