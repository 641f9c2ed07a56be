package main

import (
	"fmt"
	"os"
	"strings"
)

// peakMemory returns the most memory that the process has held, in bytes. It
// prefers /proc, because Linux's getrusage also counts what the parent held.
func peakMemory() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var kib int64
	if _, err := fmt.Sscan(line, &kib); err != nil {
		return systemPeakMemory()
	}
	return kib << 10
}
