package scatter

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/packed"
)

// Count counts the stripe's suffixes in each bucket.
func (s *Stripe) Count(ctx context.Context) error {
	const step = 16 << 20 // positions between looks at the context
	s.counts = make([]int64, 1<<(s.prefix*s.text.Bits))
	for _, segment := range s.text.SegmentsIn(s.Span) {
		end := min(s.lastStart(segment)+1, s.End)
		for p := max(segment.Start, s.Start); p < end; p += step {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.countSpan(p, min(p+step, end))
		}
	}
	return nil
}

func (s *Stripe) countSpan(from, to int64) {
	counts, text, b := s.counts, s.text.Packed, uint64(s.text.Bits)
	down := -(uint64(s.prefix) * b) & 63 // from a window to its prefix
	bit, end := uint64(from)*b, uint64(to)*b
	// One window holds four prefixes: 3*8+MaxPrefixBits is within WindowBits.
	for ; bit+4*b <= end; bit += 4 * b {
		x := packed.Window(text, bit)
		x1 := x << (b & 63)
		x2 := x1 << (b & 63)
		x3 := x2 << (b & 63)
		counts[x>>down]++
		counts[x1>>down]++
		counts[x2>>down]++
		counts[x3>>down]++
	}
	for ; bit < end; bit += b {
		counts[packed.Window(text, bit)>>down]++
	}
}

// Sizes returns the size of each bucket, once every stripe is counted.
func (stripes Stripes) Sizes() []int64 {
	sizes := make([]int64, len(stripes[0].counts))
	for _, s := range stripes {
		for bucket, n := range s.counts {
			sizes[bucket] += n
		}
	}
	return sizes
}
