package reader_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// llrc returns the LLRs of a record that lie inside no other.
func (g *genome) llrc(record int) (useful []reader.Span) {
	reached := 0
	for start, length := range g.llrLengths(g.letters[record]) {
		if length > 0 && start+length > reached {
			reached = start + length
			useful = append(useful, reader.Span{Start: int64(start), End: int64(reached)})
		}
	}
	return useful
}

func overlapping(spans []reader.Span, within reader.Span) []reader.Span {
	return slices.DeleteFunc(slices.Clone(spans), func(s reader.Span) bool {
		return s.End <= within.Start || s.Start >= within.End
	})
}

func (g *genome) checkLLRc(t *testing.T, r *rand.Rand) {
	for i, rec := range g.records {
		llrc := g.llrc(i)
		for n, want := range llrc {
			if got, err := rec.UsefulAt(int64(n)); got != want || err != nil {
				t.Errorf("UsefulAt(%d) in record %d = %v, %v, want %v", n, i, got, err, want)
			}
		}
		for p := range rec.Len() {
			wantL := slices.IndexFunc(llrc, func(s reader.Span) bool { return s.End > p })
			wantR := len(overlapping(llrc, reader.Span{End: p + 1})) - 1
			l, _ := rec.L(p)
			if r, _ := rec.R(p); l != int64(wantL) || r != int64(wantR) {
				t.Errorf("L and R at %d in record %d are %d and %d, want %d and %d", p, i, l, r, wantL, wantR)
			}
		}
		for range min(rec.Len(), 10) {
			within := randomPart(r, rec)
			if got, want := collected(t, rec.LLRc(within)), overlapping(llrc, within); !slices.Equal(got, want) {
				t.Errorf("LLRc(%v) in record %d = %v, want %v", within, i, got, want)
			}
		}
	}
}

func TestLLRcAgainstBruteForce(t *testing.T) {
	eachGenome(t, 100, true, func(r *rand.Rand, g *genome) { g.checkLLRc(t, r) })
}

// occurrences lists those of a repeat on the forward strand from first to last,
// and then those on the reverse strand from last to first.
func (g *genome) occurrences(repeat string) []reader.Occurrence {
	find := func(pattern string, reverse bool) (found []reader.Occurrence) {
		for i, text := range g.letters {
			for at := range len(text) {
				if strings.HasPrefix(text[at:], pattern) {
					span := reader.Span{Start: int64(at), End: int64(at + len(pattern))}
					found = append(found, reader.Occurrence{Record: g.records[i], Span: span, Reverse: reverse})
				}
			}
		}
		return found
	}
	var backward []reader.Occurrence
	if g.options.BothStrands {
		backward = find(otherStrand(repeat), true)
		slices.Reverse(backward)
	}
	return append(find(repeat, false), backward...)
}

func TestCopiesAgainstBruteForce(t *testing.T) {
	eachGenome(t, 150, false, func(_ *rand.Rand, g *genome) {
		for i, rec := range g.records {
			for _, llr := range g.llrc(i) {
				var want reader.Copies
				got, err := rec.Copies(llr)
				insist(t, err)
				if llr.Len() >= index.MinCopyLength {
					all := g.occurrences(g.letters[i][llr.Start:llr.End])
					if want = (reader.Copies{Count: int64(len(all)), Other: all[0]}); all[0] == (reader.Occurrence{Record: rec, Span: llr}) {
						want.Other = all[1]
					}
					got.Other.Record = g.records[got.Other.Record.Number()]
				}
				if got != want {
					t.Errorf("Copies(%v) in record %d = %v, want %v", llr, i, got, want)
				}
			}
		}
	})
}
