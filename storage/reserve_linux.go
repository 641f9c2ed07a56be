package storage

import "golang.org/x/sys/unix"

// reserve returns addresses whose pages take memory only once they are written.
func reserve(size int) ([]byte, error) {
	data, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err == nil {
		// A huge page would take 2 MiB for each chunk. A kernel that refuses has none.
		_ = unix.Madvise(data, unix.MADV_NOHUGEPAGE)
	}
	return data, err
}

// discard gives back the memory of pages from reserve, which stay usable.
func discard(pages []byte) {
	_ = unix.Madvise(pages, unix.MADV_DONTNEED) // If this fails, they only stay in memory.
}
