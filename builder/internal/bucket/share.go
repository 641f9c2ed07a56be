package bucket

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
)

// ShareRule numbers the rule by which LLRs are dealt to shares. Shares that
// were dealt by different rules do not add up to the whole.
const ShareRule = 1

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
func shareSymbols(c *corpus.Corpus, parts int) uint {
	if parts <= 1 {
		return 0
	}
	const stringsPerShare = 64
	want, alphabet := min(stringsPerShare*float64(parts), float64(c.Len)/4), effectiveAlphabet(c)
	n := uint(1)
	for strings := alphabet; strings < want && (n+1)*c.Bits <= leanPrefixBits; strings *= alphabet {
		n++
	}
	return n
}

// cutShare returns one of so many shares of about equal size. It is given how
// often each string of so many symbols occurs.
func cutShare(counts []int64, symbols uint, part, parts int) share {
	var total, before uint64
	for _, n := range counts {
		total += uint64(n)
	}
	s := share{symbols: symbols}
	for i, n := range counts {
		// A string goes to the part in which its middle suffix falls.
		high, low := bits.Mul64(before+uint64(n)/2, uint64(parts))
		owner, _ := bits.Div64(high, low, total+1)
		if owner < uint64(part) {
			s.from = uint64(i) + 1
		}
		if owner <= uint64(part) {
			s.to = uint64(i) + 1
		}
		before += uint64(n)
	}
	return s
}

// holds reports whether the suffix at p, which has so much room, is in s.
func (s share) holds(t *text, p, room int64) bool {
	var first uint64
	if room >= int64(s.symbols) {
		first = t.at(p) >> (64 - s.symbols*t.Bits)
	}
	return s.from <= first && first < s.to
}

// buckets returns the range of buckets in s.
func (s share) buckets(prefix, symbolBits uint) (from, to int) {
	shift := (prefix - s.symbols) * symbolBits
	return int(s.from << shift), int(s.to << shift)
}
