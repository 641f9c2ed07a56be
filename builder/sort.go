package builder

import (
	"context"
	"errors"
	"runtime/debug"

	"github.com/lrindex/lrindex/builder/internal/bucket"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// bucketWork is the bucket sorter's allowance. Tests lower it.
var bucketWork int64 = bucket.UsualWork

// sort fills set by the bucket sorter, unless the full sorter is asked for or the
// input proves too repetitive.
func (b *build) sort(ctx context.Context, set *useful.Set) error {
	in := b.in
	if !b.FullSorter {
		err := bucket.Sort(ctx, in.Corpus, set, bucket.Options{
			Threads: b.bucketThreads(), Budget: in.Budget, Work: b.bucketWork(), Progress: b.begin(Sorting),
		})
		if !errors.Is(err, bucket.ErrWork) {
			return err
		}
		set.Reset()
		debug.FreeOSMemory() // The budget no longer counts the bucket sorter's heap.
	}
	b.summary.FullSorter = true
	return full.Sort(ctx, in.Corpus, set, in.Budget, in.Threads, b.begin(Sorting))
}

// bucketWork is far more patient if the full sorter would not fit: a slow build is
// better than none.
func (b *build) bucketWork() int64 {
	if full.Memory(b.in.Corpus) > b.in.Budget.Left() {
		return 32 * bucketWork
	}
	return bucketWork
}

// bucketThreads gives up threads whose own memory would crowd a small budget.
func (b *build) bucketThreads() int {
	c, threads := b.in.Corpus, b.in.Threads
	least := bucket.MinMemory(c, 1)
	for threads > 1 && bucket.MinMemory(c, threads)-least > (b.in.Budget.Left()-least)/4 {
		threads = threads * 3 / 4
	}
	return threads
}

// sorterMemory returns what is enough for the first sorter tried, on any corpus
// with the Bits and lengths of shape.
func (b *build) sorterMemory(shape *corpus.Corpus) int64 {
	if b.FullSorter {
		return full.Memory(shape)
	}
	return 16<<20 + shape.Len/8
}
