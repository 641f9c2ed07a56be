package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"

	"github.com/ulikunitz/xz"
)

// maxDictionary is the largest that the xz program writes.
const maxDictionary = 1536 << 20

// An xzReader checks that the data ends with a stream's footer. The library
// takes a cut at the start of a block or of the index for a clean end.
type xzReader struct {
	plain io.Reader
	tail  tail
}

func openXZ(src *bufio.Reader, r *Reader) (io.Reader, error) {
	head, _ := src.Peek(64) // An error comes again at the next read.
	size := xzDictionary(head)
	if size > maxDictionary {
		return nil, errors.New("its dictionary is larger than 1536 MiB")
	}
	r.memory += 2 * size // The library makes garbage, which the collector lets grow as large.
	x := new(xzReader)
	plain, err := xz.ReaderConfig{DictCap: 1 << 12}.NewReader(bufio.NewReader(io.TeeReader(src, &x.tail)))
	x.plain = plain
	return x, err
}

func (x *xzReader) Read(p []byte) (int, error) {
	n, err := x.plain.Read(p)
	if footer := x.tail.last[:]; err == io.EOF &&
		(string(footer[10:]) != "YZ" || binary.LittleEndian.Uint32(footer) != crc32.ChecksumIEEE(footer[4:10])) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// A tail keeps the last bytes written to it, less the zeros that may pad a stream.
type tail struct {
	last  [12]byte
	zeros int // since last
}

func (t *tail) Write(p []byte) (int, error) {
	data := bytes.TrimRight(p, "\x00")
	if len(data) > 0 {
		t.push(make([]byte, t.zeros))
		t.push(data)
		t.zeros = 0
	}
	t.zeros = min(t.zeros+len(p)-len(data), len(t.last))
	return len(p), nil
}

func (t *tail) push(p []byte) {
	p = p[max(0, len(p)-len(t.last)):]
	copy(t.last[copy(t.last[:], t.last[len(p):]):], p)
}

// xzDictionary returns the dictionary size of a stream's first block, or 0.
func xzDictionary(head []byte) int64 {
	const sizeAt, flagsAt, lzma2 = 12, 13, 0x21
	if len(head) <= flagsAt || head[sizeAt] == 0 {
		return 0
	}
	flags, rest := head[flagsAt], head[flagsAt+1:]
	for range bits.OnesCount8(flags >> 6) { // the block's two sizes, if present
		_, n := binary.Uvarint(rest)
		rest = rest[max(n, 0):]
	}
	if len(rest) < 3 || rest[0] != lzma2 || rest[2] > 40 {
		return 0
	}
	return int64(2|rest[2]&1) << (rest[2]/2 + 11)
}
