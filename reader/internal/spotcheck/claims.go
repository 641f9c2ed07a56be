package spotcheck

import (
	"context"

	"github.com/lrindex/lrindex/index"
)

const (
	// Claims come from this many windows of the text, so that they touch few of
	// the index's blocks.
	windows = 1024

	// Claims that exceed the index's least length by more than this are left out.
	// They cost the most to compare, and a missing LLR mostly makes a short one.
	longestExcess = 200

	// lettersPerClaim bounds the claims' mean length, and so their memory.
	lettersPerClaim = 256
)

// choose returns about count claims next to LLRs, if there are as many, and a
// quarter as many that cover evenly spread positions.
func (c *checker) choose(ctx context.Context, count int64) (claims []index.Span) {
	least := c.summary.MinLength
	count = min(count, count*lettersPerClaim/max(least, 1))
	n := min(windows, count/16+1, c.length/64+1)
	perWindow := count/n + 1
	width := perWindow * (c.length/max(c.summary.Useful, 1) + 1)
	add := func(claim index.Span) {
		if claim.Start >= 0 && claim.Len() > 0 && claim.Len() <= least+longestExcess {
			claims = append(claims, claim)
		}
	}
	scan := new(index.Scan)
	for i := int64(0); i < n && ctx.Err() == nil; i++ {
		window := c.within(c.part(i, n), width)
		if window.Len() == 0 {
			continue
		}
		// LLRs come in clusters, so a window may take more than its share.
		c.nextToLLRs(scan, window, 4*perWindow, add)
		for x, step := window.Start, max(4*window.Len()/perWindow, 8); x < window.End; x += step {
			add(c.view.ShortestUnique(index.Span{Start: x, End: x + 1}))
		}
	}
	return claims
}

// nextToLLRs adds, for at most limit LLRs that start in window, the shortest
// substring from the position before that lies in no LLR. It may hold a break.
func (c *checker) nextToLLRs(scan *index.Scan, window index.Span, limit int64, add func(index.Span)) {
	var previousEnd int64
	scan.Reset(index.Span{End: c.length}, index.Span{Start: max(window.Start-1, 0), End: window.End})
	for llrs := scan.Next(c.view); len(llrs) > 0; llrs = scan.Next(c.view) {
		for _, llr := range llrs {
			if start := llr.Start - 1; llr.Start >= window.Start {
				add(index.Span{Start: start, End: max(previousEnd+1, start+max(c.summary.MinLength, 1))})
				if limit--; limit == 0 {
					return
				}
			}
			previousEnd = llr.End
		}
	}
}

// A claimSet is claims with their letters.
type claimSet struct {
	starts  []int64 // in the text
	offsets []int   // claim i is letters[offsets[i]:offsets[i+1]]
	letters []byte
	longest int

	// A copy with E mismatches has none in one of any E+1 parts of a claim. So
	// each claim begins with that many seeds, all of this length.
	seedLength int
}

func (s *claimSet) lettersOf(i int) []byte { return s.letters[s.offsets[i]:s.offsets[i+1]] }

// read spells the claims. Those too short for their seeds are lengthened, which
// leaves them claims: whatever holds a unique substring is unique.
func (c *checker) read(ctx context.Context, claims []index.Span) *claimSet {
	seeds := int64(c.summary.Mismatches + 1)
	seedLength := max(c.shortLength(claims)/seeds, 1)
	var total int64
	for _, claim := range claims {
		total += max(claim.Len(), seeds*seedLength)
	}
	set := &claimSet{
		starts: make([]int64, 0, len(claims)), offsets: make([]int, 1, len(claims)+1), letters: make([]byte, 0, total),
		seedLength: int(seedLength),
	}
	for i, claim := range claims {
		if i%256 == 0 && ctx.Err() != nil {
			break
		}
		if claim.End = max(claim.End, claim.Start+seeds*seedLength); claim.End < c.length {
			at, n := len(set.letters), int(claim.Len())
			set.letters = set.letters[:at+n]
			c.view.Sequence(set.letters[at:], claim.Start)
			set.starts, set.offsets, set.longest = append(set.starts, claim.Start), append(set.offsets, at+n), max(set.longest, n)
		}
	}
	return set
}

// shortLength returns the length that nine claims in ten have at least.
func (c *checker) shortLength(claims []index.Span) int64 {
	var counts [longestExcess + 1]int
	for _, claim := range claims {
		counts[claim.Len()-c.summary.MinLength]++
	}
	excess := 0
	for shorter := counts[0]; shorter < len(claims)/10; shorter += counts[excess] {
		excess++
	}
	return c.summary.MinLength + int64(excess)
}
