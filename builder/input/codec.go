package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// A codec is a compression format.
type codec struct {
	name string
	open func(src *bufio.Reader, r *Reader) (io.Reader, error)

	// begins reports whether src starts with a stream of this format.
	begins func(src *bufio.Reader) (bool, error)
}

// findCodec returns the codec that src begins with, or nil.
func findCodec(src *bufio.Reader) (*codec, error) {
	for _, c := range []codec{
		{"gzip", openGzip, beginsGzip},
		{"zstd", openZstd, beginsZstd},
		{"xz", openXZ, beginsXZ},
		{"bzip2", openBzip2, beginsBzip2},
	} {
		if found, err := c.begins(src); err != nil {
			return nil, err
		} else if found {
			return &c, nil
		}
	}
	return nil, nil
}

// passPadding reads what follows the last stream of a file, of which zeros bytes
// are read already. It returns io.EOF if all is zeros, such as a tape or dd
// leaves. Anything else may be content, or a stream whose start is damaged.
func (r *Reader) passPadding(codec string, src *bufio.Reader, zeros int64) error {
	more, err := skipZeros(src)
	if err == nil {
		return errJoined(codec)
	}
	if zeros += more; err == io.EOF && zeros > 0 {
		r.warnOfStrayBytes(codec, zeros)
	}
	return err
}

func errJoined(codec string) error {
	return streamError{fmt.Errorf("another file is joined on after the %s stream, or the stream is damaged; "+
		"give the files separately, or copy or download the file again", codec)}
}

// skipZeros moves to the next byte that is not zero, or to an error.
func skipZeros(src *bufio.Reader) (zeros int64, err error) {
	for {
		if c, err := src.ReadByte(); err != nil {
			return zeros, err
		} else if c != 0 {
			return zeros, src.UnreadByte()
		}
		zeros++
	}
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
	if codec == "zstd" { // A frame need not say that it has a dictionary.
		return streamError{fmt.Errorf("the zstd stream is damaged (%w), or needs the dictionary of zstd -D or --patch-from; "+
			"copy or download the file again, or decompress it first with that dictionary", err)}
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
