package mismatch

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// oneZone returns a frontier of one zone, and candidates for it that lie
// inside no other, in a random order.
func oneZone(t *testing.T, budget *mem.Budget, n int) (*frontier, []index.Span) {
	f, err := newFrontier(budget, int64(n), sizes{zoneBits: 20, pending: 2000})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(f.free)
	var spans []index.Span
	for _, p := range rand.New(rand.NewPCG(7, 8)).Perm(n) {
		spans = append(spans, index.Span{Start: int64(p), End: int64(p) + 30})
	}
	return f, spans
}

func checkKept(t *testing.T, f *frontier, want []index.Span) {
	t.Helper()
	if err := new(merger).merge(&f.zones[0], f); err != nil {
		t.Fatal(err)
	}
	if got := slices.Collect(f.zones[0].spans()); !slices.Equal(got, outermost(want)) {
		t.Errorf("kept %d of %d candidates", len(got), len(want))
	}
}

func TestThreadsShareAZone(t *testing.T) {
	f, spans := oneZone(t, mem.NewBudget(plenty), 200_000)
	var threads sync.WaitGroup
	for share := range slices.Chunk(spans, len(spans)/4) {
		threads.Go(func() {
			o := f.newOutbox()
			for _, s := range share {
				if err := o.add(s.Start, s.Len()); err != nil {
					t.Error(err)
				}
			}
			if err := o.flush(); err != nil {
				t.Error(err)
			}
		})
	}
	threads.Wait()
	checkKept(t, f, spans)
}

func TestAFailedMergeLosesNothing(t *testing.T) {
	budget := mem.NewBudget(plenty)
	f, spans := oneZone(t, budget, 2500)
	rest := budget.Left()
	if err := budget.Reserve(rest); err != nil {
		t.Fatal(err)
	}
	o, failures := f.newOutbox(), 0
	for _, s := range spans {
		for o.add(s.Start, s.Len()) != nil {
			if failures++; failures == 2 {
				budget.Release(rest)
			}
		}
	}
	if err := o.flush(); err != nil || failures != 2 {
		t.Fatalf("%d failures, and then %v", failures, err)
	}
	checkKept(t, f, spans)
}
