package mismatch

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

const (
	// MaxMismatches is the greatest E.
	MaxMismatches = 4

	// MaxMinLength is the greatest M.
	MaxMinLength = 1_000_000
)

// LeastMinLength returns the least M for an E: two bases for each block.
func LeastMinLength(mismatches int) int64 { return 2 * int64(mismatches+2) }

// Options say what to find, and with what resources.
type Options struct {
	Mismatches int   // E, from 1 to MaxMismatches
	MinLength  int64 // M, from LeastMinLength to MaxMinLength

	// If Parts is above 1, only share number Part, counted from 0, is done. Of
	// all the shares' results, those that lie inside no other are the whole.
	Part, Parts int

	// The rest do not change the whole.
	Threads int
	Budget  *mem.Budget

	// Progress, if not nil, is told from any goroutine how much is done.
	Progress func(done, total int64)
}

// Sort marks the useful LLRs of the forward strand of c, which is DNA, in out.
// It lists the long ones without their copies.
func Sort(ctx context.Context, c *corpus.Corpus, out *useful.Set, o Options) error {
	if len(c.Segments) == 0 {
		return nil
	}
	out.Shelve()
	return sortWith(ctx, c, out, o, plan(c, o.Threads, o.Budget.Left()))
}

func sortWith(ctx context.Context, c *corpus.Corpus, out *useful.Set, o Options, z sizes) error {
	if err := o.Budget.Check(z.minMemory(c)); err != nil {
		return err
	}
	found, err := newFrontier(o.Budget, c.Forward, z)
	if err != nil {
		return err
	}
	defer found.free()
	if err := findCandidates(ctx, c, found, o, z); err != nil {
		return err
	}
	if err := out.Unshelve(); err != nil {
		return err
	}
	return found.moveTo(ctx, out, z.threads)
}

// findCandidates frees all that it takes, which leaves room for the set's list.
func findCandidates(ctx context.Context, c *corpus.Corpus, found *frontier, o Options, z sizes) error {
	heap := z.heapMemory(c)
	if err := o.Budget.Reserve(heap); err != nil {
		return err
	}
	defer o.Budget.Release(heap)

	words, err := mem.Make[uint64](o.Budget, planeWords(c.Len))
	if err != nil {
		return err
	}
	defer words.Free()
	t := &text{Text: corpus.NewText(c), planes: words.Data, kernels: z.kernels}
	if err := t.planes.fill(ctx, c, z.threads); err != nil {
		return err
	}
	if t.runs, err = findRuns(ctx, t, z.leastPeriod, z.threads); err != nil {
		return err
	}
	return runPasses(ctx, t, found, o, z)
}

// A text is the corpus in all the forms that the sorter reads.
type text struct {
	*corpus.Text
	planes  planes
	runs    runs
	kernels tier.Tier
}

func (t *text) strands() int { return int(t.Len / t.Forward) }
