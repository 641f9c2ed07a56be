package part

import (
	"encoding/binary"
	"math"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// finished is a cursor's start once its stripe has no more repeats.
const finished = math.MaxInt64

// A cursor reads the repeats of one part that start in one stripe.
type cursor struct {
	// The current repeat. The last two mean nothing unless it is listed.
	start, end, count, other int64

	file       *File
	stripe     index.Span
	closing    stripeRow // the next stripe's
	withCopies int64     // the length from which a repeat has its copies

	buffer []byte // maxEncoded bytes, and then room for whole blocks
	data   []byte // what is read and not yet decoded
	offset int64  // in LLRS, of the first byte not read
}

// seek moves to the first repeat of a stripe.
func (c *cursor) seek(stripe int64) error {
	f, row := c.file, c.file.rows[stripe]
	c.stripe, c.closing = f.stripe(stripe), f.rows[stripe+1]
	c.start, c.end, c.data, c.offset = c.stripe.Start, row.Reach, nil, row.Offset
	if c.withCopies = math.MaxInt64; f.HasCopies() {
		c.withCopies = index.MinCopyLength
	}
	return c.next()
}

// next moves to the next repeat.
func (c *cursor) next() error {
	for len(c.data) < maxEncoded && c.offset < c.closing.Offset {
		if err := c.refill(); err != nil {
			return err
		}
	}
	if len(c.data) == 0 {
		// The other threads have relied on the reach that the table gives.
		if c.start = finished; c.end != c.closing.Reach {
			return c.file.damaged(tagLLRs)
		}
		return nil
	}
	reach := c.end
	c.start += c.number()
	length := c.number()
	if c.end, c.count, c.other = c.start+length, 0, 0; length >= c.withCopies {
		c.count = c.number()
		c.other = c.number()
	}
	if c.start >= c.stripe.End || length == 0 || c.end <= reach || c.end > c.closing.Reach || max(c.count, c.other) >= invalid {
		return c.file.damaged(tagLLRs)
	}
	return nil
}

// nextTiny is next for the usual repeat, which takes two bytes, at a third of the
// cost. For any other, or for nonsense, it does nothing and returns false.
func (c *cursor) nextTiny() bool {
	data := c.data
	if len(data) < 2 || data[0] >= 0x80 || data[1]-1 >= index.MinCopyLength-1 {
		return false
	}
	start := c.start + int64(data[0])
	end := start + int64(data[1])
	if start >= c.stripe.End || end <= c.end || end > c.closing.Reach {
		return false
	}
	c.start, c.end, c.data = start, end, data[2:]
	return true
}

// invalid is greater than any position or count, on either strand.
const invalid = 2*index.MaxPositions + 1

// number decodes a varint, and returns invalid for one that is broken or too large.
func (c *cursor) number() int64 {
	value, size := binary.Uvarint(c.data)
	if size <= 0 {
		return invalid
	}
	c.data = c.data[size:]
	return int64(min(value, invalid))
}

// refill reads more blocks. The few bytes that were left move to just before them.
func (c *cursor) refill() error {
	left := len(c.data)
	copy(c.buffer[maxEncoded-left:], c.data)
	block, skip := c.offset/storage.BlockSize, c.offset%storage.BlockSize // skip is 0 if any are left
	wanted := skip + c.closing.Offset - c.offset
	room := c.buffer[maxEncoded:]
	read, err := c.file.read(tagLLRs, block, room[:min(int64(len(room)), wanted+storage.BlockSize-1)])
	if err != nil {
		return err
	}
	n := min(int64(len(read)), wanted)
	c.data = c.buffer[maxEncoded+skip-int64(left) : maxEncoded+n]
	c.offset += n - skip
	return nil
}
