package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
)

const (
	zstdMagic = "\x28\xb5\x2f\xfd"

	// maxWindow is the largest window that zstd --long writes.
	maxWindow = 1 << 31
)

// beginsZstd looks for a frame, or for one of the sixteen kinds of skippable
// frame, which pzstd and others put first.
func beginsZstd(src *bufio.Reader) (bool, error) {
	first, err := src.Peek(1)
	switch {
	case err == io.EOF:
		return false, nil
	case err != nil:
		return false, err
	case first[0]&0xf0 == 0x50:
		return startsWith(src, string(first)+"\x2a\x4d\x18")
	}
	return startsWith(src, zstdMagic)
}

func openZstd(src *bufio.Reader, r *Reader) (io.Reader, error) {
	w := &zstdWalker{walker: walker{src: src, owner: r}}
	w.step = w.frame
	d, err := zstd.NewReader(w, zstd.WithDecoderConcurrency(r.threads), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, err
	}
	r.closers = append(r.closers, d.IOReadCloser())
	return zstdReader{d, w}, nil
}

// A zstdReader checks that the data ends between frames. The library takes a cut
// inside a frame's magic number for a clean end.
type zstdReader struct {
	plain  io.Reader
	frames *zstdWalker
}

func (z zstdReader) Read(p []byte) (int, error) {
	n, err := z.plain.Read(p)
	if err == io.EOF {
		err = z.frames.err
	}
	return n, err
}

// A zstdWalker follows the frames and blocks of RFC 8878.
type zstdWalker struct {
	walker
	header zstd.Header // of the current frame
}

func (w *zstdWalker) frame() (int64, step, error) {
	h := &w.header
	head, readErr := w.src.Peek(zstd.HeaderMaxSize)
	switch err := h.Decode(head); {
	case err == zstd.ErrMagicMismatch && Identify(head) != "": // lz4 has the same skippable frames.
		return 0, nil, streamError{fmt.Errorf("what follows a zstd frame is %s", Identify(head))}
	case err == zstd.ErrMagicMismatch, readErr == io.EOF && (len(head) == 0 || head[0] == 0):
		return 0, nil, w.owner.passPadding("zstd", w.src, 0)
	case err != nil && readErr != nil:
		return 0, nil, cutShort(readErr)
	case err != nil:
		return 0, nil, err
	case h.Skippable:
		return int64(h.HeaderSize) + int64(h.SkippableSize), w.frame, nil
	case h.DictionaryID != 0:
		return 0, nil, streamError{errors.New("the zstd stream needs the dictionary that it was made with; decompress it first, with zstd -d -D")}
	case h.SingleSegment:
		h.WindowSize = h.FrameContentSize
	}
	if h.WindowSize > maxWindow {
		return 0, nil, streamError{errors.New("the zstd stream has a window larger than 2 GiB, or is damaged; decompress it first")}
	}
	return int64(h.HeaderSize), w.block, w.needWindow(int64(h.WindowSize))
}

// block reads a header of three bytes, low byte first: a bit that marks the
// frame's last block, two bits of type, and the size.
func (w *zstdWalker) block() (int64, step, error) {
	const headerSize, checksumSize, oneByteRepeated = 3, 4, 1
	h, err := w.peek(headerSize)
	if err != nil {
		return 0, nil, err
	}
	size := int64(h[0])>>3 | int64(h[1])<<5 | int64(h[2])<<13
	if h[0]>>1&3 == oneByteRepeated {
		size = 1
	}
	if last := h[0]&1 != 0; !last {
		return headerSize + size, w.block, nil
	}
	if w.header.HasCheckSum {
		size += checksumSize
	}
	return headerSize + size, w.frame, nil
}
