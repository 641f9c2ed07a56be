package mismatch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// family returns many diverged copies of a short repeat, and a long run.
func family() *corpus.Corpus {
	r := rand.New(rand.NewPCG(1, 2))
	consensus := randomBases(r, 40)
	return oracle.Corpus(index.DNA, false, mutate(r, strings.Repeat(consensus, 60), 25), strings.Repeat("A", 2500))
}

func TestAnyBudgetGivesTheSameOrAnError(t *testing.T) {
	c, o := family(), Options{Mismatches: 2, MinLength: 16}
	want := bruteForce(c, o.Mismatches, o.MinLength)
	z := plan(c, 1, plenty)
	z.threads, z.minArena, z.pageBits, z.zoneBits, z.pending = 2, 64, 2, 8, 4
	refused, done := 0, 0
	for more := int64(0); done < 6; more += 1<<10 + more/8 {
		got, err := run(t.Context(), t, c, o, z, z.minMemory(c)+more)
		switch refusal, exceeded := errors.AsType[*mem.ExceededError](err); {
		case exceeded:
			refused++
			if _, err := run(t.Context(), t, c, o, z, refusal.Need); err != nil {
				t.Errorf("%v, and then %v", refusal, err)
			}
		case err != nil || !slices.Equal(got, want):
			t.Fatalf("with %d bytes more than the least: %v\ngot  %v\nwant %v", more, err, got, want)
		default:
			done++
		}
	}
	if refused == 0 {
		t.Error("the least budget held a group of thousands")
	}
}

func TestProgressEndsAtItsTotal(t *testing.T) {
	c := family()
	var mu sync.Mutex
	var most, total int64
	o := Options{Mismatches: 3, MinLength: 20, Progress: func(done, all int64) {
		mu.Lock()
		defer mu.Unlock()
		most, total = max(most, done), all
	}}
	if _, err := run(t.Context(), t, c, o, shrunk(rand.New(rand.NewPCG(3, 4)), c), plenty); err != nil || most != total || total == 0 {
		t.Errorf("%d of %d, %v", most, total, err)
	}
}

func TestCancelledAtAnyReport(t *testing.T) {
	c := family()
	for reports := range 3 {
		t.Run(fmt.Sprint(reports), func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			o := Options{Mismatches: 2, MinLength: 16, Progress: func(_, _ int64) {
				if reports--; reports < 0 {
					cancel()
				}
			}}
			if _, err := run(ctx, t, c, o, plan(c, 1, plenty), plenty); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
		})
	}
}

// tails returns records that end in poly-A, whose seeds make very large groups.
func tails(records int) *corpus.Corpus {
	r := rand.New(rand.NewPCG(5, 6))
	var all []string
	for range records {
		all = append(all, randomBases(r, 12)+mutate(r, strings.Repeat("A", 20+r.IntN(60)), 50))
	}
	return oracle.Corpus(index.DNA, true, all...)
}

func TestAnyFaultEndsTheSort(t *testing.T) {
	c, o := tails(12), Options{Mismatches: 2, MinLength: 16}
	for _, threads := range []int{1, 3} {
		z := plan(c, 1, plenty)
		z.threads, z.sheet, z.pairsEach, z.pollEvery, z.minHanded = threads, 32, 2, 256, 8
		z.tile, z.minTile = 200, 100
		faulttest.Check(t, faulttest.Work{Recovers: true, Slack: 24, Trials: 60, Run: func(ctx context.Context, budget *mem.Budget) error {
			set, err := useful.New(budget, c.Forward, true)
			if err != nil {
				return err
			}
			defer set.Free()
			o := o
			o.Budget = budget
			return sortWith(ctx, c, set, o, z)
		}})
	}
}

// A failed step must not leave its group to the loop that is meant for a few.
func TestAFailedStepComparesNoMorePairs(t *testing.T) {
	c := tails(100)
	x, shape, z := textOfCorpus(t, c), newShape(2, 16, 1), plan(c, 1, plenty)
	z.sheet, z.pairsEach = 32, 2
	seeds := polyA(x, &shape)
	found, err := newFrontier(mem.NewBudget(plenty), x.Forward, z)
	if err != nil {
		t.Fatal(err)
	}
	defer found.free()
	for fail := 1; ; fail++ {
		budget, requests := mem.NewBudget(plenty), 0
		w := newWorker(t.Context(), x, found, budget, z)
		w.solver.sizes.pollEvery = math.MaxInt
		workAtFault := 0
		budget.Refuse = func() bool {
			requests, workAtFault = requests+1, w.solver.work
			return requests == fail
		}
		err := w.solveGroup(&shape, seeds)
		if w.scratch.release(); err == nil {
			if fail < 6 {
				t.Errorf("%d seeds took only %d requests for memory", len(seeds), requests)
			}
			return
		}
		if w.solver.work != workAtFault || budget.Left() != plenty {
			t.Fatalf("request %d failed, and %d more work was done; %d bytes are charged", fail, w.solver.work-workAtFault, plenty-budget.Left())
		}
	}
}

