package seqfile

import (
	"context"
	"io"
)

// A readAhead reads and decompresses on a goroutine of its own.
type readAhead struct {
	empty chan []byte
	full  chan readResult
	stop  chan struct{}
	done  chan struct{} // closed once the goroutine has closed the reader

	current readResult
	used    int
}

// A readResult is bytes and the error, if any, that followed them.
type readResult struct {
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
	a := &readAhead{empty: make(chan []byte, buffers), full: make(chan readResult, buffers), stop: make(chan struct{}), done: make(chan struct{})}
	for range buffers {
		a.empty <- nil
	}
	go a.run(r)
	return a
}

func (a *readAhead) run(r io.ReadCloser) {
	defer close(a.done)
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
			a.full <- readResult{buf[:n], err}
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

// close stops the goroutine, and waits for it until giveUp is closed.
func (a *readAhead) close(giveUp <-chan struct{}) {
	close(a.stop)
	select {
	case <-a.done:
	case <-giveUp:
	}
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
