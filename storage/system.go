package storage

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
)

// system holds the steps of an atomic write, so that tests can fail each one.
type system struct {
	createUnnamed  func(folder string, mode fs.FileMode) (*os.File, error)
	createNamed    func(path string, mode fs.FileMode) (*os.File, error)
	chown          func(f *os.File, user, group int) error
	copyACL        func(f *os.File, from string) error
	write          func(f *os.File, p []byte, offset int64) (int, error)
	startWriteback func(f *os.File, offset, size int64)
	sync           func(f *os.File) error
	link           func(f *os.File, path string) error
	close          func(f *os.File) error
	rename         func(from, to string) error
	syncFolder     func(folder string) error
}

// portable is the system that needs only package os.
var portable = system{
	createUnnamed: func(string, fs.FileMode) (*os.File, error) { return nil, errors.ErrUnsupported },
	createNamed: func(path string, mode fs.FileMode) (*os.File, error) {
		return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	},
	chown:          (*os.File).Chown,
	copyACL:        func(*os.File, string) error { return nil },
	write:          (*os.File).WriteAt,
	startWriteback: func(*os.File, int64, int64) {},
	sync:           (*os.File).Sync,
	close:          (*os.File).Close,
	rename:         os.Rename,
	syncFolder:     syncFolder,
}

// syncFolder makes a rename durable, where the system has a way to.
func syncFolder(folder string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	f, err := os.Open(folder)
	if err == nil {
		defer f.Close()
		err = f.Sync()
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}
