package reader_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A located is an Occurrence that can be compared.
type located struct {
	record int
	reader.Span
	reverse bool
}

func (g *genome) checkLocate(t *testing.T, record int, s reader.Span) {
	t.Helper()
	var got, want []located
	for o, err := range g.records[record].Locate(t.Context(), s.Start, s.End) {
		insist(t, err)
		got = append(got, located{o.Record.Number(), o.Span, o.Reverse})
	}
	forward := g.letters[record][s.Start:s.End]
	strands := []string{forward, otherStrand(forward)}
	if g.hasBreak(forward) {
		strands = nil
	} else if !g.options.BothStrands {
		strands = strands[:1]
	}
	for i, letters := range g.letters {
		for x := range int64(len(letters)) {
			for strand, sequence := range strands {
				if letters[x] == sequence[0] && strings.HasPrefix(letters[x:], sequence) {
					want = append(want, located{i, reader.Span{Start: x, End: x + s.Len()}, strand == 1})
				}
			}
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%v of record %d: got %d, %v..., want %d, %v...", s, record, len(got), got[:min(len(got), 9)], len(want), want[:min(len(want), 9)])
	}
}

func TestLocateAgainstBruteForce(t *testing.T) {
	eachGenome(t, 120, false, func(r *rand.Rand, g *genome) {
		for i, rec := range g.records {
			for range min(rec.Len(), 20) {
				g.checkLocate(t, i, randomPart(r, rec))
			}
		}
	})
}

// searchChunk is where a search is first cut between threads.
const searchChunk = 1 << 20

// acrossChunks is mostly breaks, which are stored like A, so that it is quick to
// build. A tandem run lies over each cut.
func acrossChunks(t *testing.T) *genome {
	run := strings.Repeat("AAAAACGT", 20)
	gap := strings.Repeat("N", searchChunk-len(run)-1)
	return newGenome(t, builder.Options{Alphabet: index.DNA, BothStrands: true}, run[:77], gap+run, gap+run)
}

func TestLocateAcrossChunks(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that the chunks outnumber those in flight
	g := acrossChunks(t)
	for _, s := range []reader.Span{{End: 1}, {End: 5}, {Start: 4, End: 8}, {Start: 2, End: 77}, {Start: 3, End: 77}} { // the last two start on each side of a cut
		g.checkLocate(t, 0, s)
	}
}

// Comparing the pattern afresh at each occurrence would take hours here.
func TestLocatePeriodicPatternLongerThanAChunk(t *testing.T) {
	if testing.Short() {
		t.Skip("needs millions of positions")
	}
	const length, pattern = 5 * searchChunk / 2, searchChunk + 9
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, strings.Repeat("A", length))
	var next int64
	for o, err := range g.records[0].Locate(t.Context(), 7, 7+pattern) {
		if err != nil || o.Start != next {
			t.Fatalf("occurrence %d is %v, with error %v", next, o, err)
		}
		next++
	}
	if next != length-pattern+1 {
		t.Errorf("%d occurrences, want %d", next, length-pattern+1)
	}
}

func TestLocateStops(t *testing.T) {
	g := acrossChunks(t)
	rec := g.records[0]
	for range rec.Locate(t.Context(), 0, 5) {
		break // An iterator that went on would panic.
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		interrupt func()
		ctx       context.Context
		want      error
	}{{cancel, ctx, context.Canceled}, {func() { g.index.Close() }, t.Context(), reader.ErrClosed}} {
		var last error
		for _, last = range rec.Locate(c.ctx, 0, 5) {
			c.interrupt()
		}
		if !errors.Is(last, c.want) {
			t.Errorf("the last error is %v, want %v", last, c.want)
		}
	}
}

func TestLocateErrors(t *testing.T) {
	full := newGenome(t, builder.Options{Alphabet: index.DNA}, "ACGTAC").records[0]
	lean := newGenome(t, builder.Options{Alphabet: index.DNA, Lean: true}, "ACGTAC").records[0]
	if err := errorOf(full.Locate(t.Context(), 3, 7)); !errors.Is(err, reader.ErrOutOfRange) {
		t.Errorf("past the end: %v", err)
	}
	if err := errorOf(lean.Locate(t.Context(), 0, 2)); !errors.Is(err, reader.ErrLeftOut) {
		t.Errorf("on a lean index: %v", err)
	}
}
