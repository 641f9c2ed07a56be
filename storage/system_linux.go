package storage

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// host is the portable system with what Linux adds.
var host = func() system {
	s := portable
	s.createUnnamed, s.link = createUnnamed, link
	s.startWriteback = startWriteback
	return s
}()

func createUnnamed(folder string) (*os.File, error) {
	f, err := os.OpenFile(folder, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil, err
	}
	// Without /proc the file could never be given a name.
	if _, err := os.Stat(procPath(f)); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func link(f *os.File, path string) error {
	return unix.Linkat(unix.AT_FDCWD, procPath(f), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
}

func procPath(f *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(f.Fd())) }

// startWriteback starts writing the whole pages of a range to the disk. A page
// shared with a neighbouring range is left for the sync, which also reports any
// failure.
func startWriteback(f *os.File, offset, size int64) {
	mask := int64(os.Getpagesize() - 1)
	if start, end := (offset+mask)&^mask, (offset+size)&^mask; start < end {
		_ = unix.SyncFileRange(int(f.Fd()), start, end-start, unix.SYNC_FILE_RANGE_WRITE)
	}
}
