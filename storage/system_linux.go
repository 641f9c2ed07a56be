package storage

import (
	"errors"
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// host is the portable system with what Linux adds.
var host = func() system {
	s := portable
	s.createUnnamed, s.link = createUnnamed, link
	s.copyACL, s.startWriteback = copyACL, startWriteback
	return s
}()

// withDescriptor calls use with f's descriptor, which a Close on another
// goroutine cannot give to some other file meanwhile.
func withDescriptor(f *os.File, use func(fd int) error) error {
	conn, err := f.SyscallConn()
	if err != nil {
		return err
	}
	if closed := conn.Control(func(fd uintptr) { err = use(int(fd)) }); closed != nil {
		return closed
	}
	return err
}

func createUnnamed(folder string, mode fs.FileMode) (*os.File, error) {
	f, err := os.OpenFile(folder, os.O_WRONLY|unix.O_TMPFILE, mode)
	if err != nil {
		return nil, err
	}
	// Without /proc the file could never be given a name.
	if err := withDescriptor(f, func(fd int) error { return unix.Access(procPath(fd), unix.F_OK) }); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func link(f *os.File, path string) error {
	return withDescriptor(f, func(fd int) error {
		return unix.Linkat(unix.AT_FDCWD, procPath(fd), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
	})
}

func procPath(fd int) string { return "/proc/self/fd/" + strconv.Itoa(fd) }

const aclAttribute = "system.posix_acl_access"

// copyACL gives f the access control list of the file named from. If that has
// none, f loses any that it inherited from its folder.
func copyACL(f *os.File, from string) error {
	const maxAttributeSize = 64 << 10
	acl := make([]byte, maxAttributeSize)
	size, err := unix.Getxattr(from, aclAttribute, acl)
	if err == nil {
		return withDescriptor(f, func(fd int) error { return unix.Fsetxattr(fd, aclAttribute, acl[:size], 0) })
	}
	if err == unix.ENODATA {
		err = withDescriptor(f, func(fd int) error { return unix.Fremovexattr(fd, aclAttribute) })
	}
	if err == unix.ENODATA || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// startWriteback starts writing a range to the disk. It leaves any failure for
// the sync to report.
func startWriteback(f *os.File, offset, size int64) {
	_ = withDescriptor(f, func(fd int) error { return unix.SyncFileRange(fd, offset, size, unix.SYNC_FILE_RANGE_WRITE) })
}
