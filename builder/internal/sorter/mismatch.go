package sorter

import (
	"context"
	"runtime/debug"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mismatch"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

const (
	mismatchShareRule = mismatch.ShareRule
	MaxMismatches     = mismatch.MaxMismatches
	MaxMinLength      = mismatch.MaxMinLength
)

func LeastMinLength(mismatches int) int64 { return mismatch.LeastMinLength(mismatches) }

func mismatchMemory(shape *corpus.Corpus) int64 { return mismatch.Memory(shape) }

func (j Job) sortMismatches(ctx context.Context, in *load.Input, set *useful.Set, progress func(done, total int64)) error {
	// The budget will no longer count the sorter's heap, so that must really go.
	defer debug.FreeOSMemory()
	return mismatch.Sort(ctx, in.Corpus, set, mismatch.Options{
		Mismatches: j.Mismatches, MinLength: j.MinLength, Part: j.Part, Parts: j.Parts,
		Threads: in.Threads, Budget: in.Budget, Progress: progress,
	})
}
