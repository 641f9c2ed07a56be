// Package parallel spreads work over threads. Work counts as done only if its
// function returned nil, and a panic on any thread reaches the caller once all
// the others have stopped.
package parallel

import (
	"context"
	"sync/atomic"
)

// For cuts [0, n) into pieces of grain and calls do on each, from at most
// threads goroutines, which worker numbers from 0. Pieces start in ascending
// order. For stops at the first error, or when ctx is done. It waits as a Group
// does.
func For(ctx context.Context, threads int, n, grain int64, do func(worker int, from, to int64) error) error {
	var next atomic.Int64
	work := func(worker int) error {
		defer next.Store(n) // However one worker ends, the others take no more.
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
				return err
			}
		}
	}
	if threads <= 1 || n <= grain {
		return work(0)
	}
	var group Group
	for worker := range int(min(int64(threads), (n+grain-1)/grain)) {
		group.Go(func() error { return work(worker) })
	}
	return group.Wait()
}
