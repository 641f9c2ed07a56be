package input

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/zstd"
)

// maxWindow is the largest window that zstd --long writes.
const maxWindow = 1 << 31

// A codec is a compression format.
type codec struct {
	name string
	open func(src *bufio.Reader, r *Reader) (io.Reader, error)
}

// findCodec returns the codec that src begins with, or nil.
func findCodec(src *bufio.Reader) (*codec, error) {
	for _, m := range []struct {
		magic string
		codec
	}{
		{gzipMagic, codec{"gzip", openGzip}},
		{"\x28\xb5\x2f\xfd", codec{"zstd", openZstd}},
		{"\x50\x2a\x4d\x18", codec{"zstd", openZstd}}, // the skippable frame that pzstd puts first
		{"\xfd7zXZ\x00", codec{"xz", openXZ}},
		{"BZh", codec{"bzip2", openBzip2}},
	} {
		found, err := startsWith(src, m.magic)
		if err != nil {
			return nil, err
		}
		if found && (m.name != "bzip2" || isBzip2(src)) {
			return &m.codec, nil
		}
	}
	return nil, nil
}

// isBzip2 looks past "BZh", with which a text could begin, for the block size
// and as much as there is of the mark of a block or of the stream's end.
func isBzip2(src *bufio.Reader) bool {
	head, _ := src.Peek(10) // An error comes again at the next read.
	if len(head) < 4 || head[3] < '1' || head[3] > '9' {
		return false
	}
	mark := string(head[4:])
	return mark == "1AY&SY"[:len(mark)] || mark == "\x17\x72\x45\x38\x50\x90"[:len(mark)]
}

func openBzip2(src *bufio.Reader, _ *Reader) (io.Reader, error) { return bzip2.NewReader(src), nil }

func openZstd(src *bufio.Reader, r *Reader) (io.Reader, error) {
	var frame zstd.Header
	if head, _ := src.Peek(zstd.HeaderMaxSize); frame.Decode(head) == nil {
		if frame.SingleSegment {
			frame.WindowSize = frame.FrameContentSize
		}
		r.memory += int64(min(frame.WindowSize, maxWindow))
	}
	d, err := zstd.NewReader(src, zstd.WithDecoderConcurrency(r.threads), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, err
	}
	r.closers = append(r.closers, d.IOReadCloser())
	return d, nil
}

// A streamError is a fault in compressed data, in words for the user.
type streamError struct{ error }

func (e streamError) Unwrap() error { return e.error }

// explain puts a decompressor's error in words for the user.
func explain(codec string, err error) error {
	switch {
	case errors.As(err, new(streamError)), errors.As(err, new(*fs.PathError)):
		return err
	case err == io.EOF, errors.Is(err, io.ErrUnexpectedEOF):
		return streamError{fmt.Errorf("the %s stream is cut short (%w); copy or download the file again", codec, io.ErrUnexpectedEOF)}
	}
	return streamError{fmt.Errorf("the %s stream is damaged (%w); copy or download the file again", codec, err)}
}

// explained is a decompressor whose errors pass through explain.
type explained struct {
	io.Reader
	codec string
}

func (e explained) Read(p []byte) (int, error) {
	n, err := e.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = explain(e.codec, err)
	}
	return n, err
}
