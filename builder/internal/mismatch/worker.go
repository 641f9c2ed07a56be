package mismatch

import (
	"context"
	"reflect"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/radix"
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
	solver        *solver
	outbox        *outbox
}

func newWorker(ctx context.Context, t *text, found *frontier, budget *mem.Budget, z sizes) *worker {
	w := &worker{text: t, scratch: &scratch{budget: budget}, radix: &radix.Sorter{Kernels: z.kernels}, batch: newSeedBatch(), outbox: found.newOutbox()}
	w.solver = newSolver(ctx, t, w.scratch, w.radix, z)
	return w
}

// scatter puts in the arena the seeds of the slices in one filter's worth of text.
func (w *worker) scatter(a *arena, s *shape, slices sliceRange, start int64) error {
	for words := w.filter.find(w.text, s, slices, start); len(words) > 0; {
		var taken int
		w.batch.places, taken = listBits(w.batch.places, words, start, batchSeeds)
		words, start = words[taken:], start+64*int64(taken)
		w.batch.hash(w.text.Text, s)
		if err := a.put(&w.chains, w.batch.places, w.batch.hashes); err != nil {
			return err
		}
	}
	return nil
}

// dropScratch lets go of all the slices that have grown.
func (w *worker) dropScratch() {
	w.seen, w.seeds, w.sorted, w.variants = nil, nil, nil, nil
	w.solver.dropScratch()
	w.scratch.release()
}

// scratch charges the budget for a worker's slices, which grow with the largest
// group that it has met.
type scratch struct {
	budget  *mem.Budget
	charged int64
}

// resize makes *s n long. What it held is lost.
func resize[T uint64 | member](account *scratch, s *[]T, n int) error {
	if n > cap(*s) {
		// The old array stays charged: it is garbage that may not be collected.
		room := max(n, 2*cap(*s))
		size := int64(room) * int64(reflect.TypeFor[T]().Size())
		if err := account.budget.Reserve(size); err != nil {
			return err
		}
		account.charged += size
		*s = make([]T, room)
	}
	*s = (*s)[:n]
	return nil
}

func (s *scratch) release() {
	s.budget.Release(s.charged)
	s.charged = 0
}
