package seqfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/input"
)

// chunkSize is how much is read at a time: enough to make the system call
// cheap, and little enough to be in the second-level cache when it is parsed.
const chunkSize = 256 << 10

// A stream is the decompressed content of a source. It reports progress, and
// ends when its context does.
type stream struct {
	ctx      context.Context
	file     io.ReadCloser
	size     int64 // of the file, or 0
	threads  int
	content  *input.Reader
	consumed atomic.Int64 // bytes of the file
	report   func(consumed int64)
	ahead    *readAhead // nil while the caller's goroutine reads
	err      error      // what ended the stream
}

func openStream(ctx context.Context, s Source, threads int, report func(int64)) (*stream, error) {
	file, err := s.Open()
	if err != nil {
		return nil, inFile(s.Name, err)
	}
	in := &stream{ctx: ctx, file: file, size: s.Size, threads: threads, report: report}
	in.content = input.NewReader(counter{file, &in.consumed}, threads)
	if f, ok := file.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.IsDir() {
			in.close()
			return nil, inFile(s.Name, errors.New("this is a folder; give the files inside it"))
		} else if err == nil && info.Mode().IsRegular() {
			return in, nil
		}
	}
	// A pipe may block for ever, which must not hold up a cancellation.
	in.ahead = startReadAhead(in.content, threads)
	return in, nil
}

func (s *stream) Read(p []byte) (n int, err error) {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		return 0, s.err
	}
	if s.ahead != nil {
		n, s.err = s.ahead.read(s.ctx, p)
	} else {
		n, s.err = s.content.Read(p)
	}
	s.report(s.consumed.Load())
	return n, s.err
}

// overlap lets the rest be read while the caller works, if there are threads.
func (s *stream) overlap() {
	if s.ahead == nil && s.err == nil && s.threads > 1 {
		s.ahead = startReadAhead(s.content, s.threads)
	}
}

func (s *stream) close() {
	if s.ahead != nil {
		close(s.ahead.stop)
	} else {
		_ = s.content.Close() // Nothing was written, so nothing can be lost.
	}
	_ = s.file.Close()
}

// A counter counts the bytes read through it.
type counter struct {
	r io.Reader
	n *atomic.Int64
}

func (c counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n.Add(int64(n))
	return n, err
}

// A readAhead reads and decompresses on a goroutine of its own.
type readAhead struct {
	empty chan []byte
	full  chan chunk
	stop  chan struct{}

	current chunk
	used    int
}

// A chunk is bytes and the error, if any, that followed them.
type chunk struct {
	data []byte
	err  error
}

// startReadAhead takes r over, and closes it once stop is closed. Given one
// thread, the goroutine and its caller take turns with a single buffer.
func startReadAhead(r io.ReadCloser, threads int) *readAhead {
	buffers := 1
	if threads > 1 {
		buffers = 3
	}
	a := &readAhead{empty: make(chan []byte, buffers), full: make(chan chunk, buffers), stop: make(chan struct{})}
	for range buffers {
		a.empty <- nil
	}
	go a.run(r)
	return a
}

func (a *readAhead) run(r io.ReadCloser) {
	defer r.Close()
	for size := 4 << 10; ; size = min(4*size, chunkSize) { // A tiny input needs no large buffer.
		select {
		case <-a.stop:
			return
		case buf := <-a.empty:
			if cap(buf) < size {
				buf = make([]byte, size)
			}
			n, err := readFull(r, buf[:size])
			a.full <- chunk{buf[:n], err}
			if err != nil {
				return
			}
		}
	}
}

func (a *readAhead) read(ctx context.Context, p []byte) (int, error) {
	if a.used == len(a.current.data) {
		if a.current.err != nil {
			return 0, a.current.err
		}
		if a.current.data != nil {
			a.empty <- a.current.data
		}
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case a.current = <-a.full:
			a.used = 0
		}
	}
	n := copy(p, a.current.data[a.used:])
	a.used += n
	return n, nil
}

// readFull fills p unless an error comes first. Unlike io.ReadFull, it keeps a
// clean end apart from a decompressor's io.ErrUnexpectedEOF.
func readFull(r io.Reader, p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = r.Read(p[n:])
		n += more
	}
	return n, err
}
