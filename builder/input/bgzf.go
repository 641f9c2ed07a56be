package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
)

const (
	blockHeader  = 18
	maxBlockData = 64 << 10
	batchBlocks  = 8 // enough work to pay for a goroutine
	maxBatches   = 16
)

// blockSize returns the size of the BGZF block that src begins with, or 0. A
// block is a gzip member whose extra field "BC" gives its size.
func blockSize(src *bufio.Reader) int {
	h, _ := src.Peek(blockHeader) // An error comes again at the next read.
	if len(h) < blockHeader || string(h[:4]) != gzipMagic+"\x04" || string(h[10:16]) != "\x06\x00BC\x02\x00" {
		return 0
	}
	return int(binary.LittleEndian.Uint16(h[16:])) + 1
}

// An inflater reads a run of BGZF blocks, inflating batches of them at once.
// Its goroutines only compute, so they end whether or not it is read to the end.
type inflater struct {
	src     *bufio.Reader
	threads int

	// unfinished is whether the last block held data. A whole file ends with an
	// empty block, which is the only sign of a cut between blocks.
	unfinished bool

	queue, spare []*blockGroup
}

// A blockGroup is consecutive blocks and their content.
type blockGroup struct {
	blocks []byte
	plain  bytes.Buffer
	stream gzip.Reader
	err    error
	done   chan struct{}
}

func (f *inflater) Read(p []byte) (int, error) {
	for {
		// With one thread, inflating and the caller's work take turns.
		for len(f.queue) < min(2*f.threads-1, maxBatches) && blockSize(f.src) > 0 {
			if err := f.start(); err != nil {
				return 0, err
			}
		}
		if len(f.queue) == 0 {
			return 0, io.EOF
		}
		b := f.queue[0]
		<-b.done
		if b.err != nil {
			return 0, b.err
		}
		if b.plain.Len() > 0 {
			return b.plain.Read(p)
		}
		f.queue, f.spare = slices.Delete(f.queue, 0, 1), append(f.spare, b)
	}
}

// start reads the next group of blocks and sets it inflating.
func (f *inflater) start() error {
	if len(f.spare) == 0 {
		f.spare = append(f.spare, new(blockGroup))
	}
	b := f.spare[len(f.spare)-1]
	f.spare, b.blocks = f.spare[:len(f.spare)-1], b.blocks[:0]
	for range batchBlocks {
		size := blockSize(f.src)
		if size == 0 {
			break
		}
		if size < blockHeader+8 {
			return gzip.ErrHeader
		}
		end := len(b.blocks) + size
		b.blocks = slices.Grow(b.blocks, size)[:end]
		if _, err := io.ReadFull(f.src, b.blocks[end-size:]); err != nil {
			return err
		}
		f.unfinished = binary.LittleEndian.Uint32(b.blocks[end-4:]) > 0
	}
	b.done = make(chan struct{})
	f.queue = append(f.queue, b)
	go func() {
		b.err = b.inflate()
		close(b.done)
	}()
	return nil
}

func (b *blockGroup) inflate() error {
	const most = batchBlocks * maxBlockData
	if err := b.stream.Reset(bytes.NewReader(b.blocks)); err != nil {
		return err
	}
	b.plain.Reset()
	b.plain.Grow(most + bytes.MinRead)
	n, err := b.plain.ReadFrom(io.LimitReader(&b.stream, most+1))
	if n > most {
		return errors.New("a block holds more than 64 KiB")
	}
	return err
}
