package bucket

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/scatter"
)

// counts says how often each short string occurs: counts[n][s] is for the string
// s of n symbols, with n from 1 to the length of the prefix.
type counts [][]int64

// prefix returns the length of a bucket's prefix.
func (c counts) prefix() int64 { return int64(len(c) - 1) }

// buckets returns the size of each bucket.
func (c counts) buckets() []int64 { return c[len(c)-1] }

// countStrings counts the buckets of each stripe, and from them all shorter strings.
func countStrings(ctx context.Context, t *corpus.Text, stripes scatter.Stripes, prefix uint) (counts, error) {
	err := parallel.For(ctx, len(stripes), int64(len(stripes)), 1, func(_ int, i, _ int64) error {
		return stripes[i].Count(ctx)
	})
	if err != nil {
		return nil, err
	}
	c := make(counts, prefix+1)
	c[prefix] = stripes.Sizes()
	// A shorter string is followed by a symbol, or ends a segment.
	for n := prefix - 1; n > 0; n-- {
		c[n] = make([]int64, 1<<(n*t.Bits))
		for longer, count := range c[n+1] {
			if count > 0 { // Most of a large table may be unused.
				c[n][longer>>t.Bits] += count
			}
		}
		for _, segment := range t.Segments {
			if segment.Len() >= int64(n) {
				c[n][t.Prefix(segment.End-int64(n), n)]++
			}
		}
	}
	return c, nil
}

// settleTails settles the suffixes of a share that meet a break within the
// prefix. They are in no bucket.
func (w *worker) settleTails(s share) {
	for _, segment := range w.text.SegmentsIn(w.stripe.Span) {
		if !w.meter.proceed(int(w.counts.prefix())) {
			return
		}
		end := min(segment.End, w.stripe.End, w.text.Forward)
		for p := max(segment.End-w.counts.prefix()+1, segment.Start, w.stripe.Start); p < end; p++ {
			if s.holds(w.text, p, segment.End-p) {
				w.settleShallow(p, p == segment.Start, segment.End-p)
			}
		}
	}
}

// settleShallow settles a forward suffix that shares no bucket with another,
// from the counts alone. It has room symbols, and first says that it begins a
// segment.
func (w *worker) settleShallow(p int64, first bool, room int64) {
	repeated := func(p, n int64) bool { return w.counts[n][w.text.Prefix(p, uint(n))] > 1 }
	n := min(room, w.counts.prefix()-1)
	for n > 0 && !repeated(p, n) {
		n--
	}
	// With a witness, the LLR would also repeat together with the symbol before it.
	if n > 0 && (first || !repeated(p-1, n+1)) {
		w.results.mark(p, n)
	}
}
