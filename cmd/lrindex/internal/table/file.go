// Package table reads delimited text: what files of patterns and files of regions
// have in common. It opens a file, whatever its compression and encoding, cuts it
// into lines and those into cells, finds the columns that a user chose, and words
// errors and warnings. What the cells mean is left to its callers.
package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"strconv"

	"github.com/lrindex/lrindex/builder/input"
)

// BufferSize is the length from which a line goes to Options.Long.
const BufferSize = 256 << 10

// Options say how to open a file.
type Options struct {
	Expected string                 // what the file must hold, as in "regions must be BED"
	Admit    func(head []byte) bool // takes a file that input.Identify would refuse; may be nil
	Warn     func(message string)   // may be nil

	// Long returns what to keep of a line that overflows the buffer and so
	// comes in parts. It must take them all, unless it fails.
	Long func(parts iter.Seq[[]byte]) ([]byte, error)
}

// A File yields lines of UTF-8 in constant memory. Its errors and warnings begin
// with its name.
type File struct {
	Name string
	Line int64 // the number of the last line
	Long bool  // whether the last line is from Options.Long

	options Options
	content *input.Reader
	text    io.Reader
	store   []byte
	unread  []byte // the end of store
	err     error  // It follows the unread bytes.
	warned  map[string]bool
}

// Open waits for the first bytes of r, to refuse what is not text.
func Open(r io.Reader, name string, o Options) (*File, error) {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, fmt.Errorf("%s: %s, and this is a folder", name, o.Expected)
		}
	}
	f := &File{Name: name, options: o, content: input.NewReader(r, 1), warned: map[string]bool{}}
	src := bufio.NewReader(f.content)
	if _, err := src.Peek(1); err != nil && err != io.EOF {
		return nil, f.named(err)
	}
	head, _ := src.Peek(src.Buffered())
	if what := input.Identify(head); what != "" && (o.Admit == nil || !o.Admit(head)) {
		return nil, fmt.Errorf("%s: %s, and this is %s", name, o.Expected, what)
	}
	// The store has a spare byte for the line end that the last line may lack.
	f.text, f.store = input.Text(src), make([]byte, BufferSize, BufferSize+1)
	return f, nil
}

// Close releases the decompressors.
func (f *File) Close() { f.content.Close() }

// Buffered returns the next line if it needs no read. Such lines stay valid
// until Next has to read.
func (f *File) Buffered() (line []byte, ok bool) {
	i := bytes.IndexByte(f.unread, '\n')
	if i < 0 {
		return nil, false
	}
	line, f.unread = f.unread[:i], f.unread[i+1:]
	f.Line++
	f.Long = false
	return line, true
}

// Next returns the next line, or io.EOF. The last line needs no line end, unless
// a read error may have cut it short.
func (f *File) Next() ([]byte, error) {
	if line, ok := f.Buffered(); ok {
		return line, nil
	}
	f.unread = f.store[:copy(f.store, f.unread)]
	for ended := false; !ended; {
		switch old := len(f.unread); {
		case f.err == io.EOF && old > 0:
			f.unread, ended = append(f.unread, '\n'), true
		case f.err != nil:
			return nil, f.Drain()
		case old == len(f.store):
			return f.nextLong()
		default:
			f.read(old)
			ended = bytes.IndexByte(f.unread[old:], '\n') >= 0
		}
	}
	line, _ := f.Buffered()
	return line, nil
}

// read reads once, after the first kept bytes of the store.
func (f *File) read(kept int) {
	n, err := f.text.Read(f.store[kept:])
	f.unread, f.err = f.store[:kept+n], err
}

func (f *File) nextLong() ([]byte, error) {
	f.Line++
	f.Long = true
	var ended bool
	line, err := f.options.Long(func(yield func([]byte) bool) {
		for {
			var part []byte
			part, f.unread, ended = bytes.Cut(f.unread, []byte("\n"))
			if !yield(part) || ended || f.err != nil {
				return
			}
			f.read(0)
		}
	})
	if err == nil && !ended && f.err != io.EOF {
		return nil, f.Drain()
	}
	return line, err
}

// Drain passes over the rest of the file, and returns io.EOF if it is sound. Only
// at its very end does a compressed stream show that what came before was undamaged.
func (f *File) Drain() error {
	for f.err == nil {
		f.read(0)
	}
	if f.unread = nil; f.err != io.EOF {
		return f.named(f.err)
	}
	for _, warning := range f.content.Warnings() {
		f.Warnf("%s", warning)
	}
	return io.EOF
}

func (f *File) named(err error) error {
	if _, named := errors.AsType[*fs.PathError](err); named {
		return err
	}
	return fmt.Errorf("%s: %w", f.Name, err)
}

// Errorf returns an error that was found at a line.
func (f *File) Errorf(line int64, format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", f.Name, line, fmt.Sprintf(format, args...))
}

// CheckText refuses a line that has a zero byte.
func (f *File) CheckText(line []byte, number int64) error {
	if bytes.IndexByte(line, 0) < 0 {
		return nil
	}
	return f.Errorf(number, "there is a zero byte, so the file is damaged or is not text; %s", f.options.Expected)
}

// Warnf gives a warning.
func (f *File) Warnf(format string, args ...any) {
	if f.options.Warn != nil {
		f.options.Warn(f.Name + ": " + fmt.Sprintf(format, args...))
	}
}

// WarnOnce warns of the first line that has some fault. The format tells one
// fault from another.
func (f *File) WarnOnce(line int64, format string, args ...any) {
	if !f.warned[format] {
		f.warned[format] = true
		f.Warnf("line %d: %s", line, fmt.Sprintf(format, args...))
	}
}

// WarnOfTitle says that a line, and some more below it, were skipped.
func (f *File) WarnOfTitle(line int64, text string, more int) {
	if more > 0 {
		f.Warnf("line %d: skipped %s as a title, and what follows it above the header", line, Quote(text))
	} else {
		f.Warnf("line %d: skipped %s as a title", line, Quote(text))
	}
}

// Quote makes the user's text safe and short enough to show.
func Quote[T string | []byte](text T) string {
	const most = 80
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}
