//go:build unix && !linux

package storage

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// discard gives back the memory of pages from reserve, by mapping new ones over
// them. If that fails, they only stay in memory.
func discard(pages []byte) {
	_, _ = unix.MmapPtr(-1, 0, unsafe.Pointer(&pages[0]), uintptr(len(pages)),
		unix.PROT_READ|unix.PROT_WRITE, unix.MAP_FIXED|unix.MAP_PRIVATE|unix.MAP_ANON)
}
