package reader_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// The plasmid has the target on its reverse strand, with a change under the probe.
func ExampleIndex_PCR() {
	ix := dnaIndex(">chr\nTTGATTACAGCCCATGGAACTGTCTT\n>plasmid\nGACAGTTCCTTGGGCTGTAATC")
	assay := []reader.Oligo{
		{Role: reader.ForwardPrimer, Pattern: "GATTACAG"},
		{Role: reader.ReversePrimer, Pattern: "GACAGTTC"},
		{Role: reader.Probe, Pattern: "CCCATG"},
	}
	for p, err := range ix.PCR(context.Background(), assay, reader.PCROptions{Mismatches: 1, Anchor: 3}) {
		if err != nil {
			log.Fatal(err)
		}
		letters, err := p.Sequence(nil)
		fmt.Println(p.Record.Name(), p.Start, p.End, p.Reverse, string(letters), "probe", p.ProbeMismatches, err)
	}
	// Output:
	// chr 2 24 false GATTACAGCCCATGGAACTGTC probe 0 <nil>
	// plasmid 0 22 true GATTACAGCCCAAGGAACTGTC probe 1 <nil>
}

// The first pair's reverse primer has two sites, and the second pair has none.
func ExampleIndex_CountProducts() {
	ix := dnaIndex(">chr\nGATTACAGCCGAACTGTCAAGAACTCTC")
	pairs := []reader.Oligo{
		{Pair: 0, Role: reader.ForwardPrimer, Pattern: "GATTACAG"},
		{Pair: 0, Role: reader.ReversePrimer, Pattern: "GACAGTTC"},
		{Pair: 1, Role: reader.ForwardPrimer, Pattern: "CCCCCCCC"},
		{Pair: 1, Role: reader.ReversePrimer, Pattern: "ATATATAT"},
	}
	counts, err := ix.CountProducts(context.Background(), pairs, reader.PCROptions{Mismatches: 1})
	fmt.Printf("%+v %v\n", counts, err)
	// Output: [{Pairs:[0 0] Products:2 Perfect:1} {Pairs:[1 1] Products:0 Perfect:0}] <nil>
}

// A foundProduct is a Product that can be compared, with its letters.
type foundProduct struct {
	located
	left, right foundSite
	probe       int
	letters     string
}

var basesOf = [256]string{'A': "A", 'C': "C", 'G': "G", 'T': "T", 'R': "AG", 'Y': "CT", 'N': "ACGT"}

// binding returns the mismatches of a pattern at a place, or -1 if that is no site.
func binding(pattern, place string, mismatches, anchor int) int {
	n := 0
	for i := range len(pattern) {
		switch {
		case strings.Contains(basesOf[pattern[i]], place[i:i+1]):
		case place[i] == 'N' || i >= len(pattern)-anchor || n == mismatches:
			return -1
		default:
			n++
		}
	}
	return n
}

// productsByDefinition tries every two primers at the ends of every span.
func (g *genome) productsByDefinition(oligos []reader.Oligo, o reader.PCROptions) (products []foundProduct) {
	for record, letters := range g.letters {
		text := letters
		if o.Circular {
			text += letters
		}
		// sites[strand][x] has the sites of primers that start at x, or on the reverse strand end there.
		sites := [2]map[int][]foundSite{{}, {}}
		var probes []foundSite
		other := otherStrand(text)
		for i, oligo := range oligos {
			for x, n := 0, len(oligo.Pattern); x+n <= len(text); x++ {
				for strand, place := range []string{text[x : x+n], other[len(text)-x-n:][:n]} {
					s := foundSite{located: located{record, reader.Span{Start: int64(x), End: int64(x + n)}, strand == 1}, query: i}
					if oligo.Role == reader.Probe {
						if s.mismatches = binding(oligo.Pattern, place, o.Mismatches, 0); s.mismatches >= 0 {
							probes = append(probes, s)
						}
					} else if s.mismatches = binding(oligo.Pattern, place, o.Mismatches, o.Anchor); s.mismatches >= 0 {
						sites[strand][x+strand*n] = append(sites[strand][x+strand*n], s)
					}
				}
			}
		}
		for start := range len(letters) {
			for _, end := range spanEnds(start, len(letters), o) {
				for _, left := range sites[0][start] {
					for _, right := range sites[1][end] {
						a, b := oligos[left.query], oligos[right.query]
						if right.Start < left.End || a.Pair != b.Pair && !o.Multiplex {
							continue
						}
						p := foundProduct{located{record, reader.Span{Start: left.Start, End: right.End}, false}, left, right, -1, text[start:end]}
						if a.Role != reader.ForwardPrimer && b.Role == reader.ForwardPrimer {
							p.reverse, p.letters = true, otherStrand(p.letters)
						}
						for _, s := range probes {
							if pair := oligos[s.query].Pair; (pair == a.Pair || pair == b.Pair) && s.Start >= left.End && s.End <= right.Start && (p.probe < 0 || s.mismatches < p.probe) {
								p.probe = s.mismatches
							}
						}
						p.right.Start %= int64(len(letters))
						p.right.End = p.right.Start + right.Len()
						products = append(products, p)
					}
				}
			}
		}
	}
	return products
}

