package bucket

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// unbounded is an Options.Work that no test reaches.
const unbounded = 1 << 30

func newSet(t *testing.T, budget *mem.Budget, c *corpus.Corpus, lean bool) *useful.Set {
	t.Helper()
	set, err := useful.New(budget, c.Forward, lean)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(set.Free)
	return set
}

// check sorts c with the given sizes, and compares the result with want.
func check(t *testing.T, c *corpus.Corpus, z sizes, lean bool, want index.Useful) {
	t.Helper()
	budget := mem.NewBudget(math.MaxInt64)
	set := newSet(t, budget, c, lean)
	if err := sortWith(t.Context(), c, set, Options{Budget: budget, Work: unbounded}, z); err != nil {
		t.Fatalf("with %+v: %v", z, err)
	}
	compare(t, set.Finish(2), want, z)
}

func compare(t *testing.T, got, want index.Useful, z sizes) {
	t.Helper()
	if !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Repeats, want.Repeats) {
		t.Fatalf("with %+v (-want +got):\n%s", z, cmp.Diff(want, got))
	}
}

// randomSizes are small enough for a text of some hundred symbols to have many
// passes, large and oversized groups, and the wide positions of a huge text.
func randomSizes(r *rand.Rand, c *corpus.Corpus) sizes {
	z := plan(c, 1, 0)
	z.threads = 1 + r.IntN(3)
	z.prefix = 1 + r.UintN(max(8/c.Bits, 2))
	z.maxKey = c.Bits + r.UintN(keyBits+1-c.Bits)
	z.position += r.UintN(2) * r.UintN(43-z.position)
	z.scratch = 2 + r.IntN(1<<r.IntN(11))
	z.maxArena = int64(z.scratch) + r.Int64N(1<<r.IntN(13))
	z.minArena = z.maxArena
	z.cells = r.IntN(64) << c.Bits
	z.kernels = tier.Tier(r.IntN(int(tier.Best) + 1))
	return z
}

func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func allBytes() string {
	var all []byte
	for b := range 256 {
		all = append(all, byte(b))
	}
	return string(all)
}

func TestRandomTextsMatchTheDefinition(t *testing.T) {
	kinds := []struct {
		alphabet      index.Alphabet
		letters, gaps string
		bothStrands   bool
	}{
		{index.DNA, "ACGT", "N", false},
		{index.DNA, "ACGT", "N", true},
		{index.DNA, "AT", "", true},
		{index.Bytes, "ab", "", false},
		{index.Bytes, "abcde", "", false},
		{index.Protein, "ACDEFGHIKLMNPQRSTVWY", "X", false},
		{index.Bytes, allBytes(), "", false},
	}
	for seed := range rounds(700) {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		kind := kinds[seed%len(kinds)]
		c := oracle.Corpus(kind.alphabet, kind.bothStrands, oracle.RandomRecords(r, 1+r.IntN(700), kind.letters, kind.gaps)...)
		if len(c.Segments) == 0 {
			continue
		}
		lean, listed := seed%5 == 0, int64(index.MinCopyLength)
		if lean {
			listed = index.MinLongLength
		}
		want := oracle.Useful(c, listed)
		check(t, c, plan(c, 1, 0), lean, want)
		check(t, c, randomSizes(r, c), lean, want)
		check(t, c, randomSizes(r, c), lean, want)
	}
}

func TestEveryShortString(t *testing.T) {
	const letters = "ATN"
	r := rand.New(rand.NewPCG(1, 2))
	for n := range rounds(2200) {
		var s []byte
		for rest := n; rest > 0; rest = (rest - 1) / len(letters) {
			s = append(s, letters[(rest-1)%len(letters)])
		}
		if c := oracle.Corpus(index.DNA, n%2 == 0, string(s)); len(c.Segments) > 0 {
			check(t, c, randomSizes(r, c), false, oracle.Useful(c, index.MinCopyLength))
		}
	}
}

func fibonacci(n int) string {
	a, b := "A", "AC"
	for len(b) < n {
		a, b = b, b+a
	}
	return b[:n]
}

// mutated returns s with about one symbol in every drawn anew.
func mutated(r *rand.Rand, s string, every int) string {
	b := []byte(s)
	for range len(b) / every {
		b[r.IntN(len(b))] = "ACGT"[r.IntN(4)]
	}
	return string(b)
}

func randomDNA(r *rand.Rand, n int) string {
	b := make([]byte, n)
	for i := range b {
		b[i] = "ACGT"[r.IntN(4)]
	}
	return string(b)
}

