package locate

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"
)

// A delivery is some consecutive sites of one chunk.
type delivery struct {
	sites []Site
	last  bool // of its chunk
	err   error
}

const (
	// A worker hands over its sites once it has this many, or at a chunk's end.
	deliverySize = 1 << 13

	// deliveriesAhead is the number that a worker may have waiting.
	deliveriesAhead = 16
)

// A worker searches every n-th chunk. Taking a chunk from each worker in turn
// gives the sites in order.
type worker struct {
	full chan delivery
	free chan []Site
}

// Sites yields all the sites in order, while some threads search ahead. progress
// hears of the positions searched, on the caller's goroutine. Memory does not
// grow with the number of sites, and no goroutine outlives the loop.
func (s *Search) Sites(ctx context.Context, threads int, progress func(done, total int64)) iter.Seq2[Site, error] {
	return func(yield func(Site, error) bool) {
		known := slices.SortedFunc(slices.Values(s.known), compareSites)
		for sites, err := range s.deliveries(ctx, threads, progress) {
			if err != nil {
				yield(Site{}, err)
				return
			}
			for _, site := range sites {
				for ; len(known) > 0 && compareSites(known[0], site) < 0; known = known[1:] {
					if !yield(known[0], nil) {
						return
					}
				}
				if !yield(site, nil) {
					return
				}
			}
		}
		for _, site := range known {
			if !yield(site, nil) {
				return
			}
		}
	}
}

// compareSites orders the sites of different queries.
func compareSites(a, b Site) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Query, b.Query))
}

// deliveries yields the sites that are searched for, some at a time. They are
// valid until the next come. It ends with the first error.
func (s *Search) deliveries(ctx context.Context, threads int, progress func(done, total int64)) iter.Seq2[[]Site, error] {
	return func(yield func([]Site, error) bool) {
		if err := ctx.Err(); err != nil {
			yield(nil, err)
			return
		}
		var busy sync.WaitGroup
		defer busy.Wait()
		ctx, stop := context.WithCancel(ctx)
		defer stop()

		workers := make([]worker, min(int64(threads), s.Chunks()))
		for i := range workers {
			workers[i] = worker{make(chan delivery, deliveriesAhead), make(chan []Site, deliveriesAhead+2)}
			busy.Go(func() { workers[i].run(ctx, s, int64(i), int64(len(workers))) })
		}
		for chunk := int64(0); chunk < s.Chunks(); {
			w := workers[chunk%int64(len(workers))]
			d := <-w.full
			if err := cmp.Or(d.err, ctx.Err()); err != nil {
				yield(nil, err)
				return
			}
			if !yield(d.sites, nil) {
				return
			}
			w.free <- d.sites[:0]
			if d.last {
				progress(s.starts(chunk).End, s.text.Length)
				chunk++
			}
		}
	}
}

// run searches the chunks from first on, step apart, until one fails or ctx ends.
func (w worker) run(ctx context.Context, s *Search, first, step int64) {
	defer close(w.full)
	finder := new(Finder)
	for chunk := first; chunk < s.Chunks(); chunk += step {
		err := finder.Load(s, s.text.Source, chunk)
		for last := false; !last; {
			d := delivery{err: err}
			select {
			case d.sites = <-w.free:
			default:
			}
			for err == nil && !finder.Done() && len(d.sites) < deliverySize && ctx.Err() == nil {
				d.sites = finder.Next(d.sites)
			}
			d.last, last = finder.Done(), finder.Done()
			select {
			case w.full <- d:
			case <-ctx.Done():
			}
			if err != nil || ctx.Err() != nil {
				return
			}
		}
	}
}
