package scatter

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/corpus"
)

// wideBits is the most bits in the strings that Count counts in place of prefixes.
// Their table stays in the L2 cache.
const wideBits = 16

// Count counts the stripe's suffixes in each bucket.
//
// A string that is longer than the prefix by n-1 symbols holds the prefixes of n
// positions. So if a table of such strings is small, Count counts one at every
// n-th position, and adds each total to n buckets at the end.
func (s *Stripe) Count(ctx context.Context) error {
	b, prefixBits := s.text.Bits, s.prefix*s.text.Bits
	s.counts, s.Next = make([]int64, 1<<prefixBits), make([]int, 1<<prefixBits)
	n, wide := uint(1), s.counts
	if prefixBits < wideBits && s.Len() >= 4<<wideBits {
		n = min((wideBits-prefixBits)/b+1, 8/b)
	}
	if n > 1 {
		wide = make([]int64, 1<<(prefixBits+(n-1)*b))
	}
	const piece = 16 << 20 // positions between looks at the context
	for _, segment := range s.text.SegmentsIn(s.Span) {
		last := min(s.lastStart(segment)+1, s.End)
		for p := max(segment.Start, s.Start); p < last; p += piece {
			if err := ctx.Err(); err != nil {
				return err
			}
			end := min(p+piece, last)
			rest := end - (end-p)%int64(n)
			s.countEvery(n, wide, p, rest)
			s.countEvery(1, s.counts, rest, end)
		}
	}
	if n > 1 {
		for str, count := range wide {
			for i := range n {
				s.counts[str>>(i*b)&(1<<prefixBits-1)] += count
			}
		}
	}
	return nil
}

// countEvery counts the strings of n-1 symbols more than the prefix, at every
// n-th position from one up to another. n symbols must take at most 8 bits.
func (s *Stripe) countEvery(n uint, counts []int64, from, to int64) {
	text, b := s.text.Packed, uint64(s.text.Bits)
	step := uint64(n) * b
	down := -(uint64(s.prefix+n-1) * b) & 63 // from a window to its string
	bit, end := uint64(from)*b, uint64(to)*b
	// One window holds four strings: 3*8+MaxPrefixBits is within WindowBits.
	for ; bit+4*step <= end; bit += 4 * step {
		x := corpus.Window(text, bit)
		x1 := x << (step & 63)
		x2 := x1 << (step & 63)
		x3 := x2 << (step & 63)
		counts[x>>down]++
		counts[x1>>down]++
		counts[x2>>down]++
		counts[x3>>down]++
	}
	for ; bit < end; bit += step {
		counts[corpus.Window(text, bit)>>down]++
	}
}

// Sizes returns the size of each bucket, once every stripe is counted.
func (stripes Stripes) Sizes() []int64 {
	sizes := make([]int64, len(stripes[0].counts))
	for _, s := range stripes {
		for bucket, n := range s.counts {
			if n > 0 { // Most of a large table may be unused, and need never be paged in.
				sizes[bucket] += n
			}
		}
	}
	return sizes
}
