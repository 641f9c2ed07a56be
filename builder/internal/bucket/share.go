package bucket

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/scatter"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// ShareRule numbers the rule by which LLRs are dealt to shares. Shares that
// were dealt by different rules do not add up to the whole.
const ShareRule = 1

// InShare returns a function that says whether a useful LLR is one that Sort finds
// with o.Part and o.Parts. With it, another sorter's result can be cut to a share.
// The function reads c, and is safe for concurrent use.
func InShare(ctx context.Context, c *corpus.Corpus, o Options) (func(start, length int64) bool, error) {
	symbols, err := shareSymbols(c, o)
	if err != nil {
		return nil, err
	}
	if symbols == 0 {
		return func(_, _ int64) bool { return true }, nil
	}
	t := corpus.NewText(c)
	counts, err := countStrings(ctx, t, scatter.Cut(t, 1, symbols, tier.Best), symbols)
	if err != nil {
		return nil, err
	}
	s := cutShare(counts[symbols], symbols, o)
	return func(start, _ int64) bool { return s.holds(t, start, t.Room(start)) }, nil
}

// A share is the suffixes that one of several independent sorts settles: those
// whose first symbols, read as a number, are at least from and below to. A
// suffix that has fewer symbols counts as 0.
//
// The number of symbols is not the length of a bucket's prefix, which varies
// with threads and memory. It is never greater, so a share is whole buckets.
type share struct {
	symbols  uint
	from, to uint64
}

// shareSymbols returns how many symbols decide a suffix's share: enough that a
// share is many strings, and so can be cut to size. It uses only arithmetic that
// every CPU rounds alike.
func shareSymbols(c *corpus.Corpus, o Options) (uint, error) {
	parts := max(o.Parts, 1)
	if o.Part < 0 || o.Part >= parts {
		return 0, fmt.Errorf("Options.Part is %d, but there are %d shares", o.Part, parts)
	}
	if parts == 1 || len(c.Segments) == 0 {
		return 0, nil
	}
	const stringsPerShare = 64
	want, alphabet := min(stringsPerShare*float64(parts), float64(c.Len)/4), effectiveAlphabet(c)
	n := uint(1)
	for strings := alphabet; strings < want && (n+1)*c.Bits <= leanPrefixBits; strings *= alphabet {
		n++
	}
	return n, nil
}

// cutShare returns share o.Part, of o.Parts that are about equal in size. It is
// given how often each string of so many symbols occurs.
func cutShare(counts []int64, symbols uint, o Options) share {
	if symbols == 0 {
		return share{to: 1}
	}
	var total, before uint64
	for _, n := range counts {
		total += uint64(n)
	}
	s := share{symbols: symbols}
	for i, n := range counts {
		// A string goes to the part in which its middle suffix falls.
		high, low := bits.Mul64(before+uint64(n)/2, uint64(o.Parts))
		owner, _ := bits.Div64(high, low, total+1)
		if owner < uint64(o.Part) {
			s.from = uint64(i) + 1
		}
		if owner <= uint64(o.Part) {
			s.to = uint64(i) + 1
		}
		before += uint64(n)
	}
	return s
}

// holds reports whether the suffix at p, which has so much room, is in s.
func (s share) holds(t *corpus.Text, p, room int64) bool {
	var first uint64
	if room >= int64(s.symbols) {
		first = t.Prefix(p, s.symbols)
	}
	return s.from <= first && first < s.to
}

// buckets returns the range of buckets in s.
func (s share) buckets(prefix, symbolBits uint) (from, to int) {
	shift := (prefix - s.symbols) * symbolBits
	return int(s.from << shift), int(s.to << shift)
}
