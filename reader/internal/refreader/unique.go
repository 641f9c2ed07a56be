package refreader

import (
	"slices"
	"sort"
)

// AllShortestUnique returns the shortest unique substrings that cover x to y,
// inclusive.
func (ix *Index) AllShortestUnique(x, y int64) (answers []Span) {
	segment := ix.segmentBy(x)
	inSegment := func(s Span) bool { return segment.Start <= s.Start && s.End <= segment.End }
	for _, s := range ix.outsideLLRs(x, y) {
		switch {
		case !inSegment(s):
		case answers == nil || s.End-s.Start < answers[0].End-answers[0].Start:
			answers = []Span{s}
		case s.End-s.Start == answers[0].End-answers[0].Start:
			answers = append(answers, s)
		}
	}
	if answers == nil || answers[0].End-answers[0].Start >= ix.MinLength {
		return answers
	}

	answers = nil
	llrs := ix.covering(x, y)
	for start := y + 1 - ix.MinLength; start <= x; start++ {
		s := Span{start, start + ix.MinLength}
		holds := func(llr Span) bool { return llr.Start <= s.Start && s.End <= llr.End }
		if inSegment(s) && !slices.ContainsFunc(llrs, holds) {
			answers = append(answers, s)
		}
	}
	return answers
}

// outsideLLRs lists the substrings among which the shortest unique ones are.
func (ix *Index) outsideLLRs(x, y int64) (spans []Span) {
	end := y + 1
	for _, llr := range ix.covering(x, y) {
		spans, end = append(spans, Span{llr.Start - 1, end}), llr.End+1
	}
	return append(spans, Span{x, end})
}

// covering returns all the useful LLRs that cover x to y, the short ones too.
func (ix *Index) covering(x, y int64) (llrs []Span) {
	for i := ix.L(y); i <= ix.R(x); i++ {
		llrs = append(llrs, ix.useful(i))
	}
	return llrs
}

// useful returns entry i of LLRc: R reaches i at its start, and L passes i at its end.
func (ix *Index) useful(i int64) Span {
	first := func(reached func(p int64) bool) int64 {
		return int64(sort.Search(int(ix.n), func(p int) bool { return reached(int64(p)) }))
	}
	return Span{first(func(p int64) bool { return ix.R(p) >= i }), first(func(p int64) bool { return ix.L(p) > i })}
}
