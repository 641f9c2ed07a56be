//go:build unix

package measure

import (
	"os"
	"runtime"
	"syscall"
)

// peak returns the maximum resident set size of a process that has ended.
func peak(state *os.ProcessState) int64 {
	size := int64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return size
	}
	return size << 10
}
