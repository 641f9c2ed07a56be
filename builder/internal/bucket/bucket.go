package bucket

import (
	"context"
	"errors"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/scatter"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// ErrWork reports that the input is too repetitive to sort within Options.Work.
var ErrWork = errors.New("the input is too repetitive for the bucket sorter")

// UsualWork is the Options.Work past which the full sorter is faster.
const UsualWork = 160

// Options are the resources of a sort. Only Part and Parts change its result.
type Options struct {
	// With Parts above 1, the useful LLRs are dealt to so many shares, and the
	// sort finds only those of share Part, counted from 0. The deal depends on
	// the corpus and on Parts alone. ErrWork may come from one share and not
	// from another.
	Part, Parts int

	Threads int
	Budget  *mem.Budget

	// Work bounds the work for each suffix after the first key step, in word
	// comparisons. It keeps the time linear.
	Work int64

	// Progress, if not nil, is told how many suffixes are settled.
	Progress func(done, total int64)
}

// Sort adds the useful LLRs of c's forward strand to out. After an error, out
// holds some of them.
func Sort(ctx context.Context, c *corpus.Corpus, out *useful.Set, o Options) error {
	if len(c.Segments) == 0 {
		return nil
	}
	return sortWith(ctx, c, out, o, plan(c, o.Threads, o.Budget.Left()/4))
}

// A sorter runs one sort. Its fields change only while no worker runs.
type sorter struct {
	ctx     context.Context
	options Options
	sizes   sizes
	layout  itemLayout
	text    *corpus.Text
	out     *useful.Set

	stripes scatter.Stripes
	workers []*worker // one for each stripe
	work    allowance

	counts counts
	arena  arena

	settled, total int64 // suffixes in the finished passes, and in all passes
}

func sortWith(ctx context.Context, c *corpus.Corpus, out *useful.Set, o Options, z sizes) error {
	symbols, err := shareSymbols(c, o)
	if err != nil {
		return err
	}
	z.prefix = max(z.prefix, symbols)
	if err := o.Budget.Check(z.minMemory(c)); err != nil {
		return err
	}
	fixed := z.fixedMemory(c)
	if err := o.Budget.Reserve(fixed); err != nil {
		return err
	}
	defer o.Budget.Release(fixed)

	s, err := newSorter(ctx, c, out, o, z)
	if err != nil {
		return err
	}
	for _, w := range s.workers {
		defer w.stack.free()
	}
	share := cutShare(s.counts[symbols], symbols, o)
	if err := s.everyWorker(func(w *worker) { w.settleTails(share) }); err != nil {
		return err
	}
	return s.runPasses(share.buckets(z.prefix, c.Bits))
}

// newSorter returns a sorter that has counted its buckets.
func newSorter(ctx context.Context, c *corpus.Corpus, out *useful.Set, o Options, z sizes) (s *sorter, err error) {
	s = &sorter{ctx: ctx, options: o, sizes: z, layout: newItemLayout(c.Bits, z), text: corpus.NewText(c), out: out}
	s.stripes = scatter.Cut(s.text, z.threads, z.prefix, z.kernels)
	if s.counts, err = countStrings(ctx, s.text, s.stripes, z.prefix); err != nil {
		return nil, err
	}
	for number := range s.stripes {
		s.workers = append(s.workers, newWorker(s, number))
	}
	return s, nil
}

// everyWorker runs a job on all threads, and passes on what they found. The first
// thread to fail stops the others.
func (s *sorter) everyWorker(job func(*worker)) error {
	s.work.failure.Store(nil)
	var running parallel.Group
	for _, w := range s.workers {
		running.Go(func() error { return w.run(job) })
	}
	return running.Wait()
}
