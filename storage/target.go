package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// resolveTarget returns the absolute name of the file that writing to path
// would write, if it may be replaced, and that file's details if it exists.
func resolveTarget(path string) (target string, old fs.FileInfo, err error) {
	if path == "" {
		return "", nil, errors.New("the file name is empty")
	}
	if old, err = checkReplaceable(path); err != nil {
		return "", nil, err
	}
	names, err := followLinks(path)
	if err != nil {
		return "", nil, err
	}
	target = names[len(names)-1]
	if _, _, ok := Descriptor(path); ok && !descriptorIsReplaceable(target, old) {
		return "", nil, errors.New("it stands for a file that is already open, and replacing that would lose what it holds; give a file's own name")
	}
	return target, old, nil
}

// checkReplaceable refuses a path that holds anything but a writable regular
// file. A rename would not ask.
func checkReplaceable(path string) (old fs.FileInfo, err error) {
	old, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !old.Mode().IsRegular():
		return nil, fmt.Errorf("it is %s, and not a regular file", irregular(old.Mode()))
	case old.Mode()&0o200 == 0:
		return nil, fmt.Errorf("it is read-only: %w", fs.ErrPermission)
	}
	return old, nil
}

// descriptorIsReplaceable reports whether target is the name of old, an open
// file, and that is empty or an index. Anything else may be a log.
func descriptorIsReplaceable(target string, old fs.FileInfo) bool {
	named, err := os.Lstat(target)
	if err != nil || !os.SameFile(named, old) {
		return false
	}
	isIndex, _ := IsIndex(target)
	return isIndex || old.Size() == 0
}

// Descriptor reports whether path leads to the name of a file descriptor, as
// /dev/stderr, /dev/fd/3 and /proc/1/fd/1 do. If so, it gives the descriptor's
// number, and whether it is this process's own.
func Descriptor(path string) (number int, own, ok bool) {
	names, _ := followLinks(path)
	for _, name := range names {
		folder, base := filepath.Split(name)
		inProc := strings.HasPrefix(folder, "/proc/") && strings.HasSuffix(folder, "/fd/")
		if number, err := strconv.Atoi(base); err == nil && (inProc || folder == "/dev/fd/") {
			self, _ := os.Readlink("/proc/self")
			return number, !inProc || strings.HasPrefix(folder, "/proc/"+self+"/"), true
		}
	}
	return 0, false, false
}

// followLinks returns the absolute names of path and of each link's target in
// turn, with no link among their folders. The last one need not exist, which is
// where filepath.EvalSymlinks would fail.
func followLinks(path string) (names []string, err error) {
	const maxLinks = 255
	for range maxLinks {
		folder, base := filepath.Split(path)
		name, err := joinResolved(folder, base)
		if err != nil {
			return names, err
		}
		names = append(names, name)
		link, err := os.Readlink(path)
		switch {
		case err != nil:
			return names, nil
		case filepath.IsAbs(link):
			path = link
		default:
			path = folder + link // not Join, which would cancel ".." against a link
		}
	}
	return names, syscall.ELOOP
}

func joinResolved(folder, name string) (string, error) {
	if !filepath.IsAbs(folder) && runtime.GOOS != "windows" {
		current, err := os.Getwd()
		if err != nil {
			return "", err
		}
		folder = current + "/" + folder
	}
	folder, err := filepath.EvalSymlinks(folder + ".")
	if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(folder, name))
}
