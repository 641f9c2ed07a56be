package reader_test

import (
	"bytes"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/reader/internal/refreader"
)

// The golden files are never regenerated. If a test here fails, the change that
// broke it breaks the indexes that users have.
var goldenFiles = []struct {
	name, input string
	options     builder.Options
}{
	{"dna.lri", "dna.fa", builder.Options{Alphabet: index.DNA}},
	{"dna-lean.lri", "dna.fa", builder.Options{Alphabet: index.DNA, Lean: true}},
	{"dna-both.lri", "dna.fa", builder.Options{Alphabet: index.DNA, BothStrands: true}},
	{"dna-both-lean.lri", "dna.fa", builder.Options{Alphabet: index.DNA, BothStrands: true, Lean: true}},
	{"protein.lri", "protein.fa", builder.Options{Alphabet: index.Protein}},
	{"protein-lean.lri", "protein.fa", builder.Options{Alphabet: index.Protein, Lean: true}},
	{"bytes.lri", "bytes.bin", builder.Options{Alphabet: index.Bytes}},
	{"bytes-lean.lri", "bytes.bin", builder.Options{Alphabet: index.Bytes, Lean: true}},
	{"twins-renamed.lri", "twins.fa", builder.Options{Alphabet: index.DNA, RenameDuplicates: true}},
	{"near-e1.lri", "near.fa", builder.Options{Alphabet: index.DNA, Mismatches: 1, MinLength: 24}},
	{"near-e2-both.lri", "near.fa", builder.Options{Alphabet: index.DNA, BothStrands: true, Mismatches: 2, MinLength: 36}},
	{"near-e2-both-lean.lri", "near.fa", builder.Options{Alphabet: index.DNA, BothStrands: true, Mismatches: 2, MinLength: 36, Lean: true}},
	{"near-e4-both.lri", "near.fa", builder.Options{Alphabet: index.DNA, BothStrands: true, Mismatches: 4, MinLength: 100}},
}

func TestGoldenFilesRebuild(t *testing.T) {
	for _, g := range goldenFiles {
		for threads, full := range map[int]bool{1: true, 3: false} {
			o := g.options
			o.Threads, o.FullSorter = threads, full && o.Mismatches == 0
			file, _, err := builder.BuildBytes(t.Context(), g.input, goldenBytes(t, g.input), o)
			insist(t, err)
			if !bytes.Equal(file, goldenBytes(t, g.name)) {
				t.Errorf("%s differs when built with %+v", g.name, o)
			}
		}
	}
	if all, _ := filepath.Glob(goldenPath("*.lri")); len(all) != len(goldenFiles) {
		t.Errorf("the golden files are %v", all)
	}
}

func TestGoldenFilesAnswerRightly(t *testing.T) {
	var want *truth
	for _, g := range goldenFiles {
		if !g.options.Lean { // a lean file follows its full twin
			want = findTruth(g.input, goldenBytes(t, g.input), g.options)
		}
		if g.options.RenameDuplicates {
			want.names[1] = "twin_2"
		}
		t.Run(g.name, func(t *testing.T) {
			ix := openTrusted(t, goldenPath(g.name))
			info := ix.Info()
			same(t, "alphabet", info.Alphabet, g.options.Alphabet)
			same(t, "strands and leanness", [2]bool{info.BothStrands, info.Lean}, [2]bool{g.options.BothStrands, g.options.Lean})
			same(t, "E and M", [2]int64{int64(info.Mismatches), info.MinLength}, [2]int64{int64(g.options.Mismatches), g.options.MinLength})
			want.compareReader(t, ix)
		})
		t.Run(g.name+" by format.md", func(t *testing.T) {
			ix, err := refreader.Load(goldenBytes(t, g.name))
			insist(t, err)
			same(t, "alphabet", ix.Alphabet, byte(g.options.Alphabet))
			same(t, "strands and leanness", [2]bool{ix.BothStrands, ix.Lean}, [2]bool{g.options.BothStrands, g.options.Lean})
			same(t, "E and M", [2]int64{ix.Mismatches, ix.MinLength}, [2]int64{int64(g.options.Mismatches), g.options.MinLength})
			want.compareReference(t, ix)
		})
	}
}

