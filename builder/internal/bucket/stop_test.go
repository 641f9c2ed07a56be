package bucket

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// With the small arena, the large groups of these inputs are oversized.
func TestStopsAtAnyFault(t *testing.T) {
	inputs := hardInputs(rounds(20_000))
	for _, name := range []string{"growing runs", "satellite", "strains", "equal records"} {
		c := oracle.Corpus(index.DNA, false, inputs[name]...)
		budget := mem.NewBudget(math.MaxInt64)
		whole := newSet(t, budget, c, false)
		if err := Sort(t.Context(), c, whole, Options{Threads: 1, Budget: budget, Work: unbounded}); err != nil {
			t.Fatal(err)
		}
		want := whole.Finish(1)
		for arenaName, arena := range map[string]int64{"small": c.Len / 4, "ample": 8 * c.Len} {
			z := plan(c, 1, 0)
			z.threads, z.prefix, z.scratch, z.minArena, z.maxArena = 2, 2, 64, c.Len/8, arena
			run := func(ctx context.Context, budget *mem.Budget) error {
				set, err := useful.New(budget, c.Forward, false)
				if err != nil {
					return err
				}
				defer set.Free()
				if err := sortWith(ctx, c, set, Options{Budget: budget, Work: unbounded}, z); err != nil {
					return err
				}
				if got := set.Finish(1); !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Repeats, want.Repeats) {
					return errors.New("the fault changed the result")
				}
				return nil
			}
			t.Run(name+" in an arena that is "+arenaName, func(t *testing.T) {
				faulttest.Check(t, faulttest.Work{Run: run, Recovers: true, Trials: int64(rounds(40))})
			})
		}
	}
}

// One step on a group can take seconds, so a thread must stop within it, both
// when the sort is cancelled and when another thread has failed.
func TestStopsWithinAStep(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	c := oracle.Corpus(index.DNA, false, randomDNA(r, 16*checkEvery))
	failure := errors.New("another thread's failure")
	for _, next := range []step{laterKeyStep, pathStep} {
		for _, want := range []error{context.Canceled, failure} {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			budget, z := mem.NewBudget(math.MaxInt64), plan(c, 1, 0)
			z.threads, z.prefix = 2, 1
			set := newSet(t, budget, c, false)
			s, err := newSorter(ctx, c, set, Options{Budget: budget}, z)
			if err != nil {
				t.Fatal(err)
			}
			w, g := s.workers[0], group{depth: 1, next: next}
			for p := range c.Segments[0].End {
				if c.Symbol(p) == 0 {
					g.items = append(g.items, w.layout.suffix(p, w.classAt(c.Segments[0], p)))
				}
			}
			if want == failure {
				s.workers[1].meter.fail(failure)
			} else {
				cancel()
			}
			err = w.run(func(w *worker) { w.split(g, make([]uint64, len(g.items), len(g.items)+overread)) })
			marks := 0
			for _, word := range set.Finish(1).Marks {
				marks += bits.OnesCount64(word)
			}
			if left := marks + len(w.stack.groups); !errors.Is(err, want) || left > 0 {
				t.Errorf("step %d left %d marks and groups, with the error %v; want none, and %v", next, left, err, want)
			}
		}
	}
}