// hardInputs are texts of about n symbols that are quadratic to sort naively.
func hardInputs(n int) map[string][]string {
	r := rand.New(rand.NewPCG(3, 4))
	genome := randomDNA(r, n/10)
	var strains, runs []string
	for i := range 10 {
		strains = append(strains, mutated(r, genome, n/20))
		runs = append(runs, strings.Repeat("AAC", i*n/135)+randomDNA(r, 3))
	}
	return map[string][]string{
		"one letter":    {strings.Repeat("A", n)},
		"tandem":        {strings.Repeat("GGAAT", n/5)},
		"long unit":     {strings.Repeat(randomDNA(r, 171), n/171)},
		"growing runs":  {strings.Join(runs, "")},
		"fibonacci":     {fibonacci(n)},
		"satellite":     {mutated(r, strings.Repeat("GGAAT", n/5), 100)},
		"duplication":   {strings.Repeat(randomDNA(r, n/2), 2)},
		"strains":       strains,
		"equal records": slices.Repeat([]string{randomDNA(r, 40)}, n/40),
	}
}

func TestHardInputsMatchTheDefinition(t *testing.T) {
	for name, records := range hardInputs(1300) {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(5, 6))
			for _, bothStrands := range []bool{false, true} {
				c := oracle.Corpus(index.DNA, bothStrands, records...)
				want := oracle.Useful(c, index.MinCopyLength)
				check(t, c, plan(c, 1, 0), false, want)
				for range rounds(10) {
					check(t, c, randomSizes(r, c), false, want)
				}
			}
		})
	}
}

func TestHardInputsStayWithinTheUsualWork(t *testing.T) {
	for name, records := range hardInputs(rounds(400_000)) {
		c := oracle.Corpus(index.DNA, false, records...)
		budget := mem.NewBudget(math.MaxInt64)
		err := Sort(t.Context(), c, newSet(t, budget, c, false), Options{Threads: 2, Budget: budget, Work: UsualWork})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestGivesUpPastItsWork(t *testing.T) {
	c := oracle.Corpus(index.DNA, false, hardInputs(20_000)["satellite"]...)
	budget := mem.NewBudget(math.MaxInt64)
	err := Sort(t.Context(), c, newSet(t, budget, c, false), Options{Threads: 2, Budget: budget, Work: 1})
	if !errors.Is(err, ErrWork) {
		t.Errorf("got %v, want ErrWork", err)
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	c := oracle.Corpus(index.DNA, false, hardInputs(20_000)["strains"]...)
	z := plan(c, 2, 0)
	z.prefix, z.maxArena, z.minArena = 4, 2000, 2000
	ctx, cancel := context.WithCancel(t.Context())
	budget, passes := mem.NewBudget(math.MaxInt64), 0
	o := Options{Budget: budget, Work: unbounded, Progress: func(_, _ int64) { passes++; cancel() }}
	if err := sortWith(ctx, c, newSet(t, budget, c, false), o, z); !errors.Is(err, context.Canceled) || passes != 1 {
		t.Errorf("got %v after %d passes, want it cancelled after one", err, passes)
	}
}

// Whatever the budget, a sort is right, or is refused with a larger need.
func TestArenaGivesWayToTheList(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	genome := randomDNA(r, 150)
	var records []string
	for range 20 {
		records = append(records, mutated(r, genome, 50))
	}
	c := oracle.Corpus(index.DNA, false, records...)
	want := oracle.Useful(c, index.MinCopyLength)
	z := plan(c, 1, 0)
	z.prefix, z.scratch, z.minArena = 3, 100, 100
	sorted, refused := 0, 0
	for extra := int64(0); extra < 6000; extra += 200 {
		limit := z.minMemory(c) + 8*int64(len(want.Marks)) + extra
		budget := mem.NewBudget(limit)
		set := newSet(t, budget, c, false)
		err := sortWith(t.Context(), c, set, Options{Budget: budget, Work: unbounded}, z)
		if exceeded, ok := errors.AsType[*mem.ExceededError](err); ok && exceeded.Need > limit {
			refused++
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		compare(t, set.Finish(1), want, z)
		if set.Free(); budget.Left() != limit {
			t.Errorf("%d bytes of the budget were not given back", limit-budget.Left())
		}
		sorted++
	}
	if sorted == 0 || refused == 0 {
		t.Errorf("%d budgets sufficed and %d did not, want some of each", sorted, refused)
	}
}
