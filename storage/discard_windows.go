package storage

import (
	"reflect"

	"golang.org/x/sys/windows"
)

// discard gives back the memory of pages from reserve, which stay usable.
// MEM_RESET lets Windows drop their contents, and unlocking pages that are not
// locked takes them out of the working set. If either fails, they only stay.
func discard(pages []byte) {
	address, size := reflect.ValueOf(pages).Pointer(), uintptr(len(pages))
	_, _ = windows.VirtualAlloc(address, size, windows.MEM_RESET, windows.PAGE_READWRITE)
	_ = windows.VirtualUnlock(address, size)
}
