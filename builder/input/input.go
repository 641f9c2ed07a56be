// Package input undoes what happens to a file on its way to a user:
// compression, text encodings and line ends. Sequence files and region files
// both pass through it. Everything is found from the content, never from a name.
package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
)

// maxLayers is how often a file may have been compressed over again.
const maxLayers = 4

// A Reader yields a stream's content: decompressed if it is gzip, BGZF, zstd,
// xz or bzip2, of any number of members, and otherwise as it is. A stream that
// is cut short or damaged ends in an error, never in io.EOF.
type Reader struct {
	content io.Reader
	threads int
	started bool
	err     error

	layers  []string
	closers []io.Closer
	reserve func(bytes int64) error // may be nil

	mu       sync.Mutex // for what follows, as zstd reads ahead on a goroutine of its own
	memory   int64
	warnings []string
}

// NewReader returns a Reader of r, which it does not touch before the first
// Read. BGZF and zstd are decompressed on up to the given number of threads.
func NewReader(r io.Reader, threads int) *Reader {
	return &Reader{content: r, threads: max(threads, 1)}
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (n int, err error) {
	if !r.started {
		r.started, r.err = true, r.unwrap()
	}
	if r.err == nil {
		n, r.err = r.content.Read(p)
	}
	return n, r.err
}

// Compression names what the first Read found, such as "gzip", or is empty.
func (r *Reader) Compression() string { return strings.Join(r.layers, ", ") }

// Memory returns the bytes that decompressing the xz or zstd data met so far may
// come to take. It grows when a later block or frame has a larger window. Other
// formats take little.
func (r *Reader) Memory() int64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.memory
}

// ReserveWith makes r call reserve with each growth of Memory, before that memory
// is allocated. An error from reserve ends the stream, whose error wraps it.
// reserve may be called from any goroutine. Set it before the first Read.
func (r *Reader) ReserveWith(reserve func(bytes int64) error) { r.reserve = reserve }

// grow adds to Memory, if the reserve function agrees.
func (r *Reader) grow(bytes int64) error {
	if r.reserve != nil {
		if err := r.reserve(bytes); err != nil {
			return streamError{err}
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.memory += bytes
	return nil
}

// Warnings describes the harmless faults met so far, such as stray bytes after
// a gzip stream.
func (r *Reader) Warnings() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.warnings
}

func (r *Reader) warnOfStrayBytes(codec string, n int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings = append(r.warnings, fmt.Sprintf("ignored %d stray bytes after the end of the %s stream", n, codec))
}

// Close releases the decompressors. It does not close the underlying reader.
func (r *Reader) Close() error {
	var err error
	for _, c := range r.closers {
		err = errors.Join(err, c.Close())
	}
	r.closers, r.started, r.err = nil, true, io.ErrClosedPipe
	return err
}

// unwrap stacks decompressors on the content until it is no longer compressed.
func (r *Reader) unwrap() error {
	for {
		src := bufio.NewReaderSize(r.content, 64<<10)
		r.content = src
		c, err := findCodec(src)
		if c == nil {
			return err
		}
		if len(r.layers) == maxLayers {
			return fmt.Errorf("it is compressed more than %d times over; decompress it first", maxLayers)
		}
		r.layers = append(r.layers, c.name)
		plain, err := c.open(src, r)
		if err != nil {
			return explain(c.name, err)
		}
		r.content = explained{plain, c.name}
	}
}

// startsWith reports whether src begins with magic. It waits for no byte past
// the first that differs, so a short line typed into a pipe is not held up.
func startsWith(src *bufio.Reader, magic string) (bool, error) {
	for n := 1; n <= len(magic); n++ {
		head, err := src.Peek(n)
		if err == io.EOF {
			return false, nil
		}
		if err != nil || !bytes.HasPrefix([]byte(magic), head) {
			return false, err
		}
	}
	return true, nil
}
