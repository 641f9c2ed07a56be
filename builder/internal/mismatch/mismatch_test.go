package mismatch

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

const plenty = 1 << 30

// bruteForce returns the useful LLRs by the definition: it slides a window with
// at most e mismatches along every diagonal.
func bruteForce(c *corpus.Corpus, e int, m int64) []index.Span {
	const gap = 4
	codes := slices.Repeat([]byte{gap}, int(c.Len))
	for _, s := range c.Segments {
		for p := s.Start; p < s.End; p++ {
			codes[p] = c.Code(p)
		}
	}
	longest := make([]int, len(codes))
	for shift := 1; shift < len(codes); shift++ {
		end, spent := 0, 0
		for start := 0; start+shift < len(codes) && start < int(c.Forward); start++ {
			end = max(end, start)
			for end+shift < len(codes) && codes[end] != gap && codes[end+shift] != gap && (codes[end] == codes[end+shift] || spent < e) {
				spent += one(codes[end] != codes[end+shift])
				end++
			}
			longest[start], longest[start+shift] = max(longest[start], end-start), max(longest[start+shift], end-start)
			spent -= one(end > start && codes[start] != codes[start+shift])
		}
	}
	var llrs []index.Span
	for p, n := range longest[:c.Forward] {
		if int64(n) >= m {
			llrs = append(llrs, index.Span{Start: int64(p), End: int64(p + n)})
		}
	}
	return outermost(llrs)
}

// outermost returns the spans that lie inside no other.
func outermost(spans []index.Span) (kept []index.Span) {
	slices.SortFunc(spans, func(a, b index.Span) int {
		if a.Start != b.Start {
			return int(a.Start - b.Start)
		}
		return int(b.End - a.End)
	})
	for _, s := range spans {
		if len(kept) == 0 || s.End > kept[len(kept)-1].End {
			kept = append(kept, s)
		}
	}
	return kept
}

// run sorts, and checks the set's list and that all memory is given back.
func run(ctx context.Context, t *testing.T, c *corpus.Corpus, o Options, z sizes, budget int64) ([]index.Span, error) {
	t.Helper()
	set, err := useful.New(mem.NewBudget(plenty), c.Forward, true)
	if err != nil {
		t.Fatal(err)
	}
	defer set.Free()
	o.Budget = mem.NewBudget(budget)
	err = sortWith(ctx, c, set, o, z)
	if left := o.Budget.Left(); left != budget {
		t.Errorf("%d bytes are still charged", budget-left)
	}
	if err != nil {
		return nil, err
	}
	u := set.Finish(1)
	var spans, long, listed []index.Span
	ended := 0
	for p := range c.Forward {
		if u.Marks[p/64*2]>>(p%64)&1 != 0 {
			spans = append(spans, index.Span{Start: p})
		}
		if u.Marks[p/64*2+1]>>(p%64)&1 != 0 {
			if spans[ended].End = p + 1; spans[ended].Len() >= index.MinLongLength {
				long = append(long, spans[ended])
			}
			ended++
		}
	}
	for _, r := range u.Repeats {
		listed = append(listed, index.Span{Start: r.Start(), End: r.Start() + r.Len()})
	}
	if !slices.Equal(listed, long) {
		t.Errorf("listed %v, but marked %v", listed, long)
	}
	return spans, nil
}

// shrunk returns random sizes, so small that a tiny text takes every path.
func shrunk(r *rand.Rand, c *corpus.Corpus) sizes {
	pick := func(choices ...int) int { return choices[r.IntN(len(choices))] }
	z := plan(c, 1, plenty)
	z.threads, z.kernels = pick(1, 1, 3), tier.Tier(r.IntN(int(tier.Best)+1))
	z.minArena, z.maxArena = 16, max(c.Forward/int64(pick(1, 4, 20)), 16)
	z.pageBits, z.bucketSeeds = uint(pick(0, 2)), int64(pick(4, 1000))
	z.few, z.sheet, z.pairsEach = pick(1, 4), pick(8, 32, maxSheet), int64(pick(0, 1, 4, 1000))
	z.longEach, z.longAnyway = pick(0, 1, 8), pick(0, 512)
	z.leastPeriod = int64(pick(1, 4, 64))
	z.zoneBits, z.pending = uint(pick(5, 9)), pick(0, 30)
	return z
}

func randomBases(r *rand.Rand, n int) string {
	bases := make([]byte, n)
	for i := range bases {
		bases[i] = "ACGT"[r.IntN(4)]
	}
	return string(bases)
}

// mutate changes about one base in every.
func mutate(r *rand.Rand, s string, every int) string {
	bases := []byte(s)
	for i := range bases {
		if r.IntN(every) == 0 {
			bases[i] = "ACGT"[r.IntN(4)]
		}
	}
	return string(bases)
}

func reverseComplement(s string) string {
	out := make([]byte, len(s))
	for i := range out {
		out[i] = "TGCAN"[strings.IndexByte("ACGTN", s[len(s)-1-i])]
	}
	return string(out)
}

