package locate

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// A countdown is a context that ends at one of the looks at it.
type countdown struct {
	context.Context
	looks, last int
}

func (c *countdown) Err() error {
	if c.looks++; c.looks > c.last {
		return context.Canceled
	}
	return nil
}

// inTurn calls try with the numbers below n, or if those are many with some evenly
// spread ones.
func inTurn(n int, try func(i int)) {
	most := 60
	if testing.Short() {
		most = 6
	}
	for i := 0; i < n; i += n/most + 1 {
		try(i)
	}
}

// Each of these searches has a step that is long for one window. It must look at
// its context all through that step, and stop within a few more looks.
func TestCancellingStopsEveryStep(t *testing.T) {
	polyA := func(n int) *sample { return newSample(DNA, "ACGT", strings.Repeat("A", n)+"\n") }
	as, nearMisses := strings.Repeat("A", 2*longProbe), slices.Repeat([]string{"AAAAAAAAAAAAAAAACCCC"}, pairsAtOnce)
	for name, c := range map[string]struct {
		trial
		method string
		looks  int // at least
	}{
		"many probes to scan":        {trial{sample: polyA(100), patterns: nearMisses}, "scan", len(nearMisses)},
		"large buckets":              {trial{sample: polyA(130), patterns: nearMisses, mismatches: 3}, "seeds", 100},
		"large buckets behind a PAM": {trial{sample: polyA(130), patterns: nearMisses, mismatches: 3, pam: "A"}, "gates", 100},
		"very many sites":            {trial{sample: polyA(1000), patterns: slices.Repeat([]string{"R"}, 50)}, "scan", 50},
		"long comparisons":           {trial{sample: polyA(len(as) + 200), patterns: []string{as}, mismatches: 1}, "scan", 200},
		"many records":               {trial{sample: newSample(DNA, "ACGT", strings.Repeat("A\n", 200)), patterns: []string{"C"}}, "scan", 200},
	} {
		s := c.batch(t).unplanned(t.Context(), c.mismatches, false)
		methods[c.method](rand.New(rand.NewPCG(1, 14)), s)
		search := func(last int) (looks int) {
			ctx, f := &countdown{t.Context(), 0, last}, new(Finder)
			for err := f.Load(ctx, s, s.text.Source, 0); err == nil && !f.Done(); err = ctx.Err() {
				f.Next(nil)
			}
			return ctx.looks
		}
		all := search(1 << 30)
		if all < c.looks {
			t.Errorf("%s: only %d looks at the context", name, all)
		}
		inTurn(all, func(last int) {
			if late := search(last) - last; late > 5 {
				t.Errorf("%s: %d more looks after the context ended at look %d", name, late, last)
			}
		})
	}
}

func TestCancellingStopsThePreparation(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 14))
	trial := &trial{sample: &sample{Text: Text{Length: 1 << 26, Alphabet: DNA, Letters: []byte("ACGT"), Bits: 2}}}
	trial.patterns = []string{randomBases(r, 10_000), "NNNA"}
	for range 1100 {
		trial.patterns = append(trial.patterns, randomBases(r, 20))
	}
	prepare := func(last int) (looks int, err error) {
		ctx := &countdown{t.Context(), 0, last}
		_, err = trial.batch(t).PrepareContext(ctx, 0, false)
		return ctx.looks, err
	}
	all, err := prepare(1 << 30)
	if err != nil || all < 12 { // twice in each of its passes over the probes or seeds
		t.Fatalf("%d looks at the context, and the error %v", all, err)
	}
	inTurn(all, func(last int) {
		if looks, err := prepare(last); err != context.Canceled || looks > last+5 {
			t.Errorf("the context ended at look %d of %d, and the error is %v", last, looks, err)
		}
	})
}

// The loop hears of it soon, though many more sites are ready, or were known.
func TestCancellingStopsTheSites(t *testing.T) {
	known := NewBatch(Text{Length: 1, Bits: 1})
	known.AddKnown(make([]int64, 5000)...)
	for _, s := range []*Search{searchForA(t, 200, 100, 100, func(int64) error { return nil }), known.Prepare(0, false)} {
		inTurn(3000, func(last int) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			var sites int
			var err error
			for _, err = range s.Sites(ctx, 2, noProgress) {
				if sites++; sites > last {
					cancel()
				}
			}
			if err != context.Canceled || sites > last+1025 {
				t.Errorf("cancelled at site %d: %d came, and the error is %v", last, sites, err)
			}
		})
	}
}

// A failingSource fails one of the calls to it.
type failingSource struct {
	Source
	calls   *atomic.Int32
	failing int32
}

var errInjected = errors.New("injected")

func (s failingSource) or(err error) error {
	if s.calls.Add(1)-1 == s.failing {
		return errInjected
	}
	return err
}

func (s failingSource) NextSegment(x int64) (Span, error) {
	segment, err := s.Source.NextSegment(x)
	return segment, s.or(err)
}

func (s failingSource) Record(segment Span) (Span, error) {
	record, err := s.Source.Record(segment)
	return record, s.or(err)
}

func (s failingSource) ReadPacked(dst []byte, offset int64) error {
	return s.or(s.Source.ReadPacked(dst, offset))
}

func TestAnyFailedCallToTheSourceEndsTheSearch(t *testing.T) {
	text := newSample(DNA, "ACGT", strings.Repeat(strings.Repeat("A", 150)+"\n", 4))
	search := func(failing int) (calls int, errs []error) {
		source := failingSource{text, new(atomic.Int32), int32(failing)}
		s := (&trial{sample: text, patterns: slices.Repeat([]string{"RR"}, 20)}).batch(t).Prepare(0, true)
		s.text.Source, s.chunk = source, 100
		for _, err := range s.Sites(t.Context(), 1, noProgress) {
			if err != nil || errs != nil {
				errs = append(errs, err)
			}
		}
		return int(source.calls.Load()), errs
	}
	all, _ := search(-1)
	inTurn(all, func(failing int) {
		if calls, errs := search(failing); calls != failing+1 || !slices.Equal(errs, []error{errInjected}) {
			t.Errorf("call %d failed: %d were made, and from there came %v", failing, calls, errs)
		}
	})
}
