package full

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
)

// Arrays is the paper's rank and LCP arrays, counted from 0. LCP[r] is the
// length of the common prefix of the suffixes of ranks r-1 and r, up to the
// first break. It has one entry more than Rank, and both its ends are 0.
type Arrays[P Position] struct{ Rank, LCP *mem.Array[P] }

// Free gives the arrays' memory back.
func (a Arrays[P]) Free() {
	a.Rank.Free()
	a.LCP.Free()
}

// ArraysMemory returns the most that NewArrays takes from its budget.
func ArraysMemory(c *corpus.Corpus) int64 {
	matches := c.Len * 5 / 8 // two vectors of 2n bits, with their counts
	return max(Memory(c), 2*positionSize(c)*c.Len+matches+roundings)
}

// NewArrays returns the arrays of c. P may be int32 only if c is Narrow.
func NewArrays[P Position](ctx context.Context, c *corpus.Corpus, budget *mem.Budget, threads int, progress func(done, total int64)) (Arrays[P], error) {
	if err := budget.Check(ArraysMemory(c)); err != nil {
		return Arrays[P]{}, err
	}
	j := newJob(ctx, c, budget, threads, progress)
	s := new(sorted[P])
	defer s.free()
	var a Arrays[P]
	if err := a.fill(j, c, s); err != nil {
		a.Free()
		return Arrays[P]{}, err
	}
	j.advance(j.total)
	return a, nil
}

func (a *Arrays[P]) fill(j *job, c *corpus.Corpus, s *sorted[P]) (err error) {
	if err := s.fill(j, c); err != nil {
		return err
	}
	n := len(s.sa.Data)
	if a.Rank, err = mem.Make[P](j.budget, int64(n)); err != nil {
		return err
	}
	rank := a.Rank.Data
	err = j.spread(n, func(_, from, to int) {
		for r, p := range s.sa.Data[from:to] {
			rank[p] = P(from + r)
		}
	})
	if err != nil {
		return err
	}
	s.sa.Free()
	if a.LCP, err = mem.Make[P](j.budget, int64(n)+1); err != nil {
		return err
	}
	return j.spread(n, func(_, from, to int) {
		lcp, before := a.LCP.Data, s.before.seek(int64(from))
		for p := from; p < to; p++ {
			lcp[rank[p]] = P(before.next() - 2*int64(p))
		}
	})
}