// hardRecords returns about n bases of one of the kinds that are hard to sort.
func hardRecords(r *rand.Rand, n int) []string {
	every := []int{8, 30, 200, 100_000}[r.IntN(4)]
	var records []string
	switch r.IntN(7) {
	case 0:
		records = oracle.RandomRecords(r, n, "ACGT", "N")
	case 1: // tandem runs
		unit := randomBases(r, 1+r.IntN(1+r.IntN(40)))
		for range 3 {
			records = append(records, randomBases(r, r.IntN(3))+strings.Repeat(unit, r.IntN(n/2)/len(unit))+randomBases(r, r.IntN(20)))
		}
	case 2: // near-identical records, whole or cut
		genome := randomBases(r, 20+r.IntN(n/4))
		for range n / len(genome) {
			records = append(records, genome[r.IntN(2)*r.IntN(5):len(genome)-r.IntN(2)*r.IntN(9)])
		}
	case 3: // a family, on both strands
		consensus, genome := randomBases(r, 20+r.IntN(200)), ""
		for len(genome) < n {
			genome += []string{consensus, consensus, reverseComplement(consensus)}[r.IntN(3)] + randomBases(r, r.IntN(4))
		}
		records = []string{genome}
	case 4: // palindromes
		for arm := randomBases(r, 5+r.IntN(100)); len(records)*2*len(arm) < n; {
			records = append(records, arm+reverseComplement(arm))
		}
	case 5:
		records = []string{oracle.Fibonacci(n)}
	case 6:
		records = oracle.RandomRecords(r, n, "AT", "N")
	}
	for i := range records {
		records[i] = mutate(r, records[i], every)
	}
	return append(records, "ACGT")
}

func TestAgreesWithBruteForce(t *testing.T) {
	cases, found := 600, 0
	if testing.Short() {
		cases = 60
	}
	for seed := range uint64(cases) {
		r := rand.New(rand.NewPCG(seed, 13))
		records := hardRecords(r, 50+r.IntN(1+r.IntN(1500)))
		c := oracle.Corpus(index.DNA, r.IntN(2) == 0, records...)
		o := Options{Mismatches: 1 + int(seed%MaxMismatches), Parts: 1 + r.IntN(2)*r.IntN(4)}
		o.MinLength = LeastMinLength(o.Mismatches) + r.Int64N(1+r.Int64N(1+r.Int64N(300)))
		want := bruteForce(c, o.Mismatches, o.MinLength)
		found += len(want)
		for _, z := range []sizes{plan(c, 2, plenty), shrunk(r, c), shrunk(r, c)} {
			var got []index.Span
			for o.Part = range o.Parts {
				share, err := run(t.Context(), t, c, o, z, plenty)
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, share...)
			}
			if o.Parts > 1 {
				got = outermost(got)
			}
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, %+v, %+v, both strands %t\n%q\ngot  %v\nwant %v", seed, o, z, c.Len > c.Forward, records, got, want)
			}
		}
	}
	if found < 5*cases {
		t.Errorf("the inputs had only %d useful LLRs", found)
	}
}

// A copy of just M with all E mismatches has one pair of blocks that finds it.
func TestBarestRepeats(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 14))
		o := Options{Mismatches: 1 + int(seed%MaxMismatches)}
		o.MinLength = 4*LeastMinLength(o.Mismatches) + r.Int64N(250)
		own := "A" + randomBases(r, int(o.MinLength)) + "A"
		other := []byte("C" + own[1:len(own)-1] + "C")
		for _, i := range r.Perm(int(o.MinLength))[:o.Mismatches] {
			other[1+i] = "CGTA"[strings.IndexByte("ACGT", other[1+i])]
		}
		copied := []string{string(other), reverseComplement(string(other))}[r.IntN(2)]
		c := oracle.Corpus(index.DNA, true, randomBases(r, 60)+own+randomBases(r, 60)+copied+randomBases(r, 60))
		got, err := run(t.Context(), t, c, o, plan(c, 1, plenty), plenty)
		if want := bruteForce(c, o.Mismatches, o.MinLength); err != nil || len(want) < 2 || !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
		}
	}
}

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

func TestCancelledInsideAGroup(t *testing.T) {
	x, shape := textOf(t, strings.Repeat("A", 100_000)), newShape(2, 36, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	z, budget := plan(&x.Corpus, 1, plenty), mem.NewBudget(plenty)
	found, err := newFrontier(budget, x.Forward, z)
	if err != nil {
		t.Fatal(err)
	}
	defer found.free()
	seeds := make([]uint64, x.Len-100)
	for i := range seeds {
		seeds[i] = uint64(i)
	}
	w := newWorker(ctx, x, found, budget, z)
	if err := w.solveGroup(&shape, seeds); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if w.dropScratch(); budget.Left() != plenty-8*z.pendingWords(x.Forward) {
		t.Errorf("%d bytes are charged after the scratch is dropped", plenty-budget.Left())
	}
}
