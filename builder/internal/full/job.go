package full

import (
	"context"
	"sync"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
)

// passes is about how many times Sort steps through the corpus.
const passes = 20

// A job is what all stages of one sort share.
type job struct {
	ctx     context.Context
	budget  *mem.Budget
	threads int

	positionSize int64 // in bytes

	mu          sync.Mutex
	progress    func(done, total int64)
	done, total int64
}

func newJob(ctx context.Context, c *corpus.Corpus, budget *mem.Budget, threads int, progress func(done, total int64)) *job {
	return &job{ctx: ctx, budget: budget, threads: threads, positionSize: positionSize(c), progress: progress, total: passes * c.Len}
}

func (j *job) advance(steps int64) {
	if j.progress == nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.done = min(j.done+steps, j.total)
	j.progress(j.done, j.total)
}

// spread runs a loop of n steps in pieces, on all threads.
func (j *job) spread(n int, do func(worker, from, to int)) error { return j.loop(j.threads, n, do) }

// inOrder runs a loop of n steps in pieces, one after another.
func (j *job) inOrder(n int, do func(from, to int)) error {
	return j.loop(1, n, func(_, from, to int) { do(from, to) })
}

func (j *job) loop(threads, n int, do func(worker, from, to int)) error {
	return parallel.For(j.ctx, threads, int64(n), grain, func(worker int, from, to int64) error {
		do(worker, int(from), int(to))
		j.advance(to - from)
		return nil
	})
}
