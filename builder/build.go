package builder

import (
	"cmp"
	"context"

	"github.com/lrindex/lrindex/builder/internal/callback"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/builder/internal/sorter"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A build is the way from the inputs to the committed file.
type build struct {
	Options // without its callbacks, and with a Stdin that is safe to read
	calls   *callback.Guard[Stage]
	in      *load.Input
	summary Summary

	part, parts int // the share to sort, from 0; parts is 0 for a whole index

	comparison *comparison // nil unless the repeats are those shared with other genomes
}

// withBuild runs job, which is all the work of one exported call. If the caller's
// code panics or ends its goroutine, job's context ends, so nothing is committed.
func withBuild[T any](ctx context.Context, o Options, job func(context.Context, *build) (T, error)) (T, error) {
	return callback.Run(ctx, o.Progress, o.Warn, o.WarnError, func(ctx context.Context, calls *callback.Guard[Stage]) (T, error) {
		o.Progress, o.Warn, o.WarnError, o.Stdin = nil, nil, nil, calls.Reader(o.Stdin)
		return job(ctx, &build{Options: o, calls: calls})
	})
}

func (b *build) job() sorter.Job {
	return sorter.Job{Full: b.FullSorter, Mismatches: b.Mismatches, MinLength: b.minLength(), Part: b.part, Parts: b.parts}
}

// loading returns the options that bear on reading the inputs.
func (b *build) loading() load.Options {
	o := load.OptionsOf(b.Options, b.calls.Warn)
	o.BothIfDNA = b.comparison != nil && !b.comparison.forwardOnly
	o.ForwardPacked = b.Mismatches > 0 || b.comparison != nil && !b.FullSorter // as package mismatch holds the text
	o.Need = b.ampleMemory
	return o
}

// ampleMemory returns what a build needs beside its text.
func (b *build) ampleMemory(shape *corpus.Corpus, alphabet index.Alphabet, records int64) int64 {
	work := b.job().Memory(shape)
	if b.comparison != nil {
		work = b.comparisonMemory(shape, alphabet)
	}
	if b.parts > 0 {
		return work + part.WriteMemory(shape.Forward)
	}
	return work + textWriteMemory(shape.Forward, records)
}

// check returns an error that wraps ErrOptions if the options make no sense.
func (b *build) check() error { return cmp.Or(b.loading().Check(), b.checkMismatches()) }

// run reads the sources, and commits their index or its part to w. The options
// must have passed check.
func (b *build) run(ctx context.Context, sources []load.Source, w *storage.Writer) (Summary, error) {
	if b.comparison != nil {
		sources = sources[:1] // The backgrounds are read later.
	}
	o := b.loading()
	o.Progress = b.calls.Begin(Reading)
	var err error
	if b.in, err = load.Read(ctx, sources, o); err != nil {
		return Summary{}, err
	}
	defer b.in.Free()
	if alphabet := b.in.Text.Alphabet; b.Mismatches > 0 && alphabet != index.DNA {
		return Summary{}, option.Errorf("only DNA can be indexed with mismatches, and %s was read as %s; "+
			"leave out %v or, if it is DNA, give %v", sources[0].Name, alphabet, option.Mismatches, option.DNA)
	}
	if b.comparison != nil {
		return b.commit(ctx, w, b.writeComparison(ctx, w))
	}
	if b.parts > 0 {
		return b.commit(ctx, w, b.writePart(ctx, w))
	}
	return b.commit(ctx, w, b.writeIndex(ctx, w))
}

// commit ends a build whose sections are written, unless that failed with err.
func (b *build) commit(ctx context.Context, w *storage.Writer, err error) (Summary, error) {
	s, t := b.summary, &b.in.Text
	if err == nil {
		s.FileSize, err = w.Commit(ctx)
	}
	if err != nil {
		return Summary{}, b.in.Explain(err)
	}
	s.Formats, s.Alphabet, s.BothStrands = b.in.Formats, t.Alphabet, b.BothStrands
	s.Records, s.Positions = b.records(), t.Len-b.records()
	s.Mismatches, s.MinLength = b.Mismatches, b.minLength()
	return s, nil
}

func (b *build) records() int64 { return int64(len(b.in.Text.Starts) - 1) }

// newSet returns an empty set that lists what the index will need.
func (b *build) newSet() (*useful.Set, error) {
	withoutCopies := b.Lean || b.Mismatches > 0 || b.comparison != nil
	return useful.New(b.in.Budget, b.in.Text.Len, withoutCopies)
}

func (b *build) sort(ctx context.Context, set *useful.Set) (sorter.Result, error) {
	result, err := b.job().Sort(ctx, b.in, set, func() func(done, total int64) { return b.calls.Begin(Sorting) })
	b.summary.FullSorter = result.Full
	return result, err
}

func (b *build) writeIndex(ctx context.Context, w *storage.Writer) error {
	set, err := b.newSet()
	if err != nil {
		return err
	}
	defer set.Free()
	err = b.whileWritingText(ctx, w, func(ctx context.Context) error {
		_, err := b.sort(ctx, set)
		return err
	})
	if err != nil {
		return err
	}
	b.in.Packed.Free()
	return b.writeRepeats(ctx, set, w)
}

// whileWritingText calls sort, and has the sections that need no sorting on the disk
// by the time the others are ready.
func (b *build) whileWritingText(ctx context.Context, w *storage.Writer, sort func(context.Context) error) error {
	if err := b.in.Budget.Reserve(textWriteMemory(b.in.Text.Len, b.records())); err != nil {
		return err
	}
	group, ctx := parallel.WithContext(ctx)
	written := make(chan struct{})
	group.Go(func() error {
		defer close(written)
		return b.writeText(ctx, w)
	})
	group.Go(func() error {
		if b.in.Threads == 1 {
			<-written
		}
		return sort(ctx)
	})
	return group.Wait()
}

// writeText writes the sections that need no sorting, on one thread and within
// textWriteMemory.
func (b *build) writeText(ctx context.Context, w *storage.Writer) error {
	return writeSections(ctx, w, index.TextParts(&b.in.Text, b.Lean), 1, func(_, _ int64) {})
}

// writeRepeats writes the other sections, which do not read the packed text.
func (b *build) writeRepeats(ctx context.Context, set *useful.Set, w *storage.Writer) error {
	progress := b.calls.Begin(Writing)
	t, u := &b.in.Text, set.Finish(b.in.Threads)
	if err := b.in.Budget.Reserve(repeatWriteMemory(u)); err != nil {
		return err
	}
	sections, count := index.MarkParts(t, u.Marks)
	switch s := &b.summary; {
	case b.comparison != nil:
		sections = append(sections, index.ComparisonParts(t, u, index.Summary{
			BothStrands: b.BothStrands, Lean: b.Lean, Mismatches: b.Mismatches, MinLength: b.MinLength,
			Quorum: s.Quorum, Mmers: s.Mmers, SharedMmers: s.SharedMmers,
		}, s.Backgrounds)...)
	case b.Mismatches > 0:
		sections = append(sections, index.MismatchParts(t, u, b.BothStrands, b.Lean, b.Mismatches, b.minLength())...)
	default:
		sections = append(sections, index.RepeatParts(t, u, b.BothStrands, b.Lean)...)
	}
	b.summary.Useful = count
	threads := int(min(int64(b.in.Threads), 1+b.in.Budget.Left()/chunkSize))
	return writeSections(ctx, w, sections, threads, progress)
}
