package reader_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/reader/internal/fixture"
	"github.com/lrindex/lrindex/storage"
)

// text packs the truth of some DNA as a build would.
func (want *truth) text() *index.Text {
	n := int64(len(want.letters))
	text := &index.Text{Alphabet: index.DNA, Letters: []byte("ACGT"), Bits: 2, Len: n, Packed: make([]byte, n/4+1)}
	for i, name := range want.names {
		text.Starts, text.NameStarts = append(text.Starts, want.records[i].Start), append(text.NameStarts, int64(len(text.Names)))
		text.Names = append(text.Names, name...)
	}
	text.Starts, text.NameStarts = append(text.Starts, n), append(text.NameStarts, int64(len(text.Names)))
	for p := range n {
		if code := slices.Index(text.Letters, want.letters[p]); code >= 0 {
			text.Packed[p/4] |= byte(code) << (6 - p%4*2)
			if p == 0 || want.symbols[p-1] < 0 {
				text.Segments = append(text.Segments, reader.Span{Start: p})
			}
			text.Segments[len(text.Segments)-1].End = p + 1
		}
	}
	return text
}

// file writes an index with mismatches from the LLRs that brute force found. It
// needs no sorter, so it takes any M that the format allows.
func (want *truth) file(t testing.TB) []byte {
	o := want.options
	s := index.Summary{BothStrands: o.BothStrands, Lean: o.Lean, Mismatches: o.Mismatches, MinLength: o.MinLength}
	file, err := fixture.File(want.text(), s, want.useful, nil)
	insist(t, err)
	return file
}

// nearRepeats returns FASTA of DNA in which copies, reverse complements and
// tandem runs differ in a few places, with breaks and several records.
func nearRepeats(r *rand.Rand, size int) []byte {
	text := []byte(repetitiveText(r, size, "ACGT"[:2+2*r.IntN(2)], []string{"N", "NNN", "\n", "\n\n"}))[:size]
	for range size >> (3 + r.IntN(5)) {
		text[r.IntN(size)] = "ACGT"[r.IntN(4)]
	}
	var fasta []byte
	for i, record := range strings.Split(string(text), "\n") {
		fasta = fmt.Appendf(fasta, ">%d\n%s\n", i, record)
	}
	return fasta
}

func TestMismatchesAgainstBruteForce(t *testing.T) {
	for seed := range byEffort(15, 150, 3000) {
		r := rand.New(rand.NewPCG(uint64(seed), 13))
		o := builder.Options{Alphabet: index.DNA, BothStrands: r.IntN(2) == 0, Lean: r.IntN(4) == 0, Mismatches: 1 + seed%4}
		o.MinLength = []int64{int64(o.Mismatches) + 1, 8, 12, 24, 36, 63, 64, 65, 75, 100}[r.IntN(10)]
		fasta := nearRepeats(r, longestGolden-1-r.IntN(300))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			want := findTruth("", fasta, o)
			file := want.file(t)
			if o.MinLength >= 12 { // which a build takes for every E
				built, _, err := builder.BuildBytes(t.Context(), "", fasta, o)
				insist(t, err)
				same(t, "the build agrees with brute force", bytes.Equal(built, file), true)
			}
			ix, err := reader.Load(file)
			insist(t, err)
			insist(t, ix.Verify(t.Context()))
			want.compareReader(t, ix)
			for rec, err := range ix.Records() {
				if insist(t, err); rec.Len() > 0 {
					want.compareIntervals(t, rec, min(rec.Len(), 1+r.Int64N(o.MinLength+1)>>r.IntN(4)))
				}
			}
		})
		if t.Failed() {
			t.Fatalf("with %+v and\n%s", o, fasta)
		}
	}
}

