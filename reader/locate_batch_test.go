package reader_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

func ExampleIndex_Locate() {
	ix := dnaIndex(">chr\nGATTACAGATC\n>plasmid\nCCTGTAATCC")
	queries := []reader.Query{{Pattern: "GATTRCAGG"}, {Pattern: "cagatc"}}
	for site, err := range ix.Locate(context.Background(), queries, reader.LocateOptions{Mismatches: 1}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(site.Record.Name(), site.Start, site.End, site.Reverse, "query", site.Query, "mismatches", site.Mismatches)
	}
	// Output:
	// chr 0 9 false query 0 mismatches 1
	// chr 5 11 false query 1 mismatches 0
	// plasmid 0 9 true query 0 mismatches 0
}

// The guide's second copy has no PAM, and the third differs in the two bases next
// to its PAM.
func ExampleIndex_Locate_guide() {
	ix := dnaIndex(">chr\nCATTACAGTGGAGATTACAGTTTGATTACACAGG")
	guides := []reader.Query{{Pattern: "GATTACAG", Anchor: 2}}
	for site, err := range ix.Locate(context.Background(), guides, reader.LocateOptions{Mismatches: 1, PAM: "NGG"}) {
		if err != nil {
			log.Fatal(err)
		}
		letters, err := site.Sequence(nil)
		fmt.Println(site.Start, site.End, string(letters), site.Mismatches, err)
	}
	// Output: 0 11 CATTACAGTGG 1 <nil>
}

// The site is on the reverse strand, and crosses the plasmid's end.
func ExampleOccurrence_Sequence() {
	ix := dnaIndex(">plasmid\nAATCCCTGT")
	for site, err := range ix.Locate(context.Background(), []reader.Query{{Pattern: "GANNACA"}}, reader.LocateOptions{Circular: true}) {
		if err != nil {
			log.Fatal(err)
		}
		letters, err := site.Sequence(nil)
		fmt.Println(site.Start, site.End, string(letters), err)
	}
	// Output: 6 13 GATTACA <nil>
}

// A foundSite is a Site that can be compared, with its letters.
type foundSite struct {
	located
	query, mismatches int
	letters           string
}

// sitesByDefinition takes patterns and PAMs of plain letters.
func (g *genome) sitesByDefinition(queries []reader.Query, o reader.LocateOptions) (sites []foundSite) {
	for record, letters := range g.letters {
		text := letters
		if o.Circular {
			text += letters
		}
		for x := range len(letters) {
			for i, q := range queries {
				want, both := q.Pattern, g.options.Alphabet == index.DNA
				if q.Record != nil {
					want, both = g.letters[q.Record.Number()][q.Start:q.End], g.options.BothStrands
				}
				both = o.Strands == reader.BothStrands || both && o.Strands == reader.DefaultStrands
				anchorStart := len(o.PAM5) + len(want) - q.Anchor
				want = o.PAM5 + want + o.PAM
				end := x + len(want)
				if end > len(text) || len(want) > len(letters) || g.hasBreak(want) || g.hasBreak(text[x:end]) {
					continue
				}
				strands := []string{text[x:end]}
				if both {
					strands = append(strands, otherStrand(text[x:end]))
				}
				for strand, place := range strands {
					n := 0
					for j := range len(want) {
						switch {
						case place[j] == want[j]:
						case j < len(o.PAM5) || j >= anchorStart:
							n += reader.MaxMismatches + 1
						default:
							n++
						}
					}
					if n <= o.Mismatches {
						sites = append(sites, foundSite{located{record, reader.Span{Start: int64(x), End: int64(end)}, strand == 1}, i, n, place})
					}
				}
			}
		}
	}
	return sites
}

func (g *genome) checkRandomBatch(t *testing.T, r *rand.Rand) {
	t.Helper()
	o := reader.LocateOptions{Mismatches: r.IntN(reader.MaxMismatches+1) >> r.IntN(3), Strands: reader.Strands(r.IntN(2)), Circular: r.IntN(4) == 0, Threads: r.IntN(3)}
	if g.options.Alphabet == index.DNA && r.IntN(3) == 0 {
		o.Strands = reader.BothStrands
	}
	if g.options.Alphabet == index.DNA && r.IntN(3) == 0 {
		o.PAM5, o.PAM = []string{"", "", "T", "CA"}[r.IntN(4)], []string{"", "A", "C", "AC"}[r.IntN(4)]
	}
	var queries []reader.Query
	for range 8 {
		if rec := g.records[r.IntN(len(g.records))]; rec.Len() > 0 {
			q := reader.Query{Record: rec, Span: randomPart(r, rec)}
			q.End = min(q.End, q.Start+40)
			if letters := g.letters[rec.Number()][q.Start:q.End]; r.IntN(4) == 0 && !g.hasBreak(letters) {
				q = reader.Query{Pattern: letters}
			}
			q.Anchor = r.IntN(2) * r.IntN(8)
			queries = append(queries, q)
		}
	}
	var got []foundSite
	for _, s := range collected(t, g.index.Locate(t.Context(), queries, o)) {
		letters, err := s.Sequence([]byte(">"))
		insist(t, err)
		got = append(got, foundSite{located{s.Record.Number(), s.Span, s.Reverse}, s.Query, s.Mismatches, string(letters[1:])})
	}
	if want := g.sitesByDefinition(queries, o); !slices.Equal(got, want) {
		t.Errorf("%v with %+v: got %d sites, want %d", queries, o, len(got), len(want))
	}
}

