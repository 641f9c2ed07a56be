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
	s.hasHugePages, s.cacheHugePage = hasHugePages, cacheHugePage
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
	f, err := os.OpenFile(folder, os.O_RDWR|unix.O_TMPFILE, mode)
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

// hasHugePages reports whether f's file system can cache in huge pages. On these
// a hole is also cheap to read, which over a network it may not be.
func hasHugePages(f *os.File) bool {
	var stat unix.Statfs_t
	err := withDescriptor(f, func(fd int) error { return unix.Fstatfs(fd, &stat) })
	return err == nil && (stat.Type == unix.EXT4_SUPER_MAGIC || stat.Type == unix.XFS_SUPER_MAGIC)
}

// cacheHugePage has the kernel read the huge page at offset. It maps only the
// first small page of it, so that the rest does not count as the process's
// memory. If any of this fails, the file has small pages there.
func cacheHugePage(f *os.File, offset int64) {
	_ = withDescriptor(f, func(fd int) error {
		page, err := unix.Mmap(fd, offset, os.Getpagesize(), unix.PROT_READ, unix.MAP_SHARED)
		if err != nil {
			return err
		}
		defer unix.Munmap(page)
		// MADV_RANDOM keeps it from reading the next huge page too.
		for _, advice := range [...]int{unix.MADV_HUGEPAGE, unix.MADV_RANDOM, unix.MADV_POPULATE_READ} {
			if err := unix.Madvise(page, advice); err != nil {
				return err
			}
		}
		return nil
	})
}
