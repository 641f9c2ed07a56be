package mismatch

import (
	"context"
	"encoding/binary"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// planes is the text with the two bits of each base in separate words. Words 2i
// and 2i+1 hold the high and the low bits of positions 64i to 64i+63, from the
// least significant bit up, so that both are in one cache line.
type planes []uint64

// A window is 64 bases of the planes. Bit i of each word is column i.
type window struct{ high, low uint64 }

// planeWords returns the length of the planes of n positions. A window may be
// read at any position up to n+256.
func planeWords(n int64) int64 { return 2 * (n/64 + 6) }

// fill reads only the forward strand of c.Packed. On the reverse one, a break reads
// as T.
func (t planes) fill(ctx context.Context, c *corpus.Corpus, threads int) error {
	whole := c.Forward / 64 // words
	err := parallel.For(ctx, threads, whole+1, 1<<14, func(_ int, from, to int64) error {
		for i := from; i < to; i++ {
			first := splitBits(binary.LittleEndian.Uint64(c.Packed[16*i:]))
			second := splitBits(binary.LittleEndian.Uint64(c.Packed[16*i+8:]))
			t[2*i] = uint64(uint32(first)) | second<<32
			t[2*i+1] = first>>32 | second>>32<<32
		}
		return nil
	})
	if err != nil || c.Len == c.Forward {
		return err
	}
	// The words that the threads write lie clear of those that they read.
	from, to := min(64*(whole+2), c.Len), c.Len&^63
	t[2*whole], t[2*whole+1] = t[2*whole]&lowBits(c.Forward%64), t[2*whole+1]&lowBits(c.Forward%64)
	for _, edge := range [...]index.Span{{Start: c.Forward, End: from}, {Start: max(from, to), End: c.Len}} {
		for p := edge.Start; p < edge.End; p++ {
			base := 3 - t.base(c.Len-1-p)
			t[p/64*2] |= base >> 1 << (p % 64)
			t[p/64*2+1] |= base & 1 << (p % 64)
		}
	}
	return parallel.For(ctx, threads, (to-from)/64, 1<<14, func(_ int, first, last int64) error {
		for p := from + 64*first; p < from+64*last; p += 64 {
			w := t.at(c.Len - 64 - p)
			t[p/64*2], t[p/64*2+1] = ^bits.Reverse64(w.high), ^bits.Reverse64(w.low)
		}
		return nil
	})
}

// splitBits takes 32 packed bases, and returns their high bits in its lower half
// and their low bits in its upper half.
func splitBits(x uint64) uint64 {
	// The corpus has a byte's first base in its top bits.
	x = bits.Reverse64(bits.ReverseBytes64(x))
	x = swapBits(x, 0x2222222222222222, 1)
	x = swapBits(x, 0x0c0c0c0c0c0c0c0c, 2)
	x = swapBits(x, 0x00f000f000f000f0, 4)
	x = swapBits(x, 0x0000ff000000ff00, 8)
	return swapBits(x, 0x00000000ffff0000, 16)
}

// swapBits exchanges the bits of mask with those a distance above them.
func swapBits(x, mask uint64, distance uint) uint64 {
	differ := (x ^ x>>distance) & mask
	return x ^ differ ^ differ<<distance
}

// at returns the window that starts at position p.
func (t planes) at(p int64) window {
	w := (*[4]uint64)(t[uint64(p)/64*2:])
	return window{join(w[0], w[2], p), join(w[1], w[3], p)}
}

// join returns 64 bits of two consecutive words, from bit p%64 of the first.
func join(first, second uint64, p int64) uint64 { return first>>(p&63) | second<<1<<(^p&63) }

// base returns the code of position p.
func (t planes) base(p int64) uint64 {
	w := (*[2]uint64)(t[uint64(p)/64*2:])
	return window{w[0], w[1]}.base(p)
}

// base returns the code in a column, which is taken modulo 64.
func (w window) base(column int64) uint64 { return w.high>>(column&63)&1<<1 | w.low>>(column&63)&1 }

// differences has a bit for each column in which two windows differ.
func (w window) differences(other window) uint64 { return (w.high ^ other.high) | (w.low ^ other.low) }

// lowBits returns a word with its n lowest bits set, for any n from 0 up.
func lowBits(n int64) uint64 { return 1<<uint64(n) - 1 }

// one returns 1 for true, with no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
