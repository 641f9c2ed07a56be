package reader_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// allLongest is the definition, given the length of the longest repeat that
// starts at each position.
func allLongest(llrs []int, s reader.Span) (hits []reader.Span) {
	for start := range s.Start + 1 {
		llr := reader.Span{Start: start, End: start + int64(llrs[start])}
		switch {
		case llr.End < s.End:
		case hits == nil || llr.Len() > hits[0].Len():
			hits = []reader.Span{llr}
		case llr.Len() == hits[0].Len():
			hits = append(hits, llr)
		}
	}
	return hits
}

func leftmost(hits []reader.Span) reader.Span { return append(hits, reader.Span{})[0] }

func checkLongest(t testing.TB, rec *reader.Record, s reader.Span, want []reader.Span) {
	t.Helper()
	kept := []reader.Span{{Start: -7}}
	all, err := rec.AllLongest(kept, s.Start, s.End)
	if err != nil || !slices.Equal(all, append(kept, want...)) {
		t.Errorf("AllLongest(%v) in record %d = %v, %v, want %v", s, rec.Number(), all[1:], err, want)
	}
	if hit, err := rec.Longest(s.Start, s.End); err != nil || hit != leftmost(want) {
		t.Errorf("Longest(%v) in record %d = %v, %v, want %v", s, rec.Number(), hit, err, leftmost(want))
	}
}

// checkEveryInterval tries every substring against every interval.
func (g *genome) checkEveryInterval(t *testing.T) {
	for i, text := range g.letters {
		for end := range len(text) + 1 {
			for start := range end {
				var want []reader.Span
				for length := len(text); length >= end-start && want == nil; length-- {
					for from := max(end-length, 0); from <= start && from+length <= len(text); from++ {
						if g.isRepeat(text[from : from+length]) {
							want = append(want, reader.Span{Start: int64(from), End: int64(from + length)})
						}
					}
				}
				checkLongest(t, g.records[i], reader.Span{Start: int64(start), End: int64(end)}, want)
			}
		}
	}
	if t.Failed() {
		t.Fatalf("in %q with %+v", g.letters, g.options)
	}
}

func TestEveryIntervalOfEveryShortString(t *testing.T) {
	for _, c := range []struct {
		first, symbols string // the other first symbols give the same by symmetry
		longest        int
		options        builder.Options
	}{
		{"a", "ab", byEffort(7, 10, 13), builder.Options{Alphabet: index.Bytes}},
		{"a", "abc", byEffort(4, 6, 8), builder.Options{Alphabet: index.Bytes}},
		{"A", "ATN\n", byEffort(3, 5, 7), builder.Options{Alphabet: index.DNA}},
		{"A", "ATN\n", byEffort(3, 5, 7), builder.Options{Alphabet: index.DNA, BothStrands: true}},
	} {
		var extend func(text string)
		extend = func(text string) {
			newGenome(t, c.options, strings.Split(text, "\n")...).checkEveryInterval(t)
			for i := 0; i < len(c.symbols) && len(text) < c.longest; i++ {
				extend(text + c.symbols[i:i+1])
			}
		}
		extend(c.first)
	}
}

// checkQueries asks each point and some intervals: alone, in a batch for each
// record, and in one batch for all.
func (g *genome) checkQueries(t testing.TB, r *rand.Rand) {
	var regions []reader.Region
	want := map[reader.Region]reader.Span{}
	for i, rec := range g.records {
		llrs := g.llrLengths(g.letters[i])
		var spans, hits []reader.Span
		for x := range rec.Len() {
			spans = append(spans, reader.Span{Start: x, End: x + 1}, randomPart(r, rec))
		}
		for _, s := range spans {
			all := allLongest(llrs, s)
			checkLongest(t, rec, s, all)
			region := reader.Region{Record: i, Start: s.Start, End: s.End}
			regions, hits, want[region] = append(regions, region), append(hits, leftmost(all)), leftmost(all)
		}
		if err := rec.LongestBatch(spans, spans); err != nil || !slices.Equal(spans, hits) {
			t.Errorf("the batch of record %d gave %v, %v, want %v", i, spans, err, hits)
		}
	}
	r.Shuffle(len(regions), func(i, j int) { regions[i], regions[j] = regions[j], regions[i] })
	hits := make([]reader.Span, len(regions))
	insist(t, g.index.LongestBatch(hits, regions))
	for i, region := range regions {
		if hits[i] != want[region] {
			t.Errorf("in a batch, %v gave %v, want %v", region, hits[i], want[region])
		}
	}
}

