// Package sorter chooses among the bucket sorter, the full sorter and the
// mismatch sorter, and runs the one chosen.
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
	"github.com/lrindex/lrindex/builder/internal/mismatch"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// The bucket sorter's allowances. It is far more patient if the full sorter would
// not fit: a slow build is better than none. Tests lower them.
var (
	Work        int64 = bucket.UsualWork
	PatientWork int64 = 32 * bucket.UsualWork
)

// A Job says which useful LLRs to find. The zero Job is all the exact ones.
type Job struct {
	Full bool // whether to begin with the full sorter

	// If Mismatches is not 0, the repeats are those of package mismatch.
	Mismatches int
	MinLength  int64

	// If Parts is not 0, only share number Part, from 0, is wanted.
	Part, Parts int
}

// A Result says how a Job was done.
type Result struct {
	Full bool // whether it took the full sorter

	// InShare is not nil if the set holds all the useful LLRs though only a share
	// was wanted, and then tells which those are.
	InShare func(start, length int64) bool
}

// Sort fills set. Exact repeats are for the bucket sorter, unless the full sorter
// is asked for or the input proves too repetitive. Sort calls begin as each sorter
// starts, for the function that takes its progress.
func (j Job) Sort(ctx context.Context, in *load.Input, set *useful.Set, begin func() func(done, total int64)) (Result, error) {
	if j.Mismatches > 0 {
		return Result{}, j.sortMismatches(ctx, in, set, begin())
	}
	if !j.Full {
		if err := j.sortBuckets(ctx, in, set, begin()); !errors.Is(err, bucket.ErrWork) {
			return Result{}, err
		}
		set.Reset()
		if err := in.Budget.Check(full.Memory(in.Corpus)); err != nil {
			return Result{}, fmt.Errorf("the input is so repetitive that it takes the full sorter: %w", in.Explain(err))
		}
	}
	result := Result{Full: true}
	err := full.Sort(ctx, in.Corpus, set, in.Budget, in.Threads, begin())
	if err == nil && j.Parts > 1 {
		result.InShare, err = bucket.InShare(ctx, in.Corpus, bucket.Options{Part: j.Part, Parts: j.Parts})
	}
	return result, err
}

// ShareRule numbers the rule by which j's sorter deals out its shares. Shares
// that were dealt by different rules do not add up to the whole.
func (j Job) ShareRule() uint16 {
	if j.Mismatches > 0 {
		return mismatch.ShareRule
	}
	return bucket.ShareRule
}

func (j Job) sortMismatches(ctx context.Context, in *load.Input, set *useful.Set, progress func(done, total int64)) error {
	// The budget will no longer count the sorter's heap, so that must really go.
	defer debug.FreeOSMemory()
	return mismatch.Sort(ctx, in.Corpus, set, mismatch.Options{
		Mismatches: j.Mismatches, MinLength: j.MinLength, Part: j.Part, Parts: j.Parts,
		Threads: in.Threads, Budget: in.Budget, Progress: progress,
	})
}

func (j Job) sortBuckets(ctx context.Context, in *load.Input, set *useful.Set, progress func(done, total int64)) error {
	o := bucket.Options{Threads: bucketThreads(in), Budget: in.Budget, Work: Work, Progress: progress, Part: j.Part, Parts: j.Parts}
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
func (j Job) Memory(shape *corpus.Corpus) int64 {
	marks, list := shape.Forward/4, shape.Forward/2
	switch {
	case j.Mismatches > 0:
		// The set takes the place of the sorter's copy of the text.
		return max(marks+list+shape.Forward/4, mismatch.Memory(shape, j.Mismatches))
	case j.Full:
		return marks + list + full.Memory(shape)
	}
	return marks + list + 16<<20 + shape.Len/8
}
