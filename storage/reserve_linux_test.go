package storage

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestReserveUnderADataLimit(t *testing.T) {
	const size = 1 << 30
	var old unix.Rlimit
	must(t, unix.Getrlimit(unix.RLIMIT_DATA, &old))
	must(t, unix.Setrlimit(unix.RLIMIT_DATA, &unix.Rlimit{Cur: min(size, old.Cur), Max: old.Max}))
	data, err := reserve(size)
	must(t, unix.Setrlimit(unix.RLIMIT_DATA, &old))
	must(t, err)
	defer unix.Munmap(data)
	data[0] = 1
	if discard(data[:chunkSize]); data[0] != 0 {
		t.Error("the page was not given back")
	}
}
