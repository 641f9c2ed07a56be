package mismatch

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// agree returns how many bases the text has in common from a and from b, up to
// limit, by comparing them all.
func (t *text) agree(a, b, limit int64) int64 {
	if t.kernels >= tier.AVX2 {
		return min(agreeAVX2(t.planes, a, b, limit), limit)
	}
	for n := int64(0); n < limit; n += 64 {
		if differ := t.planes.at(a + n).differences(t.planes.at(b + n)); differ != 0 {
			return min(n+int64(bits.TrailingZeros64(differ)), limit)
		}
	}
	return limit
}

// match is agree, but it jumps over tandem runs. By the theorem of Fine and
// Wilf, two runs that agree for the sum of their periods agree until one ends.
func (t *text) match(a, b, limit int64) (n int64) {
	// Most matches end sooner than a look at the runs would pay.
	if len(t.runs) > 0 {
		first := min(limit, runPeriods*t.runs[0].period)
		if n = t.agree(a, b, first); n < first || n == limit {
			return n
		}
	}
	for i := range t.runs {
		s, from := &t.runs[i], n
		if len(s.spans) == 0 {
			continue
		}
		n += t.agree(a+n, b+n, min(2*s.period, limit-n))
		if n < from+2*s.period {
			return n
		}
		if rest := s.rest(a + from); rest > 0 {
			n = min(max(n, from+min(rest, s.rest(b+from))), limit)
		}
	}
	return n + t.agree(a+n, b+n, limit-n)
}

// extend returns how far the text from a and from b differs in at most so many
// positions, up to limit.
func (t *text) extend(a, b, limit int64, mismatches int) int64 {
	for n := int64(0); n < limit; {
		differ := t.planes.at(a + n).differences(t.planes.at(b + n))
		if differ == 0 && n+64 < limit {
			n += 64 + t.match(a+n+64, b+n+64, limit-n-64)
			continue
		}
		count := bits.OnesCount64(differ)
		if count > mismatches {
			return min(n+int64(bits.TrailingZeros64(forgive(differ, mismatches))), limit)
		}
		n, mismatches = n+64, mismatches-count
	}
	return limit
}

// forgive clears the n lowest set bits of differ, for n up to MaxMismatches.
func forgive(differ uint64, n int) uint64 {
	differ &= differ - uint64(one(n > 0))
	differ &= differ - uint64(one(n > 1))
	differ &= differ - uint64(one(n > 2))
	return differ & (differ - uint64(one(n > 3)))
}
