// Package scatter deals the suffixes of a text to buckets by their first few
// symbols, the prefix. It is a counting sort that fills only some buckets at a
// time, and leaves it to its caller what to store for a suffix.
//
// The text is cut into stripes, one for each thread, and a sorter goes so:
//
//  1. Each thread calls Count on its stripe. Sizes adds the counts up.
//  2. For a range of buckets that fits its array, the sorter calls Place to say
//     where each bucket begins.
//  3. Each thread ranges over Suffixes of its stripe, and calls Put for each.
//     Every bucket then holds its suffixes in order of position.
//  4. The sorter sorts the buckets, as with package radix, and returns to step 2.
//
// A suffix that meets a break within the prefix is in no bucket.
package scatter

import (
	"context"
	"iter"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/index"
)

// MaxPrefixBits is the most bits that a prefix may take.
const MaxPrefixBits = 20

// A Stripe is the part of the text that one thread scans.
type Stripe struct {
	index.Span

	// Next is where the stripe's next suffix goes in each bucket that is placed.
	// It is exported for kernels that do the work of Put.
	Next []int

	text   *corpus.Text
	prefix uint    // in symbols
	counts []int64 // of the stripe's suffixes in each bucket
	sieve  prefixSieve
}

// Stripes are a whole text, in order.
type Stripes []*Stripe

// Cut returns at most n stripes with equal numbers of symbols, for buckets with
// a prefix of so many symbols.
func Cut(t *corpus.Text, n int, prefix uint, kernels tier.Tier) Stripes {
	var stripes Stripes
	add := func(start, end int64) {
		span := index.Span{Start: start, End: end}
		stripes = append(stripes, &Stripe{Span: span, text: t, prefix: prefix, sieve: newPrefixSieve(span.Len(), kernels)})
	}
	var total int64
	for _, segment := range t.Segments {
		total += segment.Len()
	}
	each := (total + int64(n) - 1) / int64(n)
	from, left := t.Segments[0].Start, each
	for _, segment := range t.Segments {
		for segment.Len() > left {
			segment.Start += left
			add(from, segment.Start)
			from, left = segment.Start, each
		}
		left -= segment.Len()
	}
	add(from, t.Segments[len(t.Segments)-1].End)
	return stripes
}

// StripeMemory bounds the bytes that a stripe takes, for a prefix of so many bits.
func StripeMemory(prefixBits uint) int64 { return 2*8<<prefixBits + 8<<wideBits + sieveMemory }

// Place says that a bucket begins at the given index of the caller's array. An
// empty bucket needs no place.
func (stripes Stripes) Place(bucket, at int) {
	for _, s := range stripes {
		s.Next[bucket] = at
		at += int(s.counts[bucket])
	}
}

// Put stores the item for the suffix at p in its bucket, which must be placed.
func (s *Stripe) Put(array []uint64, p int64, item uint64) {
	next := &s.Next[s.text.Prefix(p, s.prefix)]
	array[*next] = item
	*next++
}

// A Batch is some suffixes of one segment. They start at Base plus each of the
// Offsets, which ascend.
type Batch struct {
	Segment index.Span
	Base    int64
	Offsets []uint32
}

// Cut parts b into the suffixes that start before p and the rest.
func (b Batch) Cut(p int64) (before, rest Batch) {
	before, rest = b, b
	before.Offsets, rest.Offsets = cut(b.Offsets, p-b.Base)
	return before, rest
}

// Suffixes yields the stripe's suffixes that are in the buckets from up to to,
// in order. A batch is never empty, and is valid until the next. The sequence
// ends early if ctx does.
func (s *Stripe) Suffixes(ctx context.Context, from, to int) iter.Seq[Batch] {
	return func(yield func(Batch) bool) {
		t := s.text
		s.sieve.reset(bucketRange{uint64(t.Bits), uint64(s.prefix * t.Bits), uint32(from), uint32(to - from)})
		segments := t.SegmentsIn(s.Span)
		for p := s.Start; p < s.End && len(segments) > 0 && ctx.Err() == nil; {
			// The sieve starts on a whole byte, and knows nothing of breaks.
			p = max(p, segments[0].Start)
			base := p &^ 7
			end := min(base+sieveSpan, s.End)
			offsets := s.sieve.find(t.Packed[uint64(base)/8*uint64(t.Bits):], int(end-base))
			for len(segments) > 0 && segments[0].Start < end {
				b := Batch{Segment: segments[0], Base: base}
				_, offsets = cut(offsets, max(b.Segment.Start, p)-base)
				b.Offsets, offsets = cut(offsets, min(s.lastStart(b.Segment)+1, end)-base)
				if len(b.Offsets) > 0 && !yield(b) {
					return
				}
				if b.Segment.End > end {
					break
				}
				segments = segments[1:]
			}
			p = end
		}
	}
}

// lastStart returns the last position of a segment that has a whole prefix.
func (s *Stripe) lastStart(segment index.Span) int64 { return segment.End - int64(s.prefix) }

// cut parts ascending offsets into those below limit and the rest.
func cut(offsets []uint32, limit int64) (below, rest []uint32) {
	const near = 16 // short records have few offsets each
	if n := len(offsets); n == 0 || int64(offsets[n-1]) < limit {
		return offsets, nil
	}
	i := 0
	for i < near && int64(offsets[i]) < limit {
		i++
	}
	if i == near {
		i, _ = slices.BinarySearch(offsets, uint32(limit))
	}
	return offsets[:i], offsets[i:]
}
