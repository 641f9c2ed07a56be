package mismatch

import (
	"context"
	"iter"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/radix"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A worker is the state of one thread.
type worker struct {
	text    *text
	scratch *scratch
	radix   *radix.Sorter

	// For filling the arena.
	filter sliceFilter
	batch  seedBatch
	chains chains

	// For emptying it.
	pages         [][]uint64
	seen          []uint64
	seeds, sorted []uint64
	variants      []variant
	screens       []screen
	solver        *solver
	outbox        *outbox
}

func newWorker(ctx context.Context, t *text, found *frontier, budget *mem.Budget, z sizes) *worker {
	w := &worker{text: t, scratch: &scratch{budget: budget}, radix: &radix.Sorter{Kernels: z.kernels}, batch: newSeedBatch(), outbox: found.newOutbox()}
	w.solver = newSolver(ctx, t, w.scratch, w.radix, z)
	return w
}

// batches yields the seeds of some slices, hashed, in the stretch of the text that
// starts at a multiple of stretchLen.
func (w *worker) batches(s *shape, slices sliceRange, start int64) iter.Seq[*seedBatch] {
	list := listBits
	if w.text.kernels >= tier.AVX2 {
		list = listBitsBMI
	}
	return func(yield func(*seedBatch) bool) {
		for words := w.filter.find(w.text, s, slices, start); len(words) > 0; {
			n, taken := list(w.batch.places[:cap(w.batch.places)], words, start, batchSeeds)
			w.batch.places = w.batch.places[:n]
			words, start = words[taken:], start+64*int64(taken)
			if w.batch.hash(w.text, s); !yield(&w.batch) {
				return
			}
		}
	}
}

// scatter puts the seeds of some slices in a stretch into the arena, but for those
// of the crowds.
func (w *worker) scatter(a *arena, s *shape, slices sliceRange, crowds []crowd, start int64) error {
	for batch := range w.batches(s, slices, start) {
		if len(crowds) > 0 {
			batch.dropCrowds(w.text.planes, s, crowds)
		}
		if err := a.put(&w.chains, batch.places, batch.hashes); err != nil {
			return err
		}
	}
	return nil
}
