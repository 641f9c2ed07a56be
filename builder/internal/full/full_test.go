package full

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

const plenty = 1 << 30

func set(t *testing.T, limit *int64, value int64) {
	old := *limit
	*limit = value
	t.Cleanup(func() { *limit = old })
}

// bothWidths runs test with 32-bit and with 64-bit positions, in tiny pieces.
func bothWidths(t *testing.T, test func(t *testing.T)) {
	set(t, &grain, 64)
	t.Run("32", test)
	set(t, &narrowLimit, 0)
	t.Run("64", test)
}

func scaled(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func TestMississippi(t *testing.T) {
	t.Run("32", testMississippi[int32])
	t.Run("64", testMississippi[int64])
}

func testMississippi[P Position](t *testing.T) {
	wantSA := []P{11, 8, 5, 2, 1, 10, 9, 7, 4, 6, 3}
	wantLCP := []P{0, 1, 1, 4, 0, 0, 1, 0, 2, 1, 3, 0}
	a, err := NewArrays[P](t.Context(), oracle.Corpus(index.Bytes, false, "mississippi"), mem.NewBudget(plenty), 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer a.Free()
	// The record's closing break takes rank 0, so ranks count from 1 as in the paper.
	sa := make([]P, 12)
	for p, r := range a.Rank.Data {
		sa[r] = P(p + 1)
	}
	if !slices.Equal(sa[1:], wantSA) || !slices.Equal(a.LCP.Data[1:], wantLCP) {
		t.Errorf("SA = %v and LCP = %v, want %v and %v", sa[1:], a.LCP.Data[1:], wantSA, wantLCP)
	}
}

func checkSAIS(t *testing.T, text []uint16, k int) {
	t.Helper()
	want := make([]int32, len(text))
	for i := range want {
		want[i] = int32(i)
	}
	slices.SortFunc(want, func(p, q int32) int { return slices.Compare(text[p:], text[q:]) })
	got := make([]int32, len(text))
	if err := sais(&job{ctx: t.Context(), budget: mem.NewBudget(plenty), threads: 3}, text, k, got, nil); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("suffix array of %.99v = %.99v, want %.99v", text, got, want)
	}
}

func TestSAISOnEveryShortString(t *testing.T) {
	for k := 2; k <= 3; k++ {
		for code := 1; code < scaled(20000); code++ {
			var text []uint16
			for c := code; c > 0; c = (c - 1) / k {
				text = append(text, uint16((c-1)%k))
			}
			checkSAIS(t, text, k)
		}
	}
}

// Alternating low and high symbols make every other position LMS, which leaves
// the reduced text's many buckets no room in the suffix array.
func TestSAISWithManyNames(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, alternate := range []int{0, 1} {
		for _, n := range []int{6000, 20000} {
			text := make([]uint16, n)
			for i := range text {
				text[i] = uint16(r.IntN(20) + i%2*20*alternate)
			}
			checkSAIS(t, text, 40)
		}
	}
}

func checkSort(t *testing.T, c *corpus.Corpus, minListed int64, threads int) {
	t.Helper()
	budget := mem.NewBudget(plenty)
	out, err := useful.New(budget, c.Forward, false)
	if err != nil {
		t.Fatal(err)
	}
	out.MinListed = minListed
	if err := Sort(t.Context(), c, out, budget, threads, nil); err != nil {
		t.Fatal(err)
	}
	got, want := out.Finish(1), oracle.Useful(c, minListed)
	if !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Repeats, want.Repeats) {
		t.Fatalf("corpus %x: got %x, want %x", *c, got, want)
	}
	if out.Free(); budget.Left() != plenty {
		t.Fatalf("%d bytes were not given back", plenty-budget.Left())
	}
}

