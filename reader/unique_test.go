package reader_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// checkUnique compares with every substring that covers s, the shortest first.
func checkUnique(t *testing.T, rec *reader.Record, s reader.Span, isUnique func(start, end int64) bool) {
	t.Helper()
	var want []reader.Span
	for length := s.Len(); want == nil && length <= rec.Len(); length++ {
		for start := max(s.End-length, 0); start <= min(s.Start, rec.Len()-length); start++ {
			if isUnique(start, start+length) {
				want = append(want, reader.Span{Start: start, End: start + length})
			}
		}
	}
	one, err := rec.ShortestUnique(s.Start, s.End)
	insist(t, err)
	all, err := rec.AllShortestUnique([]reader.Span{s}, s.Start, s.End)
	insist(t, err)
	if all[0] != s || !slices.Equal(all[1:], want) || one != append(want, reader.Span{})[0] {
		t.Errorf("record %s at %v: got %v and all %v, want %v", rec.Name(), s, one, all[1:], want)
	}
}

func TestShortestUniqueOfEveryShortString(t *testing.T) {
	longest := 5
	if testing.Short() {
		longest = 3
	}
	var extend func(text string)
	extend = func(text string) {
		for _, both := range []bool{false, true} {
			g := newGenome(t, builder.Options{Alphabet: index.DNA, BothStrands: both}, text)
			for end := range int64(len(text)) + 1 {
				for start := range end {
					checkUnique(t, g.records[0], reader.Span{Start: start, End: end}, func(i, j int64) bool { return g.isUnique(text[i:j]) })
				}
			}
			if t.Failed() {
				t.Fatalf("in %s, both strands %v", text, both)
			}
		}
		for i := 0; i < 3 && len(text) < longest; i++ {
			extend(text + "ATN"[i:i+1])
		}
	}
	extend("A")
	extend("N")
}

func TestShortestUniqueAgainstBruteForce(t *testing.T) {
	eachGenome(t, 120, true, func(r *rand.Rand, g *genome) {
		for i, rec := range g.records {
			letters := g.letters[i]
			llrs := g.llrLengths(letters)
			for range rec.Len() / 2 {
				checkUnique(t, rec, randomPart(r, rec), func(start, end int64) bool {
					return int(end-start) > llrs[start] && !g.hasBreak(letters[start:end])
				})
			}
		}
	})
}

func TestShortestUniqueErrorsAndAllocations(t *testing.T) {
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, "ACGTT"+strings.Repeat("AC", 100)+"G")
	rec, hits := g.records[0], make([]reader.Span, 0, 8)
	allocations := testing.AllocsPerRun(10, func() {
		for _, x := range []int64{2, 100} {
			rec.ShortestUnique(x, x+1)
			rec.AllShortestUnique(hits, x, x+1)
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
	for _, s := range []reader.Span{{Start: -1, End: 1}, {Start: 3, End: 3}, {End: rec.Len() + 1}} {
		_, one := rec.ShortestUnique(s.Start, s.End)
		if _, all := rec.AllShortestUnique(nil, s.Start, s.End); !errors.Is(one, reader.ErrOutOfRange) || !errors.Is(all, reader.ErrOutOfRange) {
			t.Errorf("%v: errors %v and %v", s, one, all)
		}
	}
}
