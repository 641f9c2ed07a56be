// Package corpus is the text as the suffix sorters see it: the forward strand,
// followed by the reverse strand if that is indexed too. A [Corpus] gives
// the symbols at any position, and a [Text] also the next break.
package corpus

import (
	"encoding/binary"
	"sort"

	"github.com/lrindex/lrindex/index"
)

// Padding is how many bytes past the last symbol a sorter may read.
const Padding = 128

// A Corpus is packed symbols and the segments that breaks cut them into.
type Corpus struct {
	// Packed and Bits are as in index.Text, with Padding more bytes.
	Packed []byte
	Bits   uint

	// Forward is the text's length. Len is Forward, or twice that with both
	// strands, where position Len-1-p is the complement of position p.
	Forward, Len int64

	// Segments are the maximal spans without a break, ascending, on all strands.
	Segments []index.Span
}

// WindowBits is how many bits of a window are text, at the least.
const WindowBits = 57

// Window returns the packed text from a bit on, in the top bits of a word.
func Window(text []byte, bit uint64) uint64 {
	at := bit >> 3
	return binary.BigEndian.Uint64(text[at:at+8]) << (bit & 7)
}

// At returns the window at position p.
func (c *Corpus) At(p int64) uint64 { return Window(c.Packed, uint64(p)*uint64(c.Bits)) }

// Symbol returns the symbol at position p.
func (c *Corpus) Symbol(p int64) uint64 { return c.At(p) >> (-c.Bits & 63) }

// Prefix returns the n symbols at position p as a number. They must fit a window.
func (c *Corpus) Prefix(p int64, n uint) uint64 { return c.At(p) >> (64 - n*c.Bits) }

// SegmentsFrom returns the segments that end after position p, by binary search.
func (c *Corpus) SegmentsFrom(p int64) []index.Span {
	return c.Segments[sort.Search(len(c.Segments), func(i int) bool { return c.Segments[i].End > p }):]
}
