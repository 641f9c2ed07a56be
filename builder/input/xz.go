package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"runtime"

	"github.com/ulikunitz/xz"
)

const (
	xzMagic = "\xfd7zXZ\x00"

	// maxDictionary is the largest that the xz program writes.
	maxDictionary = 1536 << 20

	// largeDictionary is the size from which one is worth a collection.
	largeDictionary = 4 << 20
)

func beginsXZ(src *bufio.Reader) (bool, error) { return startsWith(src, xzMagic) }

func openXZ(src *bufio.Reader, r *Reader) (io.Reader, error) {
	w := &xzWalker{walker: walker{src: src, owner: r}}
	w.step = w.stream
	return xz.ReaderConfig{DictCap: 1 << 12}.NewReader(bufio.NewReader(w))
}

// An xzWalker follows the .xz format. A stream is a header, blocks, an index and
// a footer. A block is a header, LZMA2 chunks, padding and a check.
type xzWalker struct {
	walker
	dictionary int64  // of the latest block
	checkSize  int64  // in the current stream
	unpadded   int64  // bytes so far of the current block's chunks, or of the index
	numbers    uint64 // still to come in the index
}

func (w *xzWalker) stream() (int64, step, error) {
	const headerSize, checkAt = 12, 7
	h, err := w.peek(headerSize)
	if err != nil {
		return 0, nil, err
	}
	w.checkSize = 0
	if kind := h[checkAt] & 15; kind > 0 {
		w.checkSize = 4 << ((kind - 1) / 3)
	}
	return headerSize, w.block, nil
}

// block reads a block's header, or finds that the index comes instead.
func (w *xzWalker) block() (int64, step, error) {
	h, err := w.peek(1)
	if err != nil {
		return 0, nil, err
	}
	if h[0] == 0 {
		w.unpadded = 1
		return 1, w.indexCount, nil
	}
	if h, err = w.peek(4 * (int(h[0]) + 1)); err != nil {
		return 0, nil, err
	}
	dictionary, err := xzDictionary(h)
	if err != nil {
		return 0, nil, err
	}
	w.unpadded = 0
	// The library allocates a dictionary for each block. Left to itself, the
	// collector would let three of them pile up.
	if w.dictionary >= largeDictionary {
		runtime.GC()
	}
	w.dictionary = dictionary
	// It makes other garbage too, which the collector lets grow as large.
	return int64(len(h)), w.chunk, w.needWindow(2 * dictionary)
}

// xzDictionary returns the size of the dictionary in a block's header.
func xzDictionary(header []byte) (int64, error) {
	const delta, lzma2 = 0x03, 0x21
	fields, sum := header[:len(header)-4], binary.LittleEndian.Uint32(header[len(header)-4:])
	if crc32.ChecksumIEEE(fields) != sum {
		return 0, errors.New("a block's header fails its checksum")
	}
	flags, filter := fields[1], fields[2:]
	for range bits.OnesCount8(flags >> 6) { // the block's two sizes, if present
		_, n := binary.Uvarint(filter)
		filter = filter[max(n, 0):]
	}
	switch {
	case len(filter) < 3:
		return 0, errors.New("a block's header names no filter")
	case filter[0] != lzma2:
		kind := "a filter for machine code (BCJ), as of xz --x86"
		if filter[0] == delta {
			kind = "the filter of xz --delta"
		}
		return 0, streamError{fmt.Errorf("the xz stream has %s, which is not supported; decompress it first, with xz -dc", kind)}
	}
	size := int64(2|filter[2]&1) << (min(filter[2], 40)/2 + 11)
	if size > maxDictionary {
		return 0, streamError{errors.New("the xz stream has a dictionary larger than 1536 MiB; decompress it first")}
	}
	return size, nil
}

// chunk reads the header of an LZMA2 chunk. Its first byte tells its kind, and
// it gives the size of the data less one.
func (w *xzWalker) chunk() (int64, step, error) {
	const end, firstCompressed, firstWithProperties = 0x00, 0x80, 0xc0
	h, err := w.peek(5) // Even after the last chunk, there is an index.
	if err != nil {
		return 0, nil, err
	}
	var size int64
	switch {
	case h[0] == end:
		return 1 + padding(w.unpadded+1) + w.checkSize, w.block, nil
	case h[0] < firstCompressed:
		size = 3 + int64(binary.BigEndian.Uint16(h[1:])) + 1
	case h[0] < firstWithProperties:
		size = 5 + int64(binary.BigEndian.Uint16(h[3:])) + 1
	default:
		size = 6 + int64(binary.BigEndian.Uint16(h[3:])) + 1
	}
	w.unpadded += size
	return size, w.chunk, nil
}

// padding returns the bytes that bring n to a multiple of four.
func padding(n int64) int64 { return -n & 3 }

// indexCount reads how many blocks the index lists. Each has two numbers.
func (w *xzWalker) indexCount() (int64, step, error) {
	blocks, size, err := w.number()
	w.numbers = 2 * blocks
	return size, w.indexRest, err
}

func (w *xzWalker) indexRest() (int64, step, error) {
	const checksumSize, footerSize = 4, 12
	if w.numbers == 0 {
		return padding(w.unpadded) + checksumSize + footerSize, w.between, nil
	}
	w.numbers--
	_, size, err := w.number()
	return size, w.indexRest, err
}

// number peeks at a number of the index.
func (w *xzWalker) number() (value uint64, size int64, err error) {
	h, err := w.peek(9) // the longest number, and less than the footer that follows
	if err != nil {
		return 0, 0, err
	}
	value, n := binary.Uvarint(h)
	if n <= 0 {
		return 0, 0, errors.New("a number in its index is too long")
	}
	w.unpadded += int64(n)
	return value, int64(n), nil
}

// between passes the zeros that the format allows after a stream.
func (w *xzWalker) between() (int64, step, error) {
	if _, err := skipZeros(w.src); err != nil {
		return 0, nil, err
	}
	if h, _ := w.src.Peek(len(xzMagic)); !bytes.HasPrefix([]byte(xzMagic), h) { // stream meets the same error.
		return 0, nil, w.owner.passPadding("xz", w.src, 0)
	}
	return 0, w.stream, nil
}
