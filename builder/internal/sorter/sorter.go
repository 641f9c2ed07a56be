// Package sorter chooses between the bucket sorter and the full sorter.
package sorter

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/lrindex/lrindex/builder/internal/bucket"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// The bucket sorter's allowances. It is far more patient if the full sorter would
// not fit: a slow build is better than none. Tests lower them.
var (
	Work        int64 = bucket.UsualWork
	PatientWork int64 = 32 * bucket.UsualWork
)

// Sort fills set by the bucket sorter, unless the full sorter is asked for or the
// input proves too repetitive. It calls begin as each sorter starts, for the
// function that takes its progress.
func Sort(ctx context.Context, in *load.Input, set *useful.Set, askedFull bool, begin func() func(done, total int64)) (usedFull bool, err error) {
	if !askedFull {
		if err := sortBuckets(ctx, in, set, begin()); !errors.Is(err, bucket.ErrWork) {
			return false, err
		}
		set.Reset()
		if err := in.Budget.Check(full.Memory(in.Corpus)); err != nil {
			return false, fmt.Errorf("the input is so repetitive that it takes the full sorter: %w", in.Explain(err))
		}
	}
	return true, full.Sort(ctx, in.Corpus, set, in.Budget, in.Threads, begin())
}

func sortBuckets(ctx context.Context, in *load.Input, set *useful.Set, progress func(done, total int64)) error {
	o := bucket.Options{Threads: bucketThreads(in), Budget: in.Budget, Work: Work, Progress: progress}
	if full.Memory(in.Corpus) > in.Budget.Left() {
		o.Work = PatientWork
	}
	err := bucket.Sort(ctx, in.Corpus, set, o)
	// The budget no longer counts the sorter's heap, so unless there is room to
	// spare, that must really go.
	if errors.Is(err, bucket.ErrWork) || in.Budget.Left() < 4*bucket.MinMemory(in.Corpus, o.Threads)+set.ListSize() {
		debug.FreeOSMemory()
	}
	return err
}

// bucketThreads gives up threads whose own memory would crowd a small budget.
func bucketThreads(in *load.Input) int {
	threads, least := in.Threads, bucket.MinMemory(in.Corpus, 1)
	for threads > 1 && bucket.MinMemory(in.Corpus, threads)-least > (in.Budget.Left()-least)/4 {
		threads = threads * 3 / 4
	}
	return threads
}

// Memory returns what is enough for the set and for the first sorter tried, on a
// corpus with the Bits and lengths of shape, given that one position in 48 starts
// a listed LLR. In the human X chromosome, one in 130 does.
func Memory(shape *corpus.Corpus, askedFull bool) int64 {
	marks, list := shape.Forward/4, shape.Forward/2
	if askedFull {
		return marks + list + full.Memory(shape)
	}
	return marks + list + 16<<20 + shape.Len/8
}