// Regions may be answered from LLRc, which is right only for some options.
func TestLocateBatchesAgainstBruteForce(t *testing.T) {
	eachGenome(t, 60, false, func(r *rand.Rand, g *genome) {
		for range 3 {
			g.checkRandomBatch(t, r)
		}
		if g.options.Alphabet != index.DNA {
			return
		}
		g.options.Mismatches, g.options.MinLength = 1+r.IntN(2), 8+r.Int64N(12)
		near := &genome{letters: g.letters, options: g.options}
		file, _, err := builder.BuildBytes(t.Context(), "", []byte(">\n"+strings.Join(g.letters, "\n>\n")), g.options)
		insist(t, err)
		near.index, err = reader.Load(file)
		insist(t, err)
		near.records = collected(t, near.index.Records())
		for range 3 {
			near.checkRandomBatch(t, r)
		}
		if rec := near.records[0]; rec.Len() > 0 {
			near.checkLocate(t, 0, randomPart(r, rec))
		}
	})
}

func TestLocateNeedsNoScanForUniqueRegions(t *testing.T) {
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, "GATTACAGATT")
	for end, wantScan := range map[int64]bool{4: true, 5: false} {
		scanned := false
		o := reader.LocateOptions{Progress: func(_, _ int64) { scanned = true }}
		if collected(t, g.index.Locate(t.Context(), []reader.Query{{Record: g.records[0], Span: reader.Span{End: end}}}, o)); scanned != wantScan {
			t.Errorf("up to %d: scanned is %t", end, scanned)
		}
	}
}

func TestLocateRefusals(t *testing.T) {
	g := newGenome(t, builder.Options{Alphabet: index.Protein}, "MKVLA")
	other := newGenome(t, builder.Options{Alphabet: index.Protein}, "MKVLA").records[0]
	good, one := reader.Query{Pattern: "KV"}, reader.Span{End: 1}
	long := reader.Query{Pattern: strings.Repeat("A", reader.MaxPatternLength+1)}
	refused := func(want string, o reader.LocateOptions, queries ...reader.Query) {
		t.Helper()
		for _, err := range g.index.Locate(t.Context(), queries, o) {
			if !errors.Is(err, reader.ErrOutOfRange) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
			return
		}
		t.Errorf("got nothing, want %q", want)
	}
	var o reader.LocateOptions
	refused(`query 1: letter 3 is "-"`, o, good, reader.Query{Pattern: "MK-V"})
	refused("query 0: it is empty", o, reader.Query{})
	refused("another Index", o, reader.Query{Record: other, Span: one})
	refused("both a Pattern and a Record", o, reader.Query{Pattern: "M", Record: g.records[0], Span: one})
	refused("is not inside", o, reader.Query{Record: g.records[0], Span: reader.Span{End: 6}})
	refused("a pattern may have", o, long)
	long.Pattern = long.Pattern[1:]
	refused("letters that one search takes", o, slices.Repeat([]reader.Query{long}, reader.MaxQueryLetters/reader.MaxPatternLength+1)...)
	refused("one search takes", o, make([]reader.Query, reader.MaxQueries+1)...)
	refused("Mismatches", reader.LocateOptions{Mismatches: reader.MaxMismatches + 1}, good)
	refused("Mismatches", reader.LocateOptions{Mismatches: -1}, good)
	refused("Threads", reader.LocateOptions{Threads: -1}, good)
	refused("Strands", reader.LocateOptions{Strands: 3}, good)
	refused("only DNA", reader.LocateOptions{Strands: reader.BothStrands}, good)
	refused("only DNA", reader.LocateOptions{PAM5: "K"}, good)
	refused("query 0: its Anchor is -1", o, reader.Query{Pattern: "M", Anchor: -1})

	g = newGenome(t, builder.Options{Alphabet: index.DNA}, "GATTACA")
	refused(`in a PAM, letter 2 is "-"`, reader.LocateOptions{PAM: "N-G"}, good)
	refused(`in a PAM, letter 1 is "X"`, reader.LocateOptions{PAM5: "X", PAM: "NGG"}, good)
	refused("the PAMs have", reader.LocateOptions{PAM5: "A", PAM: long.Pattern}, good)
}

// The index records no repeat shorter than its minimum length, so it cannot vouch for
// a region that is one base shorter.
func TestLocateScansForARegionJustBelowTheLeastLength(t *testing.T) {
	const unit = "GATTACAGGCTCAATGCGT"
	o := builder.Options{Alphabet: index.DNA, Mismatches: 1, MinLength: int64(len(unit)) + 1}
	file, _, err := builder.BuildBytes(t.Context(), "", []byte(">a\n"+unit+"\n>b\n"+unit), o)
	insist(t, err)
	ix, err := reader.Load(file)
	insist(t, err)
	if got := collected(t, collected(t, ix.Records())[0].Locate(t.Context(), 0, int64(len(unit)))); len(got) != 2 {
		t.Errorf("got %v, want the region and its copy", got)
	}
}

// An exact index of the forward strand of linear records calls GATTACA unique.
func TestLocateFindsCopiesThatTheIndexLacks(t *testing.T) {
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, "ACACGATTACACCTGTAATCCGATCACAGATT")
	queries := []reader.Query{{Record: g.records[0], Span: reader.Span{Start: 4, End: 11}}}
	for other, o := range map[int64]reader.LocateOptions{13: {Strands: reader.BothStrands}, 21: {Mismatches: 1}, 28: {Circular: true}} {
		var got []int64
		for _, site := range collected(t, g.index.Locate(t.Context(), queries, o)) {
			got = append(got, site.Start)
		}
		if want := []int64{4, other}; !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", o, got, want)
		}
	}
}
