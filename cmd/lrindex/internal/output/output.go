// Package output writes a command's results to standard output or to a file.
// A file appears whole or not at all, and never replaces an input or an index.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/lrindex/lrindex/storage"
)

// An Output is an open destination. Call Commit or Abort when done.
type Output struct {
	file   *os.File
	name   string // as the user knows it
	target string // what file is renamed to; empty if it is written in place
}

// Create opens path for writing; "" and "-" are standard output. It refuses a
// path that is one of inputs, where "-" is standard input.
func Create(path string, inputs []string) (*Output, error) {
	stdout := &Output{file: os.Stdout, name: "standard output"}
	if path == "" || path == "-" {
		return stdout, nil
	}
	o := &Output{name: path}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = o.createBeside(path, nil)
	case err != nil:
	case old.IsDir():
		err = errors.New("it is a folder")
	case old.Mode().IsRegular() && isAnyOf(old, inputs):
		err = errors.New("it is an input of this command")
	case isOpenAs(old, os.Stdout):
		return stdout, nil
	case old.Mode().IsRegular() && isIndex(path):
		err = errors.New("it is an index")
	case old.Mode().IsRegular():
		err = o.createBeside(path, old)
	default: // a device or a named pipe
		o.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	}
	if err != nil {
		return nil, o.explain(err)
	}
	return o, nil
}

func isIndex(path string) bool {
	is, err := storage.IsIndex(path)
	return is && err == nil
}

func isAnyOf(file fs.FileInfo, paths []string) bool {
	for _, path := range paths {
		if path == "-" && isOpenAs(file, os.Stdin) {
			return true
		}
		if other, err := os.Stat(path); err == nil && os.SameFile(file, other) {
			return true
		}
	}
	return false
}

func isOpenAs(file fs.FileInfo, open *os.File) bool {
	other, err := open.Stat()
	return err == nil && os.SameFile(file, other)
}

// createBeside opens a temporary file in the folder of path, or of the file
// that path links to. If there is an old file, the new one takes its mode.
func (o *Output) createBeside(path string, old fs.FileInfo) (err error) {
	mode := fs.FileMode(0o666)
	if old != nil {
		if mode = old.Mode().Perm(); mode&0o200 == 0 {
			return errors.New("it is read-only")
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	o.target = path
	folder, _ := filepath.Split(path)
	temporary := fmt.Sprintf("%s.lrindex-%016x.tmp", folder, rand.Uint64())
	o.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil && old != nil {
		o.file.Chmod(mode) // undoes the umask, where the file system has modes
	}
	return err
}

// Temporary reports whether o has a file that Abort would remove.
func (o *Output) Temporary() bool { return o.target != "" }

// Write implements io.Writer.
func (o *Output) Write(p []byte) (int, error) {
	n, err := o.file.Write(p)
	return n, o.explain(err)
}

// Seek implements io.Seeker. It fails on a pipe.
func (o *Output) Seek(offset int64, whence int) (int64, error) {
	n, err := o.file.Seek(offset, whence)
	return n, o.explain(err)
}

// Commit closes the output and puts the file in place.
func (o *Output) Commit() error {
	err := o.file.Close()
	if err == nil && o.Temporary() {
		err = os.Rename(o.file.Name(), o.target)
	}
	if err != nil {
		o.Abort()
	}
	return o.explain(err)
}

// Abort leaves the target as it was. It may be called during a Write.
func (o *Output) Abort() {
	if o.Temporary() {
		o.file.Close()
		os.Remove(o.file.Name())
	}
}

// explain names the output in err, in place of the temporary file.
func (o *Output) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", o.name, err)
}
