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

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/storage"
)

// An Output is an open destination. Call Commit or Abort when done.
type Output struct {
	name   string // as the user knows it
	writer io.WriteSeeker

	// What writer writes to is one of these.
	replacement *storage.AtomicFile // a temporary file, which Abort removes
	inPlace     *os.File
}

// Write sends what fill writes to path, or to standard output if path is empty.
// A file is replaced only if fill succeeds, and never if it is an index or one of
// inputs.
func Write(path string, inputs []string, fill func(*Output) error) error {
	if asksForCompression(path) {
		return message.Usagef("-o does not compress; leave it out, and pipe the output through a tool such as bgzip")
	}
	out, err := Create(path, inputs)
	if err != nil {
		return err
	}
	if out.replacement != nil {
		defer OnInterrupt(out.Abort)()
	}
	if err := fill(out); err != nil {
		out.Abort()
		return err
	}
	return out.Commit()
}

// Print writes text as the whole of standard output.
func Print(text string) error {
	return Write("", nil, func(out *Output) error {
		_, err := io.WriteString(out, text)
		return err
	})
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
	_, isInput := Among(path, inputs)
	isIndex, _ := storage.IsIndex(path) // A file may be writable and yet not readable.
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && isDescriptor:
		err = errNotOpen
	case errors.Is(err, fs.ErrNotExist):
		o.replacement, err = storage.CreateAtomic(path)
	case err != nil:
	case old.IsDir():
		err = errors.New("it is a folder")
	case isInput:
		err = errors.New("it is an input of this command")
	case isIndex:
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

// Among reports whether path is a regular file that is one of inputs, and gives
// that input's name. The input "-" is standard input.
func Among(path string, inputs []string) (name string, found bool) {
	file, err := os.Stat(path)
	if err != nil || !file.Mode().IsRegular() {
		return "", false // There is nothing to lose, or else writing will say what is wrong.
	}
	for _, input := range inputs {
		if input == "-" && isOpenAs(file, os.Stdin) {
			return "stdin", true
		}
		if other, err := os.Stat(input); err == nil && os.SameFile(file, other) {
			return input, true
		}
	}
	return "", false
}

func isOpenAs(file fs.FileInfo, open *os.File) bool {
	other, err := open.Stat()
	return err == nil && os.SameFile(file, other)
}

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

// CheckRewrite fails for a file that can only be written in sequence, though Seek
// succeeds. A format that seeks calls it before it writes.
func (o *Output) CheckRewrite() error {
	if o.replacement == nil {
		return nil
	}
	return o.explain(o.replacement.CheckRewrite())
}

// Commit closes the output and puts the file in place.
func (o *Output) Commit() error {
	switch {
	case o.replacement != nil:
		return o.explain(o.replacement.Commit(context.Background()))
	case o.inPlace == os.Stderr: // which later messages need
		return nil
	}
	return o.explain(o.inPlace.Close())
}

// Abort leaves the target as it was. It may be called during a Write or Commit.
func (o *Output) Abort() {
	if o.replacement != nil {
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