// Whatever fits with the least arena and tile must fit with any plan.
func TestATightBudgetCostsOnlyTime(t *testing.T) {
	c, o := tails(60), Options{Mismatches: 1, MinLength: 12}
	want := bruteForce(c, o.Mismatches, o.MinLength)
	z := plan(c, 1, plenty)
	z.threads, z.sheet, z.minArena, z.pageBits, z.minTile, z.tile = 1, 32, 64, 2, 64, 1<<12
	frugal := z
	frugal.tile, frugal.maxArena = z.minTile, z.minArena
	budget := z.minMemory(c)
	for _, err := run(t.Context(), t, c, o, frugal, budget); err != nil; _, err = run(t.Context(), t, c, o, frugal, budget) {
		budget += 8 << 10
	}
	// That is too little to hold the poly-A's group at once.
	if got, err := run(t.Context(), t, c, o, z, budget+16<<10); err != nil || !slices.Equal(got, want) {
		t.Fatalf("%v\ngot  %v\nwant %v", err, got, want)
	}
}

// Nearly all the work is one group, and progress must go on within it.
func TestProgressInsideACrowd(t *testing.T) {
	c := tails(300)
	z := plan(c, 1, plenty)
	z.minTile, z.tile = 500, 1000
	var last, longest, total int64
	o := Options{Mismatches: 1, MinLength: 16, Progress: func(done, all int64) {
		last, longest, total = done, max(longest, done-last), all
	}}
	if _, err := run(t.Context(), t, c, o, z, plenty); err != nil || longest > total/10 {
		t.Errorf("one step was %d of %d, %v", longest, total, err)
	}
}

func TestThreadsShareOneGroup(t *testing.T) {
	c, o := tails(100), Options{Mismatches: 2, MinLength: 16}
	x, shape, z := textOfCorpus(t, c), newShape(o.Mismatches, o.MinLength, 1), plan(c, 1, plenty)
	z.sheet, z.minHanded = 32, 16
	budget := mem.NewBudget(plenty)
	found, err := newFrontier(budget, x.Forward, z)
	if err != nil {
		t.Fatal(err)
	}
	defer found.free()
	team, workers := newTeam(2, budget), []*worker{newWorker(t.Context(), x, found, budget, z), newWorker(t.Context(), x, found, budget, z)}
	defer team.release()
	err = team.run(t.Context(), workers, 1, func(w *worker, _ int) error {
		for !team.hungry.Load() {
			runtime.Gosched()
		}
		err := w.solveGroup(&shape, polyA(x, &shape))
		// Once its job is over, this thread would take the tasks that still wait.
		for team.running.Load() > 1 {
			runtime.Gosched()
		}
		return err
	})
	for i, w := range workers {
		if w.scratch.release(); err != nil || w.solver.shape == nil {
			t.Errorf("thread %d solved nothing, or %v", i, err)
		}
	}
}

// polyA returns the places whose seed and all between its blocks is A.
func polyA(x *text, s *shape) (seeds []uint64) {
	for _, segment := range x.Segments {
		for p := segment.Start; p+s.span() <= segment.End; p++ {
			if x.planes.at(p).differences(window{})&lowBits(s.span()) == 0 {
				seeds = append(seeds, uint64(p))
			}
		}
	}
	return seeds
}

// Nearly all the work is one seed's, which no single part may be left with.
func TestPartsGetEqualWork(t *testing.T) {
	c := tails(600)
	x, s, z := textOfCorpus(t, c), newShape(2, 16, 1), plan(c, 1, plenty)
	found, err := newFrontier(mem.NewBudget(plenty), x.Forward, z)
	if err != nil {
		t.Fatal(err)
	}
	defer found.free()
	w := newWorker(t.Context(), x, found, mem.NewBudget(plenty), z)
	defer w.scratch.release()
	const parts = 3
	var most, all int64
	for part := range parts {
		v, err := w.survey(&s, 1000)
		if err != nil {
			t.Fatal(err)
		}
		work := v.deal(&s, 2, part, parts).work()
		most, all = max(most, work), all+work
	}
	if 2*most*parts > 3*all {
		t.Errorf("one of %d parts has %d of %d", parts, most, all)
	}
}
