// Package bucket finds the useful LLRs by sorting suffixes only as deep as
// they need, a part of the suffixes at a time.
//
// It rests on one fact: the LLR at a position is useful exactly when no other
// occurrence of it follows the same symbol. Call the symbol before a suffix its
// class. A break is a class that differs even from itself. Then a group of
// suffixes that share a prefix and a class holds no useful LLR and is dropped
// unsorted, which makes long duplications nearly free; and each useful LLR is
// known the moment its suffix parts from the rest, so no array has an entry for
// each position.
//
//   - count.go counts the suffixes by their first symbols: the buckets.
//   - pass.go takes as many buckets as fit the arena, and scatter.go fills them.
//   - keystep.go splits a group by its next symbols. It settles most suffixes.
//   - pathstep.go splits a group by how far each suffix follows one of them. It
//     settles tandem runs and near-identical copies.
//   - oversize.go does the same to a group too large for the arena, by scanning.
//   - shallow.go settles the LLRs that are shorter than a bucket's prefix.
package bucket

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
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

// A sorter is the state that a sort's threads share.
type sorter struct {
	Options
	sizes
	layout
	ctx  context.Context
	text *text
	out  *useful.Set

	counts  *counts
	share   share
	total   int64 // suffixes in the share's buckets
	arena   *mem.Array[uint64]
	workers []*worker // one for each thread, and each stripe of the text

	settled int64 // suffixes in finished passes
	allowed int64 // the work allowed by the end of this pass
	work    atomic.Int64
}

func sortWith(ctx context.Context, c *corpus.Corpus, out *useful.Set, o Options, z sizes) error {
	o.Parts = max(o.Parts, 1)
	if o.Part < 0 || o.Part >= o.Parts {
		return fmt.Errorf("there is no share %d among %d", o.Part, o.Parts)
	}
	symbols := shareSymbols(c, o.Parts)
	z.prefix = max(z.prefix, symbols)
	if err := o.Budget.Check(z.minMemory(c)); err != nil {
		return err
	}
	fixed := z.fixedMemory(c)
	if err := o.Budget.Reserve(fixed); err != nil {
		return err
	}
	defer o.Budget.Release(fixed)

	s := &sorter{Options: o, sizes: z, layout: newLayout(c.Bits, z), ctx: ctx, text: newText(c), out: out}
	for _, stripe := range s.text.stripes(z.threads) {
		s.workers = append(s.workers, newWorker(s, stripe))
	}
	defer func() {
		for _, w := range s.workers {
			o.Budget.Release(w.charged)
		}
	}()
	if err := s.count(); err != nil {
		return err
	}
	s.share = share{to: 1}
	if o.Parts > 1 {
		s.share = cutShare(s.counts.ofLength[symbols], symbols, o.Part, o.Parts)
	}
	if err := s.everyWorker((*worker).settleTails); err != nil {
		return err
	}
	return s.runPasses()
}