func spanEnds(start, length int, o reader.PCROptions) (ends []int) {
	for size := o.MinSize; size <= min(int64(length), cmp.Or(o.MaxSize, 4000)); size++ {
		if end := start + int(size); end <= length || o.Circular {
			ends = append(ends, end)
		}
	}
	return ends
}

// randomOligos come from either strand of a text, and some are changed, degenerate
// or their own reverse complements.
func randomOligos(r *rand.Rand, text string) []reader.Oligo {
	text = strings.NewReplacer("\n", "", "N", "").Replace(text)
	text = strings.Repeat(text, 1+12/len(text))
	oligos := make([]reader.Oligo, 1+r.IntN(7))
	for i := range oligos {
		n := 4 + r.IntN(7)
		pattern := text[r.IntN(len(text)-n):][:n]
		switch at := r.IntN(n); r.IntN(6) {
		case 0, 1:
			pattern = otherStrand(pattern)
		case 2:
			pattern = pattern[:at] + string("ACGTRYN"[r.IntN(7)]) + pattern[at+1:]
		case 3:
			pattern = pattern[:n/2] + otherStrand(pattern[:n/2])
		}
		oligos[i] = reader.Oligo{Pattern: pattern, Role: reader.Role(r.IntN(4)), Pair: r.IntN(1 + len(oligos)/3)}
	}
	return oligos
}

func countByDefinition(products []foundProduct, oligos []reader.Oligo) (counts []reader.ProductCount) {
	var mixed []reader.ProductCount
	pairs := 1 + slices.MaxFunc(oligos, func(a, b reader.Oligo) int { return a.Pair - b.Pair }).Pair
	for a := range pairs {
		for b := a; b < pairs; b++ {
			c := reader.ProductCount{Pairs: [2]int{a, b}}
			for _, p := range products {
				if x, y := oligos[p.left.query].Pair, oligos[p.right.query].Pair; x == a && y == b || x == b && y == a {
					if c.Products++; p.left.mismatches+p.right.mismatches == 0 {
						c.Perfect++
					}
				}
			}
			if a == b {
				counts = append(counts, c)
			} else if c.Products > 0 {
				mixed = append(mixed, c)
			}
		}
	}
	return append(counts, mixed...)
}

func TestPCRAgainstBruteForce(t *testing.T) {
	trials, seen := 200, map[string]bool{}
	if testing.Short() {
		trials = 20
	}
	for seed := range trials {
		r := rand.New(rand.NewPCG(uint64(seed), 23))
		text := repetitiveText(r, 10+r.IntN(90), "ACGT", []string{"N", "NNN", "\n", "\n\n"})
		g := newGenome(t, builder.Options{Alphabet: index.DNA, BothStrands: seed%2 == 0}, strings.Split(text, "\n")...)
		oligos := randomOligos(r, text)
		o := reader.PCROptions{Mismatches: r.IntN(3), Anchor: r.IntN(5), Multiplex: r.IntN(2) == 0, Circular: r.IntN(2) == 0,
			MinSize: r.Int64N(2) * r.Int64N(25), MaxSize: []int64{0, math.MaxInt64, 25, 25 + r.Int64N(60)}[r.IntN(4)]}
		want := g.productsByDefinition(oligos, o)
		var got []foundProduct
		site := func(s reader.Site) foundSite {
			return foundSite{located{s.Record.Number(), s.Span, s.Reverse}, s.Query, s.Mismatches, ""}
		}
		for p, err := range g.index.PCR(t.Context(), oligos, o) {
			letters, readErr := p.Sequence(nil)
			if err != nil || readErr != nil {
				t.Fatal(err, readErr)
			}
			got = append(got, foundProduct{located{p.Record.Number(), p.Span, p.Reverse}, site(p.Left), site(p.Right), p.ProbeMismatches, string(letters)})
			if len(got) > 50 {
				continue
			}
			for kind, is := range map[string]bool{
				"reverse": p.Reverse, "with a break": g.hasBreak(string(letters)), "of one primer": p.Left.Query == p.Right.Query,
				"of two pairs": oligos[p.Left.Query].Pair != oligos[p.Right.Query].Pair, "with a changed probe": p.ProbeMismatches > 0,
				"across the end": p.End > p.Record.Len(), "with a site across the end": p.Left.End > p.Record.Len(), "a whole record": p.Len() == p.Record.Len(),
			} {
				seen[kind] = seen[kind] || is
			}
		}
		counts, err := g.index.CountProducts(t.Context(), oligos, o)
		insist(t, err)
		if wantCounts := countByDefinition(want, oligos); !slices.Equal(got, want) || !slices.Equal(counts, wantCounts) {
			t.Fatalf("seed %d: %+v with %+v on %q:\ngot  %v %.2000s\nwant %v %.2000s", seed, oligos, o, text, counts, fmt.Sprint(got), wantCounts, fmt.Sprint(want))
		}
	}
	for kind, is := range seen {
		if !is && !testing.Short() {
			t.Errorf("no product was %s", kind)
		}
	}
}