func TestSortMatchesOracle(t *testing.T) {
	var every []byte
	for b := range 256 {
		every = append(every, byte(b))
	}
	bothWidths(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(3, 3))
		for i := range scaled(150) {
			n, minListed, threads := 1+r.IntN(400), []int64{1, 5, 32}[i%3], 1+i%4
			checkSort(t, oracle.Corpus(index.DNA, i%2 == 0, oracle.RandomRecords(r, n, "ACGT", "N")...), minListed, threads)
			checkSort(t, oracle.Corpus(index.Bytes, false, oracle.RandomRecords(r, n, "ab", "")...), minListed, threads)
			checkSort(t, oracle.Corpus(index.Protein, false, oracle.RandomRecords(r, n, "ACDEFGHIK", "X")...), minListed, threads)
			checkSort(t, oracle.Corpus(index.Bytes, false, append(oracle.RandomRecords(r, n, string(every), ""), string(every))...), minListed, threads)
		}
	})
}

func TestSortOnHardShapes(t *testing.T) {
	var staircase []string
	for n := range 50 {
		staircase = append(staircase, strings.Repeat("A", n))
	}
	shapes := [][]string{
		{""}, {"NNN", ""}, {"A"}, {"ACGT"}, staircase,
		{strings.Repeat("A", 700)}, {strings.Repeat("ACG", 200)}, {oracle.Fibonacci(900)},
		slices.Repeat([]string{oracle.Fibonacci(40)}, 20),
	}
	bothWidths(t, func(t *testing.T) {
		for _, records := range shapes {
			checkSort(t, oracle.Corpus(index.DNA, false, records...), 1, 1)
			checkSort(t, oracle.Corpus(index.DNA, true, records...), 32, 3)
		}
	})
}

func TestMemorySuffices(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	zigzag := make([]byte, 30000)
	for i := range zigzag {
		zigzag[i] = byte(r.IntN(100) + i%2*100)
	}
	corpora := []*corpus.Corpus{
		oracle.Corpus(index.Bytes, false, string(zigzag)),
		oracle.Corpus(index.DNA, true, oracle.RandomRecords(r, 30000, "ACGT", "N")...),
	}
	bothWidths(t, func(t *testing.T) {
		for _, c := range corpora {
			out, err := useful.New(mem.NewBudget(plenty), c.Forward, false)
			if err != nil {
				t.Fatal(err)
			}
			var exceeded *mem.ExceededError
			if err := Sort(t.Context(), c, out, mem.NewBudget(Memory(c)-1), 2, nil); !errors.As(err, &exceeded) {
				t.Fatalf("with too little memory: %v", err)
			}
			if err := Sort(t.Context(), c, out, mem.NewBudget(exceeded.Need), 2, nil); err != nil {
				t.Error(err)
			}
			out.Free()
		}
	})
}

func TestLongListIsRefusedWithItsNeed(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	text := make([]byte, 20000) // Over half of its positions start a useful LLR.
	for i := range text {
		text[i] = byte(r.IntN(4))
	}
	c := oracle.Corpus(index.Bytes, false, string(text))
	sortWithin := func(limit int64) error {
		budget := mem.NewBudget(limit)
		out, err := useful.New(budget, c.Forward, false)
		if err != nil {
			t.Fatal(err)
		}
		defer out.Free()
		out.MinListed = 1
		return Sort(t.Context(), c, out, budget, 2, nil)
	}
	exceeded, ok := errors.AsType[*mem.ExceededError](sortWithin(Memory(c) + c.Len))
	if !ok {
		t.Fatal("the list fitted")
	}
	if err := sortWithin(exceeded.Need); err != nil {
		t.Error(err)
	}
}

func TestAFaultAtAnyStepEndsTheSort(t *testing.T) {
	set(t, &grain, 64)
	tail := strings.Repeat("A", 150)
	c := oracle.Corpus(index.DNA, true, oracle.Fibonacci(200), "C"+tail, "G"+tail, "T"+tail+"N"+tail)
	want := oracle.Useful(c, index.MinCopyLength)
	for _, threads := range []int{1, 3} {
		// The list asks for room to spare, and then for less.
		faulttest.Check(t, faulttest.Work{Recovers: true, Run: func(ctx context.Context, budget *mem.Budget) error {
			out, err := useful.New(budget, c.Forward, false)
			if err != nil {
				return err
			}
			defer out.Free()
			if err := Sort(ctx, c, out, budget, threads, nil); err != nil {
				return err
			}
			if got := out.Finish(1); !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Repeats, want.Repeats) {
				return errors.New("the repeats are wrong")
			}
			return nil
		}})
	}
}
