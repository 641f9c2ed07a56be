package quorum

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

func foldAtOnce(t *testing.T) {
	least := leastFold
	leastFold = 1
	t.Cleanup(func() { leastFold = least })
}

func randomSpans(r *rand.Rand, positions, m int64) (spans []index.Span) {
	var s index.Span
	for step := 1 + r.Int64N(positions); ; s.Start++ {
		s.Start += r.Int64N(step)
		if s.End = max(s.End+1, s.Start+m) + r.Int64N(1+r.Int64N(30)); s.End >= positions {
			return spans
		}
		spans = append(spans, s)
	}
}

// byDefinition tries every substring against every span.
func byDefinition(genomes [][]index.Span, positions, quorum, m int64) (spans []index.Span) {
	var reach int64
	for start := range positions {
		for end := positions; end > reach && end >= start+m; end-- {
			var count int64
			for _, g := range genomes {
				if slices.ContainsFunc(g, func(s index.Span) bool { return s.Start <= start && end <= s.End }) {
					count++
				}
			}
			if count >= quorum {
				spans, reach = append(spans, index.Span{Start: start, End: end}), end
			}
		}
	}
	return spans
}

// Some genomes go straight to the tally, and the others by way of a part.
func TestTallyAgainstTheDefinition(t *testing.T) {
	foldAtOnce(t)
	r := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		positions, m, genomes := 2+r.Int64N(100), 1+r.Int64N(6), make([][]index.Span, 1+r.IntN(9))
		quorum := []int64{1, All, 1 + r.Int64N(int64(len(genomes)))}[r.IntN(3)]
		budget := mem.NewBudget(1 << 30)
		whole, part := New(budget, quorum, m), New(budget, quorum, m)
		var err error
		for i := range genomes {
			genomes[i] = randomSpans(r, positions, m)
			_, failure := []*Tally{whole, part}[r.IntN(2)].Add(t.Context(), slices.Values(genomes[i]))
			err = errors.Join(err, failure)
		}
		encoded, failure := part.Encoded(t.Context())
		var got []index.Span
		err = errors.Join(err, failure, whole.AddEncoded(t.Context(), encoded, positions),
			whole.sweep(t.Context(), func(s index.Span) error { got = append(got, s); return nil }))
		if want := byDefinition(genomes, positions, Of(quorum, int64(len(genomes))), m); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v at quorum %d and M = %d: got %v, %v; want %v", genomes, quorum, m, got, err, want)
		}
	}
}

func TestMemoryDoesNotGrowWithTheGenomes(t *testing.T) {
	foldAtOnce(t)
	for _, quorum := range []int64{1, All} {
		r, tally := rand.New(rand.NewPCG(3, 4)), New(mem.NewBudget(32<<10), quorum, 5)
		for i := range 20_000 {
			if _, err := tally.Add(t.Context(), slices.Values(randomSpans(r, 1000, 5))); err != nil {
				t.Fatalf("at quorum %d, genome %d: %v", quorum, i, err)
			}
		}
	}
}

func TestNonsenseIsRefused(t *testing.T) {
	for why, data := range map[string][]byte{
		"no end of the list": {5, 1},
		"half a span":        {5},
		"half a number":      {0, 0x80},
		"one start twice":    {5, 1, 1, 0, 0},
		"too short":          {5, 4, 0},
		"past the text":      {10, 1, 0},
		"a huge number":      {0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 1, 0, 0},
	} {
		if err := New(mem.NewBudget(1<<20), 1, 2).AddEncoded(t.Context(), data, 10); !errors.Is(err, ErrEncoding) {
			t.Errorf("%s: %v", why, err)
		}
	}
}

func TestFaults(t *testing.T) {
	foldAtOnce(t)
	faulttest.Check(t, faulttest.Work{Recovers: true, Run: func(ctx context.Context, budget *mem.Budget) error {
		tally := New(budget, 1, 70)
		defer tally.Free()
		for i := range int64(5) {
			if _, err := tally.Add(ctx, slices.Values([]index.Span{{Start: 100 * i, End: 100*i + 70}})); err != nil {
				return err
			}
		}
		set, err := useful.New(budget, 1000, true)
		if err != nil {
			return err
		}
		defer set.Free()
		shared, err := tally.Finish(ctx, set)
		if err == nil && (shared != 5 || set.Listed() != 5) {
			return errors.New("spans were lost")
		}
		return err
	}})
}
