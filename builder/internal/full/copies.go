package full

import (
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// copies finds the occurrences of the listed LLRs, numbered by start.
//
// An LLR's occurrences are the suffixes around its own in the suffix array, as
// far as neighbours share its length. Such ranges nest, so visiting each would
// not take linear time. One sweep in each direction does, with a stack of the
// LLRs whose range it is in.
type copies[P Position] struct {
	sorted *sorted[P]
	starts *bitVector // of the listed LLRs

	// The columns have an entry for each listed LLR.
	length, count []P
	other         []P // the lowest occurrence in the finished sweeps
	low           []P // the lowest so far in this one
	below         []P // the next LLR down the stack, or none
}

const (
	copyColumns = 5
	none        = -1
)

// listCopies gives out the listed LLRs with their copies, and frees s.
func (s *sorted[P]) listCopies(j *job, l *listed, out *useful.Set) error {
	n, err := l.starts.count(j.budget)
	if n == 0 || err != nil {
		return err
	}
	// The list takes the suffix array's place, and grows in steps of a sixteenth.
	const repeatSize = 24
	width := j.positionSize
	list := repeatSize * (n + n/16)
	if err := j.budget.Check(copyColumns*width*n + max(list-width*int64(len(s.sa.Data)), 0)); err != nil {
		return err
	}
	table, err := mem.Make[P](j.budget, copyColumns*n)
	if err != nil {
		return err
	}
	defer table.Free()
	column := func(i int64) []P { return table.Data[i*n : (i+1)*n] }
	c := copies[P]{s, &l.starts, column(0), column(1), column(2), column(3), column(4)}
	starts, ends := l.starts.from(0), l.ends.from(0)
	for k := range n {
		c.length[k], c.count[k], c.other[k] = P(ends.next()-starts.next()), 1, P(len(s.sa.Data))
	}
	// A sweep runs on past its piece, so there is just one piece a thread.
	ranks := int64(len(s.sa.Data))
	for _, step := range []int{1, -1} {
		err := parallel.For(j.ctx, j.threads, ranks, ranks/int64(j.threads)+1, func(_ int, from, to int64) error {
			return c.sweep(j, int(from), int(to), step)
		})
		if err != nil {
			return err
		}
	}
	s.free()
	return c.list(j, out)
}

// sweep adds the occurrences on one side, above if step is 1 and below if it is
// -1, to the LLRs whose suffixes are in sa[from:to].
func (c *copies[P]) sweep(j *job, from, to, step int) error {
	sa, ahead, r := c.sorted.sa.Data, &c.sorted.after, from
	if step < 0 {
		ahead, r = &c.sorted.before, to-1
	}
	top, pause := P(none), grain // the stack's top, and the steps until a look at the context
	for left := to - from; left > 0 || top != none; left, r = left-1, r+step {
		if pause--; pause == 0 {
			pause = grain
			if err := j.ctx.Err(); err != nil {
				return err
			}
			j.advance(grain)
		}
		p := sa[r]
		if top != none {
			c.low[top] = min(c.low[top], p)
		}
		// An LLR's range opens at its own suffix. Its count gains the ranks from here
		// to where the range closes: the one is taken off now, and the other added then.
		if left > 0 && c.starts.has(uint64(p)) {
			k := P(c.starts.rank(uint64(p)))
			c.count[k] -= P(r * step)
			c.low[k], c.below[k], top = P(len(sa)), top, k
		}
		// Ranges close where the next suffix shares too little. What occurs in an
		// inner range occurs in the one around it too.
		for top != none && !ahead.atLeast(int64(p), int64(c.length[top])) {
			c.count[top] += P(r * step)
			low := c.low[top]
			c.other[top] = min(c.other[top], low)
			if top = c.below[top]; top != none {
				c.low[top] = min(c.low[top], low)
			}
		}
	}
	return nil
}

func (c *copies[P]) list(j *job, out *useful.Set) error {
	const batch = 1024
	repeats := make([]index.Repeat, 0, batch)
	starts := c.starts.from(0)
	return parallel.For(j.ctx, 1, int64(len(c.length)), batch, func(_ int, from, to int64) error {
		repeats = repeats[:0]
		for k := from; k < to; k++ {
			repeats = append(repeats, index.NewRepeat(starts.next(), int64(c.length[k]), int64(c.count[k]), int64(c.other[k])))
		}
		return out.List(repeats)
	})
}
