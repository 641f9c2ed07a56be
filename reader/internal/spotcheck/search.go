package spotcheck

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader/internal/dna"
)

// A piece has at least this many starts, and more if there would otherwise be
// over mostPieces.
const (
	shortestPiece = 1024
	mostPieces    = 2048
)

// A text of up to this length takes no time to speak of, whatever is in it.
const shortText = 1 << 14

// search looks for copies of the claims at about count positions.
func (c *checker) search(ctx context.Context, claims []claim, count int64) {
	var longest int64
	for _, claim := range claims {
		longest = max(longest, int64(len(claim.letters)))
	}
	tables := newClaimTables(claims, c.summary.Mismatches)
	size := max(shortestPiece, count/mostPieces, longest)
	n := (min(count, c.length) + size - 1) / size

	// Without a limit, the few pieces in common repeats would take most of the time.
	c.mostCompared = int(size / 4)
	if c.length <= shortText {
		c.mostCompared = math.MaxInt
	}
	buffer := make([]byte, size+longest)
	for i := int64(0); i < n && ctx.Err() == nil; i++ {
		piece := c.within(c.part(i, n), size)
		piece.End = min(piece.End+longest, c.length)
		letters := buffer[:piece.Len()]
		c.view.Sequence(letters, piece.Start)
		c.searchStrand(tables, piece, letters, false)
		if c.summary.BothStrands {
			dna.ReverseComplement(letters)
			c.searchStrand(tables, piece, letters, true)
		}
	}
}

// searchStrand is given the letters of piece, or their reverse complement.
func (c *checker) searchStrand(tables []*claimTable, piece index.Span, letters []byte, reverse bool) {
	compare := func(own *claim, at int) {
		n := len(own.letters)
		if at < 0 || at+n > len(letters) || !matches(own.letters, letters[at:at+n], c.summary.Mismatches) {
			return
		}
		if reverse {
			at = len(letters) - at - n
		}
		other := piece.Start + int64(at)
		c.refute(index.Span{Start: own.start, End: own.start + int64(n)}, index.Span{Start: other, End: other + int64(n)}, reverse)
	}
	for _, table := range tables {
		table.find(letters, c.mostCompared, compare)
	}
}

// matches reports whether a and b, of one length, differ in at most that many places.
func matches(a, b []byte, mismatches int) bool {
	if mismatches == 0 {
		return bytes.Equal(a, b)
	}
	// Only DNA has mismatches, and its letters are below 0x80. So adding 0x7f to
	// the XOR of two sets the top bit if they differ, and never carries.
	const low, top = 0x7f7f7f7f7f7f7f7f, 0x8080808080808080
	for ; len(a) >= 8 && mismatches >= 0; a, b = a[8:], b[8:] {
		differ := binary.LittleEndian.Uint64(a) ^ binary.LittleEndian.Uint64(b)
		mismatches -= bits.OnesCount64((differ + low) & top)
	}
	for i := 0; i < len(a) && mismatches >= 0; i++ {
		if a[i] != b[i] {
			mismatches--
		}
	}
	return mismatches >= 0
}
