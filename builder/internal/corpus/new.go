package corpus

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// wordBases is the number of bases in a 64-bit word.
const wordBases = 32

// PackedSize returns the length of Packed for n positions of the given width.
func PackedSize(n int64, width uint) int64 { return (n*int64(width)+7)/8 + Padding }

// New makes the corpus of t in packed, the array behind t.Packed. That may move
// the array, so New points t.Packed at its new place. Only DNA has both strands.
// On either strand a break has code 0, and so has the padding. With forwardPacked,
// the reverse strand has its positions and segments, but is not in Packed.
func New(ctx context.Context, t *index.Text, packed *mem.Array[byte], bothStrands, forwardPacked bool, threads int) (*Corpus, error) {
	c := &Corpus{Bits: t.Bits, Forward: t.Len, Len: t.Len, Segments: t.Segments}
	if bothStrands {
		c.Len *= 2
	}
	stale, held := int64(len(packed.Data)), c.Len
	if forwardPacked {
		held = c.Forward
	}
	if err := packed.Resize(PackedSize(held, c.Bits)); err != nil {
		return nil, err
	}
	c.Packed = packed.Data
	t.Packed = c.Packed[:PackedSize(t.Len, t.Bits)]
	pack.ClearBits(c.Packed, t.Len*int64(t.Bits), 8*min(stale, int64(len(c.Packed))))
	if bothStrands {
		c.mirrorSegments()
	}
	if held > c.Forward {
		if err := c.appendReverse(ctx, threads); err != nil {
			return nil, err
		}
		c.clearReverseBreaks()
	}
	return c, nil
}

// appendReverse writes the reverse complement after the forward strand. The
// whole words that it writes in parallel lie clear of the bytes that it reads.
func (c *Corpus) appendReverse(ctx context.Context, threads int) error {
	first := min((c.Forward/wordBases+2)*wordBases, c.Len)
	words := (c.Len - first) / wordBases
	c.reverseBases(c.Forward, first)
	c.reverseBases(first+words*wordBases, c.Len)
	return parallel.For(ctx, threads, words, 1<<15, func(_ int, from, to int64) error {
		c.reverseWords(first+from*wordBases, first+to*wordBases)
		return nil
	})
}

func (c *Corpus) reverseBases(from, to int64) {
	for p := from; p < to; p++ {
		c.Packed[p/4] |= byte(3-c.Symbol(c.Len-1-p)) << (6 - p%4*2)
	}
}

func (c *Corpus) reverseWords(from, to int64) {
	const pairs, nibbles = 0x3333333333333333, 0x0f0f0f0f0f0f0f0f
	packed := c.Packed
	source := (c.Len - wordBases - from) / 4
	shift := uint(c.Len % 4 * 2)
	for at := from / 4; at < to/4; at, source = at+8, source-8 {
		w := binary.BigEndian.Uint64(packed[source:])<<shift | uint64(packed[source+8])>>(8-shift)
		w = w&pairs<<2 | w>>2&pairs
		w = w&nibbles<<4 | w>>4&nibbles
		binary.BigEndian.PutUint64(packed[at:], ^bits.ReverseBytes64(w))
	}
}

// mirrorSegments adds the reverse strand's segments.
func (c *Corpus) mirrorSegments() {
	forward := c.Segments
	c.Segments = append(make([]index.Span, 0, 2*len(forward)), forward...)
	for _, s := range slices.Backward(forward) {
		c.Segments = append(c.Segments, index.Span{Start: c.Len - s.End, End: c.Len - s.Start})
	}
}

// clearReverseBreaks clears the breaks that complementing has turned into T.
func (c *Corpus) clearReverseBreaks() {
	end := c.Forward
	for _, s := range c.Segments[len(c.Segments)/2:] {
		pack.ClearBits(c.Packed, 2*end, 2*s.Start)
		end = s.End
	}
	pack.ClearBits(c.Packed, 2*end, 2*c.Len)
}
