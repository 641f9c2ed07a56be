package input

import (
	"bufio"
	"io"
)

// A walker stands between xz or zstd data and the library that decompresses it,
// and reads each header before the library does. The libraries allocate whatever
// window a header asks for, and call damaged whatever they do not support.
type walker struct {
	src   *bufio.Reader
	owner *Reader

	step step  // for the next piece
	left int64 // bytes of the current piece not yet passed on
	err  error

	window, charged int64 // the largest window so far, and the memory counted
}

// A step peeks at the piece of a stream that comes next, such as a header or a
// block. It returns the piece's size and the step for what follows it.
type step func() (size int64, next step, err error)

func (w *walker) Read(p []byte) (int, error) {
	for w.left == 0 && w.err == nil {
		w.left, w.step, w.err = w.step()
	}
	if w.err != nil {
		return 0, w.err
	}
	n, err := w.src.Read(p[:min(int64(len(p)), w.left)])
	w.left -= int64(n)
	w.err = cutShort(err)
	return n, w.err
}

// peek returns the next n bytes, which the stream must have.
func (w *walker) peek(n int) ([]byte, error) {
	head, err := w.src.Peek(n)
	return head, cutShort(err)
}

func cutShort(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// needWindow counts the memory for a window that is larger than any before.
// The library drops the smaller ones, but they stay until they are collected,
// and the collector lets garbage grow to about twice what is in use.
func (w *walker) needWindow(size int64) error {
	if size <= w.window {
		return nil
	}
	more := min(size, 3*size-w.charged)
	w.window, w.charged = size, w.charged+more
	return w.owner.grow(more)
}
