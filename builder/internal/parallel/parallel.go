// Package parallel spreads a loop over threads.
package parallel

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// For cuts [0, n) into pieces of grain and calls do on each, from at most
// threads goroutines, which worker numbers from 0. Pieces start in ascending
// order. For stops at the first error, or when ctx is done.
func For(ctx context.Context, threads int, n, grain int64, do func(worker int, from, to int64) error) error {
	var next atomic.Int64
	work := func(worker int) error {
		for {
			from := next.Add(grain) - grain
			if from >= n {
				return nil
			}
			err := ctx.Err()
			if err == nil {
				err = do(worker, from, min(from+grain, n))
			}
			if err != nil {
				next.Store(n)
				return err
			}
		}
	}
	if threads <= 1 || n <= grain {
		return work(0)
	}
	var group errgroup.Group
	for worker := range int(min(int64(threads), (n+grain-1)/grain)) {
		group.Go(func() error { return work(worker) })
	}
	return group.Wait()
}