// tandemPair has a left site at every even position of a run of AC, and a right site too.
var tandemPair = []reader.Oligo{{Pattern: "ACACACAC", Role: reader.ForwardPrimer}, {Pattern: "GTGTGTGT", Role: reader.ReversePrimer}}

func TestPCRInATandemRepeat(t *testing.T) {
	const units = 50_000
	ix := newGenome(t, builder.Options{Alphabet: index.DNA}, strings.Repeat("AC", units)).index
	// Around the circle, each start has a product of every even size from 16 up.
	counts, err := ix.CountProducts(t.Context(), tandemPair, reader.PCROptions{Circular: true, MaxSize: 2 * units})
	if want := int64(units) * (units - 7); err != nil || counts[0].Products != want || counts[0].Perfect != want {
		t.Errorf("got %v, %v; want %d", counts, err, want)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var listed int
	var before, after runtime.MemStats
	for _, err = range ix.PCR(ctx, tandemPair, reader.PCROptions{Threads: 1}) {
		switch listed++; listed {
		case 1:
			runtime.ReadMemStats(&before)
		case 300_000:
			runtime.ReadMemStats(&after)
			cancel()
		}
	}
	if listed != 300_001 || !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled at product 300,000, it ended at %d with %v", listed, err)
	}
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 16<<20 { // The products take 40 MB.
		t.Errorf("listing allocated %d bytes", allocated)
	}
	for range ix.PCR(t.Context(), tandemPair, reader.PCROptions{}) {
		break // An iterator that went on would panic.
	}
}

func TestPCRErrors(t *testing.T) {
	dna := builder.Options{Alphabet: index.DNA}
	for want, c := range map[string]struct {
		build builder.Options
		oligo reader.Oligo
		o     reader.PCROptions
	}{
		"needs DNA":          {builder.Options{Alphabet: index.Protein}, tandemPair[1], reader.PCROptions{}},
		"lean":               {builder.Options{Alphabet: index.DNA, Lean: true}, tandemPair[1], reader.PCROptions{}},
		"from 4001 to 4000":  {dna, tandemPair[1], reader.PCROptions{MinSize: 4001}},
		"from 0 to -1":       {dna, tandemPair[1], reader.PCROptions{MaxSize: -1}},
		"Mismatches is 7":    {dna, tandemPair[1], reader.PCROptions{Mismatches: 7}},
		"query 1: its Pair":  {dna, reader.Oligo{Pattern: "ACGT", Pair: 2}, reader.PCROptions{}},
		"query 1: its Role":  {dna, reader.Oligo{Pattern: "ACGT", Role: 4}, reader.PCROptions{}},
		"query 1: it is emp": {dna, reader.Oligo{}, reader.PCROptions{}},
	} {
		ix, oligos := newGenome(t, c.build, "ACGTAC").index, []reader.Oligo{tandemPair[0], c.oligo}
		_, countErr := ix.CountProducts(t.Context(), oligos, c.o)
		for _, err := range []error{countErr, errorOf(ix.PCR(t.Context(), oligos, c.o))} {
			if !errors.Is(err, reader.ErrOutOfRange) && !errors.Is(err, reader.ErrLeftOut) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}
