package mem

import (
	"math"
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus is MEMORYSTATUSEX.
type memoryStatus struct {
	length, _   uint32
	_, physical uint64 // each pair is the total and what is available
	_, commit   uint64
	_, virtual  uint64
	_           uint64
}

// Available returns the bytes that the process can take without swapping, or
// math.MaxInt64 if the system does not say.
func Available() int64 {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return math.MaxInt64
	}
	return int64(min(status.physical, status.commit, status.virtual))
}