func same[T comparable](t *testing.T, what string, got, want T) {
	if got != want {
		t.Helper()
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func sameSpans(t *testing.T, q reader.Span, got, want []reader.Span) {
	if !slices.Equal(got, want) {
		t.Helper()
		t.Fatalf("for %v: got %v, want %v", q, got, want)
	}
}

func shifted(s reader.Span, by int64) reader.Span {
	return reader.Span{Start: s.Start + by, End: s.End + by}
}

func (want *truth) compareReader(t *testing.T, ix *reader.Index) {
	var records []*reader.Record
	var useful []reader.Span
	for i, name := range want.names {
		rec, err := ix.Record(name)
		insist(t, err)
		records = append(records, rec)
		useful = append(useful, want.compareRecord(t, rec, want.records[i], ix.Info().Lean)...)
	}
	sameSpans(t, reader.Span{}, useful, want.useful)
	want.queries(func(i int, q reader.Span) {
		origin := want.records[i].Start
		inText := func(spans []reader.Span, err error) []reader.Span {
			insist(t, err)
			for i := range spans {
				spans[i] = shifted(spans[i], origin)
			}
			return spans
		}
		sameSpans(t, q, inText(records[i].AllLongest(nil, q.Start-origin, q.End-origin)), want.longest(q))
		sameSpans(t, q, inText(records[i].AllShortestUnique(nil, q.Start-origin, q.End-origin)), want.shortestUnique(q))
	})
}

// compareRecord checks a record's digest, sequence and copies, and returns its
// LLRc.
func (want *truth) compareRecord(t *testing.T, rec *reader.Record, in reader.Span, lean bool) (useful []reader.Span) {
	digest, err := rec.Digest()
	insist(t, err)
	same(t, "digest", digest, xxhash.Sum64(want.letters[in.Start:in.End]))
	if rec.Len() == 0 {
		return nil
	}
	if !lean {
		letters, err := rec.Sequence(nil, 0, rec.Len())
		insist(t, err)
		same(t, "sequence", string(letters), string(want.letters[in.Start:in.End]))
	}
	insist(t, noteEach(rec.LLRc(reader.Span{End: rec.Len()}), func(s reader.Span) {
		useful = append(useful, shifted(s, in.Start))
		if !lean && want.options.MinLength == 0 && s.End-s.Start >= 32 {
			got, err := rec.Copies(s)
			insist(t, err)
			count, other := want.otherCopy(shifted(s, in.Start))
			same(t, "copies", got.Count, count)
			same(t, "other copy", place{shifted(got.Other.Span, want.records[got.Other.Record.Number()].Start), got.Other.Reverse}, other)
		}
	}))
	return useful
}

func (want *truth) compareReference(t *testing.T, ix *refreader.Index) {
	same(t, "records and useful LLRs", [2]int64{ix.Records, ix.Useful}, [2]int64{int64(len(want.names)), int64(len(want.useful))})
	for i, in := range want.records {
		rec, _ := ix.Find(want.names[i])
		same(t, "record", rec, refreader.Record{Number: int64(i), Span: refreader.Span(in), Digest: xxhash.Sum64(want.letters[in.Start:in.End])})
	}
	var longest int64
	for i, s := range want.useful {
		longest = max(longest, s.End-s.Start)
		same(t, "R and L", [2]int64{ix.R(s.Start), ix.L(s.End - 1)}, [2]int64{int64(i), int64(i)})
		if !ix.Lean && ix.MinLength == 0 && s.End-s.Start >= 32 {
			count, span, reverse := ix.Copies(s.Start)
			wantCount, other := want.otherCopy(s)
			same(t, "copies", count, wantCount)
			same(t, "other copy", place{reader.Span(span), reverse}, other)
		}
	}
	same(t, "longest repeat", ix.Longest, longest)
	same(t, "longest repeat within the bound", longest < longestGolden, true)
	want.queries(func(i int, q reader.Span) {
		same(t, "record of a position", ix.RecordOf(q.Start), int64(i))
		for p := q.Start; p < min(q.End, q.Start+13) && !ix.Lean; p++ {
			same(t, "letter", ix.Letter(p), want.letters[p])
		}
		sameSpans(t, q, fromReference(ix.AllLongest(q.Start, q.End-1)), want.longest(q))
		if !ix.Lean { // Its full twin has the same LLRc, and this is slow.
			sameSpans(t, q, fromReference(ix.AllShortestUnique(q.Start, q.End-1)), want.shortestUnique(q))
		}
	})
}

func fromReference(spans []refreader.Span) (converted []reader.Span) {
	for _, s := range spans {
		converted = append(converted, reader.Span(s))
	}
	return converted
}
