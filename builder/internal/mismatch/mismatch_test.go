package mismatch

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/radix"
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
			codes[p] = byte(c.Symbol(p))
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
	z.leastPlain, z.screened, z.followedEach = pick(2, 2, 1000), pick(1, 1000), pick(0, 1000)
	z.minPutOff = pick(1, 1000)
	z.minTile, z.tile, z.minHanded = 2, pick(40, 300, 10_000), pick(2, 20)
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

// A variant has room for no level above maxLevel, so a longer run takes two steps.
func TestAGroupThatAgreesBeyondTheGreatestLevel(t *testing.T) {
	const n, length = 40, maxLevel + 5000
	x := &text{planes: make(planes, planeWords(length)), kernels: tier.Best} // all A
	x.runs = runs{{period: 64, spans: []index.Span{{Start: 0, End: length}}}}
	account := &scratch{budget: mem.NewBudget(plenty)}
	defer account.release()
	z := plan(&corpus.Corpus{}, 1, plenty)
	z.pairsEach = 0
	s, shape := newSolver(t.Context(), x, account, new(radix.Sorter), z), newShape(1, 24, 1)
	var variants []variant
	for i := range n {
		s.members = append(s.members, member{place: int64(i), end: length})
		variants = append(variants, newVariant(i, true, uint64(one(i > 0))))
	}
	if err := s.solveAll(variants, &shape, 0); err != nil {
		t.Fatal(err)
	}
	for _, m := range s.members {
		if want := length - max(m.place, 1); m.reach != want {
			t.Fatalf("the suffix at %d reaches %d, not %d", m.place, m.reach, want)
		}
	}
}

// The filter must find a seed in the slice that its definition gives it.
func TestFilterFindsEachSeedInItsSlice(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	x := textOf(t, randomBases(r, 700))
	for x.kernels = range tier.Best + 1 {
		for range 200 {
			s, from := newShape(2, 8+r.Int64N(150), 1+r.IntN(3)), r.IntN(allSlices)>>r.IntN(8)<<r.IntN(2)%allSlices
			head := sliceRange{from, allSlices}.head(1 << r.IntN(sliceBits+1))
			words := new(sliceFilter).find(x, &s, head, 0)
			for p := range x.Forward - s.span() {
				slice := s.sliceAt(x.planes, p)
				if found := words[p/64]>>(p%64)&1 != 0; found != (head.from <= slice && slice < head.to) {
					t.Fatalf("%+v: place %d is in slice %d, and found in %v is %t", s, p, slice, head, found)
				}
			}
		}
	}
}
