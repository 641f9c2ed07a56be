package reader_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

func (g *genome) segments(record int) (segments []reader.Span) {
	for p := range int64(len(g.letters[record])) {
		switch last := len(segments) - 1; {
		case g.hasBreak(g.letters[record][p : p+1]):
		case last >= 0 && segments[last].End == p:
			segments[last].End++
		default:
			segments = append(segments, reader.Span{Start: p, End: p + 1})
		}
	}
	return segments
}

func (g *genome) checkRecord(t *testing.T, r *rand.Rand, i int) {
	text := g.letters[i]
	rec, err := g.index.Record(strconv.Itoa(i))
	insist(t, err)
	digest, err := rec.Digest()
	insist(t, err)
	if rec.Number() != i || rec.Name() != strconv.Itoa(i) || rec.Len() != int64(len(text)) || digest != xxhash.Sum64String(text) {
		t.Errorf("record %d is number %d, %q, of length %d and digest %x", i, rec.Number(), rec.Name(), rec.Len(), digest)
	}
	for range min(rec.Len(), 20) {
		s := randomPart(r, rec)
		if got, want := collected(t, rec.Segments(s)), overlapping(g.segments(i), s); !slices.Equal(got, want) {
			t.Errorf("Segments(%v) in record %d = %v, want %v", s, i, got, want)
		}
		got, err := rec.Sequence([]byte(">"), s.Start, s.End)
		if !g.options.Lean && string(got) != ">"+text[s.Start:s.End] {
			t.Errorf("Sequence(%v) in record %d = %s, %v", s, i, got, err)
		}
	}
}

func TestRecordsAndInfo(t *testing.T) {
	eachGenome(t, 150, true, func(r *rand.Rand, g *genome) {
		o := g.options
		want := index.Summary{Alphabet: o.Alphabet, BothStrands: o.BothStrands, Lean: o.Lean, Records: int64(len(g.letters))}
		for i, text := range g.letters {
			g.checkRecord(t, r, i)
			want.Positions += int64(len(text))
			want.Breaks += int64(len(text))
			for _, s := range g.segments(i) {
				want.Segments, want.Breaks = want.Segments+1, want.Breaks-s.Len()
			}
			for _, llr := range g.llrc(i) {
				want.Useful, want.LongestRepeat = want.Useful+1, max(want.LongestRepeat, llr.Len())
				if llr.Len() >= 64 {
					want.Long++
				}
				if llr.Len() >= 32 && !o.Lean {
					want.Listed++
				}
			}
		}
		if got := g.index.Info().Summary; got != want {
			t.Errorf("Info = %+v, want %+v", got, want)
		}
	})
}

func TestManyRecordsAndSegments(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 7))
	letters := []string{strings.Repeat("ACNGTTNN", 5000)}
	for i := range byEffort(600, 5000, 5000) {
		letters = append(letters, "ACGTN"[i%3:][:i%4])
	}
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, letters...)
	insist(t, g.index.Verify(t.Context()))
	for i := range letters {
		g.checkRecord(t, r, i)
		if _, ok, err := g.index.Lookup([]byte("x" + strconv.Itoa(i))); ok || err != nil {
			t.Errorf("x%d was found: %v", i, err)
		}
	}
}

func errorOnly[T any](_ T, err error) error { return err }

func TestBadArguments(t *testing.T) {
	text := strings.Repeat("ACGGT", 20)
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, "CC", text, "AA")
	lean := newGenome(t, builder.Options{Alphabet: index.DNA, Lean: true}, text).records[0]
	ix, rec, hits := g.index, g.records[1], make([]reader.Span, 2)
	expect := func(want error, errs ...error) {
		t.Helper()
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("call %d gave %v, want %v", i, err, want)
			}
		}
	}
	for _, s := range [][2]int64{{-1, 1}, {3, 2}, {99, 101}, {math.MaxInt64, math.MinInt64}, {0, math.MaxInt64}, {7, 7}} {
		span := reader.Span{Start: s[0], End: s[1]}
		expect(reader.ErrOutOfRange, errorOnly(rec.Longest(s[0], s[1])), errorOnly(rec.AllLongest(nil, s[0], s[1])),
			rec.LongestBatch(hits, []reader.Span{{End: 1}, span}),
			ix.LongestBatch(hits, []reader.Region{{End: 1}, {Record: 1, Start: s[0], End: s[1]}}))
		want := reader.ErrOutOfRange
		if s[0] == s[1] {
			want = nil
		}
		expect(want, errorOnly(rec.Sequence(nil, s[0], s[1])), errorOnly(rec.Copies(span)), errorOf(rec.LLRc(span)),
			errorOf(rec.Segments(span)), errorOf(rec.Sweep(span, 1)), errorOf(rec.SweepAll(span, math.MaxInt64)))
	}
	expect(reader.ErrOutOfRange, errorOnly(rec.L(100)), errorOnly(rec.R(-1)), errorOnly(rec.UsefulAt(-1)),
		errorOnly(rec.UsefulAt(2)), errorOf(rec.Sweep(reader.Span{End: 9}, 0)), errorOnly(rec.Copies(reader.Span{End: 40})),
		rec.LongestBatch(nil, hits), ix.LongestBatch(nil, []reader.Region{{End: 1}}))
	expect(reader.ErrUnknownRecord, errorOnly(ix.Record("3")), errorOnly(ix.RecordAt(3)), errorOnly(ix.RecordAt(-1)),
		ix.LongestBatch(hits, []reader.Region{{Record: 3, End: 1}}), ix.LongestBatch(hits, []reader.Region{{Record: -1, End: 1}}))
	expect(reader.ErrLeftOut, errorOnly(lean.Sequence(nil, 0, 1)), errorOnly(lean.Copies(reader.Span{End: 95})))
}

func TestLoopBodiesRunOutsideTheGuard(t *testing.T) {
	rec := bytesRecord(t, paperText)
	own := &index.Damage{Tag: "MINE"}
	defer func() {
		if got := recover(); got != own {
			t.Errorf("recovered %v", got)
		}
	}()
	for range rec.Sweep(reader.Span{End: rec.Len()}, 1) {
		if debug.SetPanicOnFault(false) {
			t.Error("faults in the loop would be panics")
		}
		panic(own)
	}
}
