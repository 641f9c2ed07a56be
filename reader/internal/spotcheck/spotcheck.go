// Package spotcheck tests a sample of an index's answers against its sequence.
//
// An index that lacks some useful LLRs can still keep every rule of the format.
// What gives it away is that it calls a repeat unique. A claim is a substring
// that the index calls unique, and a copy of it elsewhere refutes it. This
// package takes claims from all over the text, and looks for their copies in
// pieces from all over the text.
//
// Which claims are false? Take the LLR that follows a missing one. The index's
// shortest unique substring from one position before it ends just past the LLR
// that precedes the missing one, and so lies inside the missing one. So if one
// LLR in 64 is missing, about one such claim in 64 is false. Where no LLR is
// left to go by, the shortest unique substrings of evenly spread positions serve.
//
// A false claim may have only one copy, which is found if it lies in a piece.
// The chance of a refutation thus depends on the number of claims times the share
// of the text that is searched. That product stays the same if the claims and
// the positions searched both grow as the square root of the text's length, and
// so does the time. A short text is searched whole.
//
// The search is not the one behind reader's Locate. That must find every site, so on
// a genome it takes a few times as long, and on many tandem runs hundreds of times.
// This one may miss some copies, and so can bound its work in common repeats.
//
// The sample depends only on the index, so the verdict is always the same.
package spotcheck

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lrindex/lrindex/index"
)

// The size of the sample, for a text of n positions.
const (
	claimsPerRoot   = 3  // times √n: claims next to LLRs
	searchedPerRoot = 80 // times √n: positions searched
	fewestClaims    = 4096

	wantedPairs    = 10 * 64 // LLRs whose copy is searched: ten for each 64th
	mostForFewLLRs = 1 << 20 // positions
)

// Check panics with an *[index.Damage] if it finds a copy of a substring that v
// calls unique. A lean index passes unchecked, and so does a comparison, where a
// copy in the text refutes nothing. v must have passed its Verify,
// whose use of ctx this shares. It returns an error only if ctx ends first.
func Check(ctx context.Context, v *index.View) error {
	c := checker{view: v, summary: v.Summary(), random: rand.New(rand.NewPCG(1, 1))}
	if c.summary.Lean || c.summary.IsComparison() {
		return nil
	}
	c.length = c.summary.Positions + c.summary.Records
	root := int64(math.Sqrt(float64(c.length)))
	claims := c.read(ctx, c.choose(ctx, max(claimsPerRoot*root, fewestClaims)))

	// An index of few LLRs has few claims next to them, and so needs more searched.
	forFewLLRs := min(c.length*wantedPairs/max(c.summary.Useful, 1), mostForFewLLRs)
	c.search(ctx, claims, max(searchedPerRoot*root, forFewLLRs))
	return ctx.Err()
}

type checker struct {
	view    *index.View
	summary index.Summary
	length  int64 // of the text
	random  *rand.Rand

	mostCompared int // claims of one table, with one strand of a piece
}

// part returns the i-th of n equal parts of the text.
func (c *checker) part(i, n int64) index.Span {
	return index.Span{Start: c.length * i / n, End: c.length * (i + 1) / n}
}

// within returns a random span of some length in s, or all of a shorter s.
func (c *checker) within(s index.Span, length int64) index.Span {
	if s.Len() <= length {
		return s
	}
	start := s.Start + c.random.Int64N(s.Len()-length+1)
	return index.Span{Start: start, End: start + length}
}

// refute is given the span of a claim and another whose letters match it. It reports
// the damage, unless that is the claim itself or holds a break. It also puts
// the claim to the index again, so that no slip in choosing it can raise an alarm.
func (c *checker) refute(own, other index.Span, reverse bool) {
	itself := other == own && !reverse
	if itself || !holds(c.view.NextSegment(other.Start), other) || c.view.ShortestUnique(own) != own {
		return
	}
	strand := ""
	if reverse {
		strand = " on the other strand"
	}
	panic(&index.Damage{Tag: "LLRC", Cause: fmt.Errorf("it is incomplete: it calls %s unique, which has a copy%s at %s",
		c.describe(own), strand, c.describe(other))})
}

func holds(outer, inner index.Span) bool { return outer.Start <= inner.Start && inner.End <= outer.End }

func (c *checker) describe(s index.Span) string {
	record := c.view.RecordOf(s)
	s = c.view.Local(c.view.Record(record), s)
	return fmt.Sprintf("[%d, %d) of record %q", s.Start, s.End, c.view.Name(record))
}
