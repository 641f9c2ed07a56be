package storage

import "golang.org/x/sys/unix"

// reserve returns addresses whose pages take memory only once they are written.
func reserve(size int) ([]byte, error) {
	const readWrite, lazy = unix.PROT_READ | unix.PROT_WRITE, unix.MAP_ANON | unix.MAP_NORESERVE
	data, err := unix.Mmap(-1, 0, size, readWrite, lazy|unix.MAP_PRIVATE)
	if err != nil {
		// ulimit -d counts private addresses, used or not. Shared ones are slower.
		data, err = unix.Mmap(-1, 0, size, readWrite, lazy|unix.MAP_SHARED)
	}
	if err == nil {
		// A huge page would take 2 MiB for each chunk. A kernel that refuses has none.
		_ = unix.Madvise(data, unix.MADV_NOHUGEPAGE)
	}
	return data, err
}

// discard gives back the memory of pages from reserve, which stay usable. If it
// fails, they only stay in memory.
func discard(pages []byte) {
	_ = unix.Madvise(pages, unix.MADV_REMOVE)   // for shared pages
	_ = unix.Madvise(pages, unix.MADV_DONTNEED) // for private ones
}
