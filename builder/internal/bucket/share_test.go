package bucket

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
)

func sortShare(t *testing.T, c *corpus.Corpus, z sizes, part, parts int) index.Useful {
	t.Helper()
	budget := mem.NewBudget(math.MaxInt64)
	set := newSet(t, budget, c, false)
	if err := sortWith(t.Context(), c, set, Options{Budget: budget, Work: unbounded, Part: part, Parts: parts}, z); err != nil {
		t.Fatalf("with %+v: %v", z, err)
	}
	return set.Finish(1)
}

// checkInShare checks that InShare picks just the LLRs of a share from all.
func checkInShare(t *testing.T, c *corpus.Corpus, o Options, share, all index.Useful) {
	t.Helper()
	in, err := InShare(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	for p := range c.Forward {
		starts := func(u index.Useful) bool { return u.Marks[p/64*2]>>(p%64)&1 != 0 }
		if starts(all) && in(p, 1) != starts(share) {
			t.Fatalf("InShare and Sort disagree on position %d with %+v", p, o)
		}
	}
}

// Each share is sorted with sizes of its own, as on machines that differ.
func TestSharesAddUpToTheWhole(t *testing.T) {
	for seed := range rounds(120) {
		r := rand.New(rand.NewPCG(uint64(seed), 11))
		alphabet, letters, gaps := index.DNA, "ACGT", "N"
		if seed%3 == 0 {
			alphabet, letters, gaps = index.Bytes, "abcde", ""
		}
		c := oracle.Corpus(alphabet, seed%3 == 1, oracle.RandomRecords(r, 1+r.IntN(500), letters, gaps)...)
		if len(c.Segments) == 0 {
			continue
		}
		want, parts := oracle.Useful(c, index.MinCopyLength), []int{2, 3, 7, 16}[seed%4]
		got := index.Useful{Marks: make([]uint64, len(want.Marks))}
		for part := range parts {
			u := sortShare(t, c, randomSizes(r, c), part, parts)
			checkInShare(t, c, Options{Part: part, Parts: parts}, u, want)
			for i, word := range u.Marks {
				if got.Marks[i]&word != 0 {
					t.Fatalf("seed %d: share %d of %d repeats an LLR", seed, part, parts)
				}
				got.Marks[i] |= word
			}
			got.Repeats = append(got.Repeats, u.Repeats...)
		}
		slices.SortFunc(got.Repeats, func(a, b index.Repeat) int { return cmp.Compare(a.Start(), b.Start()) })
		compare(t, got, want, sizes{})
	}
}

func TestSharesAreBalanced(t *testing.T) {
	const parts = 16
	c := oracle.Corpus(index.DNA, false, randomDNA(rand.New(rand.NewPCG(12, 13)), 50_000))
	var most, total int
	for part := range parts {
		n := 0
		for _, word := range sortShare(t, c, plan(c, 1, 0), part, parts).Marks {
			n += bits.OnesCount64(word)
		}
		most, total = max(most, n), total+n
	}
	if float64(most) > 1.2*float64(total)/parts {
		t.Errorf("the largest share has %d of %d marks", most, total)
	}
}

func TestAShareThatDoesNotExist(t *testing.T) {
	c := oracle.Corpus(index.DNA, false, "ACGTACGT")
	for _, o := range []Options{{Part: 1}, {Part: 3, Parts: 3}, {Part: -1, Parts: 3}} {
		o.Threads, o.Budget = 1, mem.NewBudget(math.MaxInt64)
		if err := Sort(t.Context(), c, newSet(t, o.Budget, c, false), o); err == nil {
			t.Errorf("part %d of %d was sorted", o.Part, o.Parts)
		}
	}
}
