//go:build unix

package output

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// duplicate returns a file that writes where a descriptor does, and moves its
// place as >&N would. Opening its name again would start a place of its own.
func duplicate(number int) (*os.File, error) {
	// Go opens everything close-on-exec, and nothing inherited can be so.
	flags, err := unix.FcntlInt(uintptr(number), unix.F_GETFD, 0)
	if err != nil || flags&unix.FD_CLOEXEC != 0 {
		return nil, errNotOpen
	}
	status, err := unix.FcntlInt(uintptr(number), unix.F_GETFL, 0)
	if err != nil || status&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errNotOpen
	}
	second, err := unix.Dup(number)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(second), "/dev/fd/"+strconv.Itoa(number)), nil
}
