package builder

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/sorter"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A build is the way from the inputs to the committed index.
type build struct {
	Options
	in      *load.Input
	summary Summary

	mu   sync.Mutex // held while Options.Progress runs
	done int64      // the most reported in this stage
}

func newBuild(o Options) *build { return &build{Options: o} }

// begin reports the start of a stage, and returns the function that reports the
// rest of it, from any goroutine.
func (b *build) begin(stage Stage) func(done, total int64) {
	if b.Progress == nil {
		return func(_, _ int64) {}
	}
	b.done = 0
	b.Progress(Progress{Stage: stage})
	return func(done, total int64) {
		b.mu.Lock()
		defer b.mu.Unlock()
		if done > b.done {
			b.done = done
			b.Progress(Progress{stage, done, total})
		}
	}
}

// ampleMemory returns what a build needs beside its text.
func (b *build) ampleMemory(shape *corpus.Corpus, records int64) int64 {
	return sorter.Memory(shape, b.FullSorter) + textWriteMemory(shape.Forward, records)
}

func (b *build) run(ctx context.Context, sources []load.Source, w *storage.Writer) (Summary, error) {
	o := b.loading()
	o.Progress = b.begin(Reading)
	var err error
	if b.in, err = load.Read(ctx, sources, o); err != nil {
		return Summary{}, err
	}
	defer b.in.Free()
	t := &b.in.Text
	records := int64(len(t.Starts) - 1)
	b.summary = Summary{Formats: b.in.Formats, Alphabet: t.Alphabet, BothStrands: b.BothStrands, Records: records, Positions: t.Len - records}
	if err := b.index(ctx, w); err != nil {
		return Summary{}, b.in.Explain(err)
	}
	return b.summary, nil
}

func (b *build) index(ctx context.Context, w *storage.Writer) error {
	set, err := useful.New(b.in.Budget, b.in.Text.Len, b.Lean)
	if err != nil {
		return err
	}
	defer set.Free()
	if err := b.sortWhileWritingText(ctx, set, w); err != nil {
		return err
	}
	if err := b.writeRepeats(ctx, set, w); err != nil {
		return err
	}
	b.summary.FileSize, err = w.Commit(ctx)
	return err
}

// sortWhileWritingText has the sections that need no sorting on the disk by the
// time the others are ready.
func (b *build) sortWhileWritingText(ctx context.Context, set *useful.Set, w *storage.Writer) error {
	t := &b.in.Text
	if err := b.in.Budget.Reserve(textWriteMemory(t.Len, b.summary.Records)); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(b.in.Threads)
	group.Go(func() error { return writeParts(ctx, w, index.TextParts(t, b.Lean), 1, func(_, _ int64) {}) })
	group.Go(func() (err error) {
		begin := func() func(done, total int64) { return b.begin(Sorting) }
		b.summary.FullSorter, err = sorter.Sort(ctx, b.in, set, b.FullSorter, begin)
		return err
	})
	return group.Wait()
}

func (b *build) writeRepeats(ctx context.Context, set *useful.Set, w *storage.Writer) error {
	progress := b.begin(Writing)
	b.in.Packed.Free()
	u := set.Finish(b.in.Threads)
	if err := b.in.Budget.Reserve(repeatWriteMemory(u)); err != nil {
		return err
	}
	parts, count := index.MarkParts(&b.in.Text, u.Marks)
	parts = append(parts, index.RepeatParts(&b.in.Text, u, b.BothStrands, b.Lean)...)
	b.summary.Useful = count
	threads := int(min(int64(b.in.Threads), 1+b.in.Budget.Left()/chunkSize))
	return writeParts(ctx, w, parts, threads, progress)
}
