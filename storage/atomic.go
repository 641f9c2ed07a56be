package storage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// system holds the steps of an atomic write, so that tests can fail each one.
type system struct {
	createUnnamed  func(folder string) (*os.File, error)
	createNamed    func(path string) (*os.File, error)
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
	createUnnamed: func(string) (*os.File, error) { return nil, errors.ErrUnsupported },
	createNamed: func(path string) (*os.File, error) {
		return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	},
	write:          (*os.File).WriteAt,
	startWriteback: func(*os.File, int64, int64) {},
	sync:           (*os.File).Sync,
	close:          (*os.File).Close,
	rename:         os.Rename,
	syncFolder:     syncFolder,
}

// atomicFile is a sink that becomes its target only when complete. Where the
// system allows, it has no name until then, so that not even a killed process
// leaves it behind.
type atomicFile struct {
	system
	file   *os.File
	path   string // the target, as the caller named it
	target string // the same, with links followed
	temp   string // the file's name until it is renamed, if it has one
}

func createAtomic(path string, sys system) (*atomicFile, error) {
	a := &atomicFile{system: sys, path: path}
	var err error
	if a.target, err = resolveTarget(path); err != nil {
		return nil, a.failure(err)
	}
	if a.file, err = a.createUnnamed(filepath.Dir(a.target)); err != nil {
		a.temp = a.tempName()
		a.file, err = a.createNamed(a.temp)
	}
	if err != nil {
		return nil, a.failure(err)
	}
	return a, nil
}

// resolveTarget returns the absolute name of the file that writing to path
// would write, which need not exist, if it may be replaced.
func resolveTarget(path string) (string, error) {
	if path == "" {
		return "", errors.New("the file name is empty")
	}
	if err := checkReplaceable(path); err != nil {
		return "", err
	}
	// filepath.EvalSymlinks alone fails on a link to a file yet to be made.
	const maxLinks = 255
	for range maxLinks {
		folder, name := filepath.Split(path)
		link, err := os.Readlink(path)
		switch {
		case err != nil:
			return joinResolved(folder, name)
		case filepath.IsAbs(link):
			path = link
		default:
			path = folder + link // not Join, which would cancel ".." against a link
		}
	}
	return "", syscall.ELOOP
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

// checkReplaceable refuses a path that holds anything but a writable regular
// file. A rename would not ask.
func checkReplaceable(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("it is %s, and an index must be a regular file", irregular(info.Mode()))
	case info.Mode()&0o222 == 0:
		return fmt.Errorf("the file is read-only: %w", fs.ErrPermission)
	}
	return nil
}

func (a *atomicFile) tempName() string {
	return filepath.Join(filepath.Dir(a.target), fmt.Sprintf(".lrindex-%016x.tmp", rand.Uint64()))
}

// failure reports an error against the target, not the temporary file.
func (a *atomicFile) failure(err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return &fs.PathError{Op: "write", Path: a.path, Err: err}
}

// WriteAt sends each piece to the disk at once, so that the final sync has
// little left to wait for.
func (a *atomicFile) WriteAt(p []byte, offset int64) (int, error) {
	n, err := a.write(a.file, p, offset)
	a.startWriteback(a.file, offset, int64(n))
	return n, a.failure(err)
}

func (a *atomicFile) commit(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := a.sync(a.file); err != nil {
		return a.failure(err)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := a.moveIntoPlace(); err != nil {
		return a.failure(err)
	}
	if err := a.syncFolder(filepath.Dir(a.target)); err != nil {
		return fmt.Errorf("%s is written, but may not survive a power cut: %w", a.path, err)
	}
	return nil
}

func (a *atomicFile) moveIntoPlace() error {
	if a.temp == "" {
		// A link cannot replace a file, so it takes a name and a rename.
		temp := a.tempName()
		if err := a.link(a.file, temp); err != nil {
			return err
		}
		a.temp = temp
	}
	if err := a.close(a.file); err != nil {
		return err
	}
	if err := a.rename(a.temp, a.target); err != nil {
		return err
	}
	a.temp = ""
	return nil
}

func (a *atomicFile) discard() {
	a.file.Close()
	if a.temp != "" {
		os.Remove(a.temp)
	}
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
