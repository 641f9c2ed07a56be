package mismatch

import (
	"context"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// A crew is some threads that search one genome at a time.
type crew struct {
	searchers []*searcher
	outboxes  []*outbox // of each searcher

	// frontier has candidates that belong in list, unless that is nil. They stay
	// there for as long as the crew stays with one genome.
	frontier *frontier
	list     *spanList

	// The frequent seeds of a round are marked, and then listed.
	round    int64 // the most places in one
	marks    *mem.Array[uint64]
	frequent seedList
}

// makeCrews makes the crew of all threads, and the crew of each.
func (c *comparison) makeCrews(ctx context.Context) (err error) {
	z, searchers := &c.sizes, make([]*searcher, c.sizes.threads)
	for i := range searchers {
		searchers[i] = newSearcher(ctx, c)
	}
	if c.all, err = c.newCrew(searchers, z.sizes, z.round); err != nil {
		return err
	}
	for i := range searchers {
		one, err := c.newCrew(searchers[i:i+1], z.oneThread, z.oneThreadRound)
		if err != nil {
			return err
		}
		c.each = append(c.each, one)
	}
	return nil
}

func (c *comparison) newCrew(searchers []*searcher, z sizes, round int64) (*crew, error) {
	budget := c.options.Budget
	found, err := newFrontier(budget, c.text.Forward, z)
	if err != nil {
		return nil, err
	}
	r := &crew{searchers: searchers, frontier: found, round: round, frequent: newSeedList(budget)}
	r.marks, _ = mem.Make[uint64](budget, 0) // An empty array takes nothing.
	for range searchers {
		r.outboxes = append(r.outboxes, found.newOutbox())
	}
	return r, nil
}

// free may be called on nil.
func (r *crew) free() {
	if r == nil {
		return
	}
	for _, w := range r.searchers {
		w.scratch.release()
	}
	r.frontier.free()
	r.marks.Free()
	r.frequent.memory.Free()
}

// search finds the candidates that some tables have in a job.
func (r *crew) search(ctx context.Context, tables []*table, j job) error {
	if r.list != j.list {
		if err := r.handOver(ctx); err != nil {
			return err
		}
	}
	r.list = j.list
	for i, w := range r.searchers {
		w.outbox = r.outboxes[i]
	}
	for _, t := range tables {
		background := t.source
		background.segments, background.stride, background.palindromesTwice = j.segments, t.stride.background, true
		for start := j.span.Start; start < j.span.End; start += r.round {
			background.span = index.Span{Start: start, End: min(start+r.round, j.span.End)}
			if err := r.searchRound(ctx, t, background); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *crew) searchRound(ctx context.Context, t *table, background seedSource) error {
	const batchWords, batchesEach = batchPlaces / 64, 8
	if err := atLeast(r.marks, background.batches()*batchWords); err != nil {
		return err
	}
	var frequent atomic.Bool
	err := parallel.For(ctx, len(r.searchers), background.batches(), batchesEach, func(thread int, from, to int64) error {
		for batch := from; batch < to; batch++ {
			marked, err := r.searchers[thread].scan(t, &background, batch, r.marks.Data[batch*batchWords:][:batchWords])
			if err != nil {
				return err
			}
			if marked && !frequent.Load() {
				frequent.Store(true)
			}
		}
		return nil
	})
	if err != nil || !frequent.Load() {
		return err
	}
	background.marks = r.marks.Data
	if err := r.frequent.deal(ctx, r.searchers, &background); err != nil {
		return err
	}
	return parallel.For(ctx, len(r.searchers), r.frequent.buckets(), 1, func(thread int, bucket, _ int64) error {
		return r.searchers[thread].solveBucket(t, &r.frequent, bucket, background.segments)
	})
}

// handOver moves the crew's candidates, if it has any, to their list.
func (r *crew) handOver(ctx context.Context) error {
	list, f := r.list, r.frontier
	if r.list = nil; list == nil {
		return nil
	}
	for _, o := range r.outboxes {
		if err := o.flush(); err != nil {
			return err
		}
	}
	err := parallel.For(ctx, len(r.searchers), int64(len(f.zones)), 1, func(thread int, i, _ int64) error {
		if len(f.zones[i].pending) == 0 {
			return nil
		}
		return r.outboxes[thread].merger.merge(&f.zones[i], f)
	})
	if err != nil {
		return err
	}
	return list.merge(ctx, func(yield func(index.Span) bool) {
		for i := range f.zones {
			zone, base := &f.zones[i], int64(i)<<f.sizes.zoneBits
			for s := range zone.spans() {
				if !yield(index.Span{Start: base + s.Start, End: base + s.End}) {
					return
				}
			}
			zone.kept = zone.kept[:0]
		}
	})
}
