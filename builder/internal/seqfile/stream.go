package seqfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"sync"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/input"
)

// chunkSize is how much is read at a time: enough to make the system call
// cheap, and little enough to be in the second-level cache when it is parsed.
const chunkSize = 256 << 10

// A stream is the decompressed content of a source. It reports progress, and
// ends when its context does.
type stream struct {
	ctx     context.Context
	file    io.ReadCloser
	size    int64 // of the file, or 0
	regular bool  // whether the file is one whose reads always return
	threads int
	gate    gate
	content *input.Reader
	report  func(consumed int64)
	ahead   *readAhead // nil while the caller's goroutine reads
	err     error      // what ended the stream

	// The caller holds parsing from openStream to close, except during Read. So a
	// decompressor's goroutine that takes it may change the caller's state.
	parsing sync.Mutex
	closed  bool
}

// openStream opens a source. charge is called for the memory that decompressing
// takes, before that is allocated, and only during a Read.
func openStream(ctx context.Context, s Source, threads int, report func(consumed int64), charge func(bytes int64) error) (*stream, error) {
	file, err := s.Open()
	if err != nil {
		return nil, inFile(s.Name, err)
	}
	in := &stream{ctx: ctx, file: file, size: s.Size, threads: threads, gate: gate{r: file}, report: report}
	in.parsing.Lock()
	in.content = input.NewReader(&in.gate, threads)
	in.content.ReserveWith(func(bytes int64) error {
		in.parsing.Lock()
		defer in.parsing.Unlock()
		if in.closed {
			return io.ErrClosedPipe
		}
		return charge(bytes)
	})
	if f, ok := file.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.IsDir() {
			in.close()
			return nil, inFile(s.Name, errors.New("this is a folder; give the files inside it"))
		} else if err == nil {
			in.regular = info.Mode().IsRegular()
		}
	}
	if !in.regular { // A pipe may block for ever, which must not hold up a cancellation.
		in.ahead = startReadAhead(in.content, threads)
	}
	return in, nil
}

func (s *stream) Read(p []byte) (n int, err error) {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		return 0, s.err
	}
	s.parsing.Unlock()
	defer s.parsing.Lock()
	if s.ahead != nil {
		n, s.err = s.ahead.read(s.ctx, p)
	} else {
		n, s.err = s.content.Read(p)
	}
	s.report(s.gate.consumed.Load())
	return n, s.err
}

// overlap lets the rest be read while the caller works, if there are threads.
func (s *stream) overlap() {
	if s.ahead == nil && s.err == nil && s.threads > 1 {
		s.ahead = startReadAhead(s.content, s.threads)
	}
}

// close ends the stream. No read of the file begins after it, and it waits for
// one that is under way, unless that may never return and the context has ended.
func (s *stream) close() {
	s.closed = true
	s.parsing.Unlock()
	s.gate.closed.Store(true)
	_ = s.file.Close() // Nothing was written, so nothing can be lost.
	switch {
	case s.ahead == nil:
		_ = s.content.Close()
	case s.regular:
		s.ahead.close(nil)
	default:
		s.ahead.close(s.ctx.Done())
	}
}

// A gate is the one way to a source's bytes. Other goroutines read ahead through
// it, and closing it makes sure that they take nothing more from a reader that
// goes back to its owner.
type gate struct {
	r        io.Reader
	consumed atomic.Int64
	closed   atomic.Bool
}

func (g *gate) Read(p []byte) (int, error) {
	if g.closed.Load() {
		return 0, io.ErrClosedPipe
	}
	n, err := g.r.Read(p)
	g.consumed.Add(int64(n))
	return n, err
}
