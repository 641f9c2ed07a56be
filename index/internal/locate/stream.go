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

// A worker searches one chunk after another, and delivers their sites.
type worker struct {
	full chan delivery
	free chan []Site
}

// A queue hands out the chunks in order to whichever worker is free, so a slow
// core holds up no other.
type queue struct {
	mu     sync.Mutex
	next   int64
	takers chan worker // of each chunk in turn; it has room for all that can be under way
}

// take returns the next chunk, unless all of some number are taken.
func (q *queue) take(w worker, chunks int64) (chunk int64, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.next == chunks {
		return 0, false
	}
	q.takers <- w
	q.next++
	return q.next - 1, true
}

// Sites yields all the sites in order, while some threads search ahead. progress
// hears of the positions searched, on the caller's goroutine. Memory does not
// grow with the number of sites, and no goroutine outlives the loop.
func (s *Search) Sites(ctx context.Context, threads int, progress func(done, total int64)) iter.Seq2[Site, error] {
	return func(yield func(Site, error) bool) {
		count := 0
		pass := func(site Site) bool {
			if count++; ended(ctx, count) { // A delivery can hold millions.
				yield(Site{}, ctx.Err())
				return false
			}
			return yield(site, nil)
		}
		known := slices.SortedFunc(slices.Values(s.known), compareSites)
		for sites, err := range s.deliveries(ctx, threads, progress) {
			if err != nil {
				yield(Site{}, err)
				return
			}
			for _, site := range sites {
				for ; len(known) > 0 && compareSites(known[0], site) < 0; known = known[1:] {
					if !pass(known[0]) {
						return
					}
				}
				if !pass(site) {
					return
				}
			}
		}
		for _, site := range known {
			if !pass(site) {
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

		workers := min(int64(threads), s.Chunks())
		q := &queue{takers: make(chan worker, workers*(deliveriesAhead+2))}
		for range workers {
			w := worker{make(chan delivery, deliveriesAhead), make(chan []Site, deliveriesAhead+2)}
			busy.Go(func() { w.run(ctx, s, q) })
		}
		for chunk := range s.Chunks() {
			var w worker
			select {
			case w = <-q.takers:
			case <-ctx.Done():
			}
			for last := false; !last; {
				var d delivery
				select {
				case d = <-w.full:
				case <-ctx.Done():
				}
				if err := cmp.Or(d.err, ctx.Err()); err != nil {
					yield(nil, err)
					return
				}
				if last = d.last; !yield(d.sites, nil) {
					return
				}
				w.free <- d.sites[:0]
			}
			progress(s.starts(chunk).End, s.text.Length)
		}
	}
}

// run searches chunks until none is left, one fails or ctx ends.
func (w worker) run(ctx context.Context, s *Search, q *queue) {
	finder := new(Finder)
	for chunk, ok := q.take(w, s.Chunks()); ok; chunk, ok = q.take(w, s.Chunks()) {
		err := finder.Load(ctx, s, s.text.Source, chunk)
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
