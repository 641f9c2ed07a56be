package spotcheck

import (
	"context"

	"github.com/lrindex/lrindex/index"
)

const (
	// Claims come from this many windows of the text, so that they touch few of
	// the index's blocks.
	windows = 1024

	// Claims that exceed the index's minimum length by more than this are left out.
	// They cost the most to compare, and a missing LLR mostly makes a short one.
	longestExcess = 200

	// lettersPerClaim bounds the claims' mean length, and so their memory.
	lettersPerClaim = 256
)

// choose returns about count claims next to LLRs, and a quarter as many that
// cover evenly spread positions. With fewer LLRs it takes more of the latter.
func (c *checker) choose(ctx context.Context, count int64) (claims []index.Span) {
	least := c.summary.MinLength
	count = min(count, count*lettersPerClaim/max(least, 1))
	n := min(windows, count/16+1, c.length/64+1)
	perWindow := count/n + 1

	// LLRs come in clusters. So a window is wider than its share of them needs on
	// average, and what it leaves of that share goes to the next.
	var quota int64
	width := 8 * perWindow * (c.length/max(c.summary.Useful, 1) + 1)
	var segment index.Span
	add := func(s index.Span) {
		if s.Start < 0 || s.Len() == 0 || s.Len() > least+longestExcess {
			return
		}
		if !holds(segment, s) {
			segment = c.view.NextSegment(s.Start)
		}
		if holds(segment, s) {
			claims = append(claims, s)
		}
	}
	scan := new(index.Scan)
	for i := int64(0); i < n && ctx.Err() == nil; i++ {
		window := c.within(c.part(i, n), width)
		if window.Len() == 0 {
			continue
		}
		quota = c.nextToLLRs(scan, window, quota+perWindow, add)
		positions := max(perWindow/4, min(quota, perWindow)) + 1
		for x, step := window.Start, max(window.Len()/positions, 8); x < window.End; x += step {
			add(c.view.ShortestUnique(index.Span{Start: x, End: x + 1}))
		}
	}
	return claims
}

// nextToLLRs adds, for up to quota LLRs that start in window, the shortest
// substring from the position before that lies in no LLR. It may hold a break.
// It returns what is left of the quota.
func (c *checker) nextToLLRs(scan *index.Scan, window index.Span, quota int64, add func(index.Span)) int64 {
	var previousEnd int64
	scan.Reset(index.Span{End: c.length}, index.Span{Start: max(window.Start-1, 0), End: window.End})
	for llrs := scan.Next(c.view); len(llrs) > 0; llrs = scan.Next(c.view) {
		for _, llr := range llrs {
			if start := llr.Start - 1; llr.Start >= window.Start {
				add(index.Span{Start: start, End: max(previousEnd+1, start+max(c.summary.MinLength, 1))})
				if quota--; quota == 0 {
					return 0
				}
			}
			previousEnd = llr.End
		}
	}
	return quota
}

// A claim is a span of the text and its letters.
type claim struct {
	start   int64
	letters []byte
}

// read spells the claims.
func (c *checker) read(ctx context.Context, spans []index.Span) []claim {
	var total int64
	for _, s := range spans {
		total += s.Len()
	}
	claims, letters := make([]claim, 0, len(spans)), make([]byte, total)
	for i, s := range spans {
		if i%256 == 0 && ctx.Err() != nil {
			break
		}
		c.view.Sequence(letters[:s.Len()], s.Start)
		claims, letters = append(claims, claim{s.Start, letters[:s.Len()]}), letters[s.Len():]
	}
	return claims
}
