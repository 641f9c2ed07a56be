//go:build linux || darwin

package storage

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// detachFile replaces a mapping with inaccessible memory in one step, and
// reports whether it could. That frees the file, and makes readers fault.
func detachFile(data []byte) bool {
	_, err := unix.MmapPtr(-1, 0, unsafe.Pointer(&data[0]), uintptr(len(data)),
		unix.PROT_NONE, unix.MAP_FIXED|unix.MAP_PRIVATE|unix.MAP_ANON)
	return err == nil
}
