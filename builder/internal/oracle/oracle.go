// Package oracle serves tests. It makes texts from strings, and finds their
// repeats from the definitions alone, in quadratic time.
package oracle

import (
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/index"
)

// An LLR is the longest repeat that starts at a position, with its copies.
type LLR struct {
	index.Span
	Count int64 // occurrences on the strands indexed, its own included
	Other int64 // the lowest start of another occurrence
}

// LLRs returns the LLR of each forward position: an empty span if it has none.
func LLRs(c *corpus.Corpus) []LLR {
	codes := unpack(c)
	llrs := make([]LLR, len(codes))
	// shared[j] is the length of the common prefix of suffixes i and j.
	shared := make([]int32, len(codes)+1)
	for i := len(codes) - 1; i >= 0; i-- {
		var longest int32
		var count, other int64
		for j, code := range codes {
			shared[j] = 0
			if code != codes[i] || code == gap || j == i {
				continue
			}
			shared[j] = shared[j+1] + 1
			if shared[j] > longest {
				longest, count, other = shared[j], 1, int64(j)
			}
			if shared[j] == longest {
				count++
			}
		}
		llrs[i] = LLR{index.Span{Start: int64(i), End: int64(i) + int64(longest)}, count, other}
	}
	return llrs[:c.Forward]
}

// LLRc returns the useful LLRs, those inside no other LLR, by ascending start.
func LLRc(c *corpus.Corpus) []LLR {
	var useful []LLR
	var reach int64
	for _, llr := range LLRs(c) {
		if llr.Len() > 0 && llr.End > reach {
			useful, reach = append(useful, llr), llr.End
		}
	}
	return useful
}

// Useful returns what a sorter must leave in a useful.Set with that MinListed.
// Repeats is empty but not nil if there are none.
func Useful(c *corpus.Corpus, minListed int64) index.Useful {
	u := index.Useful{Marks: make([]uint64, 2*(c.Forward/64+1)), Repeats: []index.Repeat{}}
	for _, llr := range LLRc(c) {
		u.Marks[llr.Start/64*2] |= 1 << (llr.Start % 64)
		u.Marks[(llr.End-1)/64*2+1] |= 1 << ((llr.End - 1) % 64)
		if llr.Len() >= minListed {
			u.Repeats = append(u.Repeats, index.NewRepeat(llr.Start, llr.Len(), llr.Count, llr.Other))
		}
	}
	return u
}

// AllLongest returns the longest repeats that cover [start, end), by ascending
// start, given the result of LLRs.
func AllLongest(llrs []LLR, start, end int64) []index.Span {
	var longest []index.Span
	for _, llr := range llrs[:start+1] {
		switch {
		case llr.End < end:
		case longest == nil || llr.Len() > longest[0].Len():
			longest = []index.Span{llr.Span}
		case llr.Len() == longest[0].Len():
			longest = append(longest, llr.Span)
		}
	}
	return longest
}
