package reader_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// nearMatchLengths returns, for each position of record i, the length of the
// longest substring that starts there and is within some mismatches of another.
func (g *genome) nearMatchLengths(i, mismatches int) []int {
	origin := 0
	for _, earlier := range g.letters[:i] {
		origin += len(earlier) + 1
	}
	text := strings.ReplaceAll(g.strands, "\n", "N") + "N"
	lengths := make([]int, len(g.letters[i]))
	for p := range lengths {
		for other := range len(text) {
			a, b, n := text[origin+p:], text[other:], 0
			for left := mismatches; other != origin+p && a[n] != 'N' && b[n] != 'N'; n++ {
				if a[n] != b[n] {
					if left--; left < 0 {
						break
					}
				}
			}
			lengths[p] = max(lengths[p], n)
		}
	}
	return lengths
}

// mismatchGenome is newGenome for options that the full sorter does not take.
func mismatchGenome(t *testing.T, o builder.Options, letters ...string) *genome {
	g := newGenome(t, builder.Options{Alphabet: index.DNA, BothStrands: o.BothStrands}, letters...)
	var fasta []byte
	for i, record := range letters {
		fasta = fmt.Appendf(fasta, ">%d\n%s\n", i, record)
	}
	o.Alphabet, o.Threads = index.DNA, 1
	file, _, err := builder.BuildBytes(t.Context(), "genome", fasta, o)
	insist(t, err)
	g.index, err = reader.Load(file)
	insist(t, err)
	g.records = collected(t, g.index.Records())
	return g
}

func TestTracksWithMismatchesAgainstBruteForce(t *testing.T) {
	seeds := 24
	if testing.Short() {
		seeds = 4
	}
	for seed := range seeds {
		r := rand.New(rand.NewPCG(uint64(seed), 13))
		o := builder.Options{Mismatches: 1 + seed%4, BothStrands: r.IntN(2) == 0, Lean: r.IntN(2) == 0}
		o.MinLength = int64(2*(o.Mismatches+2) + r.IntN(80>>r.IntN(4)))
		text := []byte(repetitiveText(r, 100+r.IntN(500), "ACGT", []string{"N", "\n"}))
		for range len(text) / 40 {
			text[r.IntN(len(text))] = "ACGT"[r.IntN(4)]
		}
		g, m := mismatchGenome(t, o, strings.Split(string(text), "\n")...), o.MinLength
		for i, rec := range g.records {
			lengths := g.nearMatchLengths(i, o.Mismatches)
			checkRecordTracks(t, r, rec, []int64{m, m + 1, m + r.Int64N(40), m + 64}, func(kind reader.TrackKind, k int64) []float64 {
				if kind == reader.TrackLongest {
					return longestOfAtLeast(g.trackValues(g.letters[i], lengths, int(m), kind, k), m)
				}
				return g.trackValues(g.letters[i], lengths, int(m), kind, k)
			})
		}
		if t.Failed() {
			t.Fatalf("with seed %d, %+v and the records %q", seed, o, text)
		}
	}
}

// longestOfAtLeast drops the lengths that are too short to be of a repeat.
func longestOfAtLeast(values []float64, least int64) []float64 {
	for p, length := range values {
		if length < float64(least) {
			values[p] = 0
		}
	}
	return values
}

func TestKBelowMinLengthIsRefused(t *testing.T) {
	rec := mismatchGenome(t, builder.Options{Mismatches: 1, MinLength: 8}, "ACGTTGCAAGGCTA").records[0]
	for _, kind := range []reader.TrackKind{reader.TrackMappability, reader.TrackMappable, reader.TrackUniqueKmer} {
		err := errorOf(rec.Track(kind, 7, reader.Span{End: rec.Len()}))
		if !errors.Is(err, reader.ErrOutOfRange) || !strings.Contains(err.Error(), "Options.MinLength") {
			t.Errorf("%v: error %v", kind, err)
		}
	}
}