// compareIntervals puts every interval of a size to each call that answers one.
func (want *truth) compareIntervals(t *testing.T, rec *reader.Record, size int64) {
	origin := want.records[rec.Number()].Start
	local := func(spans []reader.Span) []reader.Span {
		for i := range spans {
			spans[i] = shifted(spans[i], -origin)
		}
		return spans
	}
	first := func(spans []reader.Span) reader.Span { return append(spans, reader.Span{})[0] }

	var intervals, leftmost, swept []reader.Span
	for q := (reader.Span{End: size}); q.End <= rec.Len(); q = shifted(q, 1) {
		longest, unique := local(want.longest(shifted(q, origin))), local(want.shortestUnique(shifted(q, origin)))
		intervals, leftmost = append(intervals, q), append(leftmost, first(longest))

		one, err := rec.Longest(q.Start, q.End)
		insist(t, err)
		all, err := rec.AllLongest([]reader.Span{one}, q.Start, q.End)
		insist(t, err)
		sameSpans(t, q, all, append([]reader.Span{first(longest)}, longest...))

		one, err = rec.ShortestUnique(q.Start, q.End)
		insist(t, err)
		all, err = rec.AllShortestUnique([]reader.Span{one}, q.Start, q.End)
		insist(t, err)
		sameSpans(t, q, all, append([]reader.Span{first(unique)}, unique...))
	}

	whole := reader.Span{End: rec.Len()}
	insist(t, rec.LongestBatch(intervals, intervals))
	sameSpans(t, whole, intervals, leftmost)
	for _, run := range collected(t, rec.Sweep(whole, size)) {
		swept = append(swept, slices.Repeat([]reader.Span{run.Answer}, int(run.End-run.Start))...)
	}
	sameSpans(t, whole, swept, leftmost)
}

func firstGoldenRecord(t *testing.T, name string) *reader.Record {
	ix, err := reader.Load(goldenBytes(t, name))
	insist(t, err)
	rec, err := ix.RecordAt(0)
	insist(t, err)
	return rec
}

func TestCopiesWithMismatchesPointToLocate(t *testing.T) {
	for name, lean := range map[string]bool{"near-e2-both.lri": false, "near-e2-both-lean.lri": true} {
		rec := firstGoldenRecord(t, name)
		repeat, err := rec.Longest(60, 61)
		insist(t, err)
		_, err = rec.Copies(repeat)
		if !errors.Is(err, reader.ErrLeftOut) || !strings.Contains(err.Error(), "Locate") || strings.Contains(err.Error(), "lean") != lean {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestShortestUniqueWithMismatchesAllocatesNothing(t *testing.T) {
	for _, name := range []string{"near-e2-both.lri", "near-e4-both.lri"} {
		rec, hits := firstGoldenRecord(t, name), make([]reader.Span, 0, 100)
		allocations := testing.AllocsPerRun(3, func() {
			for x := range rec.Len() {
				rec.ShortestUnique(x, x+1)
				rec.AllShortestUnique(hits, x, x+1)
			}
		})
		if allocations > 0 {
			t.Errorf("%s: %v allocations", name, allocations)
		}
	}
}

// A reader that knows only the sections of an exact index must not answer.
func TestMismatchesAreNewerToAnExactReader(t *testing.T) {
	exact := slices.DeleteFunc(index.Tags(), func(tag string) bool { return tag == "MISM" })
	if _, err := storage.Load(goldenBytes(t, "near-e2-both-lean.lri"), exact); !errors.Is(err, reader.ErrNewerVersion) {
		t.Errorf("got %v", err)
	}
}

func TestVerifyFindsAMissingLLR(t *testing.T) {
	o := builder.Options{Alphabet: index.DNA, BothStrands: true, Mismatches: 2, MinLength: 36}
	want := findTruth("", goldenBytes(t, "near.fa"), o)
	want.useful = slices.Delete(want.useful, 5, 6)
	ix, err := reader.Load(want.file(t))
	insist(t, err)
	if err := ix.Verify(t.Context()); !errors.Is(err, reader.ErrDamaged) || !strings.Contains(err.Error(), "incomplete") {
		t.Errorf("got %v", err)
	}
}
