package scan

import (
	"iter"
	"slices"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/internal/full"
)

// walk is the paper's Algorithms 1 and 2, on the rank and LCP arrays.
type walk[P full.Position] struct{ full.Arrays[P] }

func newWalk[P full.Position](p *preparation) (finder, error) {
	arrays, err := full.NewArrays[P](p.ctx, p.Corpus, p.Budget, p.Threads, p.calls.Begin(builder.Sorting))
	if err != nil {
		return nil, err
	}
	return walk[P]{arrays}, nil
}

// covering yields the LLRs that cover query, from right to left. It stops at the
// first that does not, since no LLR ends after one that starts later.
func (w walk[P]) covering(query Span) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		rank, lcp := w.Rank.Data, w.LCP.Data
		for i := query.Start; i >= 0; i-- {
			llr := Span{Start: i, End: i + int64(max(lcp[rank[i]], lcp[rank[i]+1]))}
			if llr.End < query.End || !yield(llr) {
				return
			}
		}
	}
}

// Longest is Algorithm 1.
func (w walk[P]) Longest(query Span) (best Span) {
	for llr := range w.covering(query) {
		if llr.Len() >= best.Len() {
			best = llr
		}
	}
	return best
}

// AllLongest is Algorithm 2: one walk for the length, and one for the answers.
func (w walk[P]) AllLongest(dst []Span, query Span) []Span {
	length, first := w.Longest(query).Len(), len(dst)
	for llr := range w.covering(query) {
		if llr.Len() == length {
			dst = append(dst, llr)
		}
	}
	slices.Reverse(dst[first:])
	return dst
}