func TestLongestAgainstBruteForce(t *testing.T) {
	eachGenome(t, 100, true, func(r *rand.Rand, g *genome) {
		g.checkQueries(t, r)
		insist(t, g.index.Verify(t.Context()))
	})
}

// plantedRepeats draws a random sequence, and a second record made of copies
// from it whose lengths lie where a query changes its path. Copies that start
// a few positions apart tie.
var plantedRepeats = rapid.Custom(func(t *rapid.T) []string {
	source := rapid.StringOfN(rapid.RuneFrom([]rune("ACGT")), 500, 500, -1).Draw(t, "source")
	var copies strings.Builder
	for range rapid.IntRange(1, 3).Draw(t, "families") {
		length := rapid.SampledFrom([]int{32, 64, 128, 160}).Draw(t, "edge") + rapid.IntRange(-2, 2).Draw(t, "off")
		from := rapid.IntRange(0, 250).Draw(t, "from")
		for range rapid.SampledFrom([]int{1, 2, 15, 16, 17, 35}).Draw(t, "members") {
			from += rapid.IntRange(1, 2).Draw(t, "step")
			copies.WriteString(source[from:from+length] + "N")
		}
	}
	return []string{source, copies.String()}
})

func TestPlantedRepeatsAgainstBruteForce(t *testing.T) {
	for seed := range byEffort(1, 10, 200) {
		letters := plantedRepeats.Example(seed)
		g := newGenome(t, builder.Options{Alphabet: index.DNA, BothStrands: seed%2 == 0}, letters...)
		insist(t, g.index.Verify(t.Context()))
		g.records = g.records[:1] // The copies are many, and dull.
		r := rand.New(rand.NewPCG(uint64(seed), 5))
		g.checkQueries(t, r)
		g.checkSweeps(t, r)
		g.checkLLRc(t, r)
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

func TestAllByteValues(t *testing.T) {
	var once []byte
	for b := range 256 {
		once = append(once, byte(b))
	}
	whole := reader.Span{End: 256}
	single, double := bytesRecord(t, string(once)), bytesRecord(t, string(once)+string(once))
	for x := range int64(256) {
		checkLongest(t, single, reader.Span{Start: x, End: x + 1}, nil)
		checkLongest(t, double, reader.Span{Start: x, End: x + 1}, []reader.Span{whole})
	}
	if got, err := single.Sequence(nil, 0, 256); err != nil || !slices.Equal(got, once) {
		t.Errorf("Sequence = %q, %v", got, err)
	}
}

func TestQueriesAllocateNothing(t *testing.T) {
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, strings.Repeat("ACGTTGA", 40)+"CCATAGGATCCAT")
	rec, hits, letters := g.records[0], make([]reader.Span, 8), make([]byte, 8)
	spans := []reader.Span{{Start: 5, End: 6}, {Start: 285, End: 286}, {Start: 0, End: 100}}
	regions := []reader.Region{{Start: 5, End: 6}, {Start: 285, End: 286}}
	allocations := testing.AllocsPerRun(10, func() {
		for _, s := range spans {
			_, _ = rec.Longest(s.Start, s.End)
			_, _ = rec.AllLongest(hits[:0], s.Start, s.End)
			_, _ = rec.L(s.Start)
			_, _ = rec.R(s.Start)
			_, _ = rec.Sequence(letters[:0], s.Start, s.Start+8)
		}
		_, _ = rec.Copies(reader.Span{End: 273})
		_, _, _ = g.index.Lookup([]byte("0"))
		insist(t, rec.LongestBatch(hits, spans))
		insist(t, g.index.LongestBatch(hits, regions))
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
