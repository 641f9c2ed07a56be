package input

import (
	"bufio"
	"compress/bzip2"
	"io"
)

// beginsBzip2 looks past "BZh", with which a text could begin, for the block size
// and as much as there is of the mark of a block or of the stream's end.
func beginsBzip2(src *bufio.Reader) (bool, error) {
	if found, err := startsWith(src, "BZh"); !found {
		return false, err
	}
	head, _ := src.Peek(10) // An error comes again at the next read.
	if len(head) < 4 || head[3] < '1' || head[3] > '9' {
		return false, nil
	}
	mark := string(head[4:])
	return mark == "1AY&SY"[:len(mark)] || mark == "\x17\x72\x45\x38\x50\x90"[:len(mark)], nil
}

func openBzip2(src *bufio.Reader, r *Reader) (io.Reader, error) {
	b := &bzip2Reader{src: bzip2Source{Reader: src}, owner: r}
	b.plain = bzip2.NewReader(&b.src)
	return b, nil
}

// A bzip2Reader accepts zeros after the last stream, as the bzip2 program does.
type bzip2Reader struct {
	plain io.Reader
	src   bzip2Source
	owner *Reader
}

// errNoStream is the library's error when the two bytes after a stream are not
// the start of another. It is the only sign of where a stream ends.
const errNoStream = bzip2.StructuralError("bad magic value in continuation file")

func (b *bzip2Reader) Read(p []byte) (int, error) {
	n, err := b.plain.Read(p)
	switch {
	case err == errNoStream && b.src.lastTwo == 0:
		err = b.owner.passPadding("bzip2", b.src.Reader, 2-b.src.added)
	case err == errNoStream && b.src.added == 0:
		err = errJoined("bzip2")
	case err != nil && b.src.added > 0:
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// A bzip2Source adds two zeros to the end of a file, so that the library meets
// errNoStream after a whole stream, however few bytes follow that.
type bzip2Source struct {
	*bufio.Reader
	lastTwo uint16 // bytes read
	added   int64
}

// ReadByte is all that the library calls.
func (s *bzip2Source) ReadByte() (byte, error) {
	c, err := s.Reader.ReadByte()
	if err == io.EOF && s.added < 2 {
		c, err = 0, nil
		s.added++
	}
	s.lastTwo = s.lastTwo<<8 | uint16(c)
	return c, err
}
