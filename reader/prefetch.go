package reader

import (
	"sync"
	"sync/atomic"
)

// Fetches reports whether ix reads its file as queries need it, as one from
// [OpenReaderAt] does, and not from a mapping or from memory.
func (ix *Index) Fetches() bool { return ix.file.CacheSize() > 0 }

const (
	maxFetchers   = 32        // queries that wait for the source at one time
	maxFetchGroup = 256       // queries whose blocks are kept together
	queryMemory   = 256 << 10 // ample for what one query reads
)

// Prefetch runs n queries in order, without a round trip to the source for each
// in turn. It calls use for consecutive groups of them, each from the query
// numbered from up to the one numbered to, and stops at the first error.
//
// If ix [Index.Fetches], it first calls fetch for the queries of a group, up to 32
// at a time on other goroutines. fetch should put its query to ix and drop the
// answer, which leaves in memory the blocks that use will need. If it fails, use
// gets the queries before that one, and Prefetch returns the error.
//
// Otherwise there is one group, and fetch is never called.
func (ix *Index) Prefetch(n int, fetch func(i int) error, use func(from, to int) error) error {
	if !ix.Fetches() {
		return use(0, n)
	}
	group := int(min(max(ix.file.CacheSize()/queryMemory, 1), maxFetchGroup))
	for from := 0; from < n; from += group {
		to, failure := min(from+group, n), error(nil)
		if to-from > 1 {
			to, failure = fetchTogether(from, to, fetch)
		}
		if err := use(from, to); err != nil {
			return err
		}
		if failure != nil {
			return failure
		}
	}
	return nil
}

// fetchTogether calls fetch for the numbers from up to to, and begins no call
// after one has failed. It returns the least number that failed, with its error,
// or else to. A panic, which may be the source's, goes on in the caller.
func fetchTogether(from, to int, fetch func(i int) error) (int, error) {
	var (
		taken    atomic.Int64
		fetchers sync.WaitGroup
		panics   = make(chan any, maxFetchers)
		errs     = make([]error, to-from)
	)
	stop := func() { taken.Store(int64(len(errs))) }
	for range min(len(errs), maxFetchers) {
		fetchers.Go(func() {
			defer func() {
				if recovered := recover(); recovered != nil {
					stop()
					panics <- recovered
				}
			}()
			for i := int(taken.Add(1) - 1); i < len(errs); i = int(taken.Add(1) - 1) {
				if errs[i] = fetch(from + i); errs[i] != nil {
					stop()
				}
			}
		})
	}
	if fetchers.Wait(); len(panics) > 0 {
		panic(<-panics)
	}
	for i, err := range errs {
		if err != nil {
			return from + i, err
		}
	}
	return to, nil
}
