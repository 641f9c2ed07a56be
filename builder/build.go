package builder

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/callback"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/sorter"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A build is the way from the inputs to the committed index.
type build struct {
	Options // with callbacks and Stdin that are safe to call
	calls   *callback.Guard[Stage]
	in      *load.Input
	summary Summary
}

// withBuild runs job, which is all the work of one exported call. If the caller's
// code panics or ends its goroutine, job's context ends, so nothing is committed.
func withBuild[T any](ctx context.Context, o Options, job func(context.Context, *build) (T, error)) (result T, err error) {
	err = callback.Run(ctx, o.Progress, o.Warn, func(ctx context.Context, calls *callback.Guard[Stage]) (err error) {
		o.Progress, o.Warn, o.Stdin = nil, calls.Warn, calls.Reader(o.Stdin)
		result, err = job(ctx, &build{Options: o, calls: calls})
		return err
	})
	if err != nil {
		var none T
		return none, err
	}
	return result, nil
}

func newBuild(o Options) *build { return &build{Options: o, calls: new(callback.Guard[Stage])} }

// begin reports the start of a stage, and returns the function that reports the
// rest of it, from any goroutine.
func (b *build) begin(stage Stage) func(done, total int64) { return b.calls.Begin(stage) }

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
	write := func(ctx context.Context) error {
		return writeParts(ctx, w, index.TextParts(t, b.Lean), 1, func(_, _ int64) {})
	}
	sort := func(ctx context.Context) (err error) {
		begin := func() func(done, total int64) { return b.begin(Sorting) }
		b.summary.FullSorter, err = sorter.Sort(ctx, b.in, set, b.FullSorter, begin)
		return err
	}
	if b.in.Threads == 1 {
		if err := write(ctx); err != nil {
			return err
		}
		return sort(ctx)
	}
	group, ctx := parallel.WithContext(ctx)
	group.Go(func() error { return write(ctx) })
	group.Go(func() error { return sort(ctx) })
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
