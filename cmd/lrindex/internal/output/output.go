// Package output writes a command's results to standard output or to a file.
// A file appears whole or not at all, and never replaces an input or an index.
// A pipe, a device or a descriptor that the shell opened is written in place.
package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/lrindex/lrindex/storage"
)

// An Output is an open destination. Call Commit or Abort when done.
type Output struct {
	name   string // as the user knows it
	writer io.WriteSeeker

	// What writer writes to is one of these.
	replacement *storage.AtomicFile
	inPlace     *os.File
}

// Create opens path for writing; "" and "-" are standard output. It refuses a
// path that is one of inputs, where "-" is standard input.
func Create(path string, inputs []string) (*Output, error) {
	if path == "" || path == "-" {
		return &Output{name: "standard output", writer: os.Stdout, inPlace: os.Stdout}, nil
	}
	o := &Output{name: path}
	if err := o.open(path, inputs); err != nil {
		return nil, o.explain(err)
	}
	o.writer = o.inPlace
	if o.replacement != nil {
		o.writer = &sequential{file: o.replacement}
	}
	return o, nil
}

func (o *Output) open(path string, inputs []string) error {
	number, own, isDescriptor := storage.Descriptor(path)
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && isDescriptor:
		err = errNotOpen
	case errors.Is(err, fs.ErrNotExist):
		o.replacement, err = storage.CreateAtomic(path)
	case err != nil:
	case old.IsDir():
		err = errors.New("it is a folder")
	case old.Mode().IsRegular() && isAnyOf(old, inputs):
		err = errors.New("it is an input of this command")
	case old.Mode().IsRegular() && isIndex(path):
		err = errors.New("it is an index")
	case isDescriptor && own:
		o.inPlace, err = duplicate(number)
	case isOpenAs(old, os.Stdout):
		o.inPlace = os.Stdout
	case isOpenAs(old, os.Stderr):
		o.inPlace = os.Stderr
	case !old.Mode().IsRegular(): // a device or a named pipe
		o.inPlace, err = os.OpenFile(path, os.O_WRONLY, 0)
	case isDescriptor: // of another process, whose place in the file cannot be shared
		o.inPlace, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	default:
		o.replacement, err = storage.CreateAtomic(path)
	}
	return err
}

var errNotOpen = errors.New("that descriptor is not open for writing")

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

// Temporary reports whether o has a file that Abort would remove.
func (o *Output) Temporary() bool { return o.replacement != nil }

// Write implements io.Writer.
func (o *Output) Write(p []byte) (int, error) {
	n, err := o.writer.Write(p)
	return n, o.explain(err)
}

// Seek implements io.Seeker. It fails on a pipe.
func (o *Output) Seek(offset int64, whence int) (int64, error) {
	n, err := o.writer.Seek(offset, whence)
	return n, o.explain(err)
}

// Commit closes the output and puts the file in place.
func (o *Output) Commit() error {
	switch {
	case o.Temporary():
		return o.explain(o.replacement.Commit(context.Background()))
	case o.inPlace == os.Stderr: // which later messages need
		return nil
	}
	return o.explain(o.inPlace.Close())
}

// Abort leaves the target as it was. It may be called during a Write or Commit.
func (o *Output) Abort() {
	if o.Temporary() {
		o.replacement.Abort()
	}
}

// explain names the output in err, as the user knows it.
func (o *Output) explain(err error) error {
	switch e := err.(type) {
	case *fs.PathError:
		err = e.Err
	case nil:
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", o.name, err)
}

// sequential keeps a place in a file that starts empty.
type sequential struct {
	file     io.WriterAt
	at, size int64
}

func (s *sequential) Write(p []byte) (int, error) {
	n, err := s.file.WriteAt(p, s.at)
	s.at += int64(n)
	s.size = max(s.size, s.at)
	return n, err
}

func (s *sequential) Seek(offset int64, whence int) (int64, error) {
	s.at = offset + [...]int64{io.SeekStart: 0, io.SeekCurrent: s.at, io.SeekEnd: s.size}[whence]
	return s.at, nil
}
