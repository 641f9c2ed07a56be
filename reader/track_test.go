package reader_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var trackKinds = []reader.TrackKind{reader.TrackLongest, reader.TrackMinUnique, reader.TrackMappability, reader.TrackMappable, reader.TrackUniqueKmer}

// trackValues returns a track's value at each position of a record, or 0.
func (g *genome) trackValues(record string, llrs []int, kind reader.TrackKind, k int64) []float64 {
	values := make([]float64, len(record))
	for i, length := range llrs {
		switch rest := record[i:]; {
		case kind == reader.TrackLongest:
			for p := i; p < i+length; p++ {
				values[p] = max(values[p], float64(length))
			}
		case kind == reader.TrackMinUnique:
			if length < len(rest) && !g.hasBreak(rest[:length+1]) {
				values[i] = float64(length + 1)
			}
		case k <= int64(len(rest)) && k > int64(length) && !g.hasBreak(rest[:k]):
			if kind == reader.TrackUniqueKmer {
				values[i] = 1
				continue
			}
			for p := range int(k) {
				values[i+p]++
			}
		}
	}
	for p := range values {
		switch kind {
		case reader.TrackMappability:
			values[p] /= float64(k)
		case reader.TrackMappable:
			values[p] = min(values[p], 1)
		}
	}
	return values
}

func checkTrack(t *testing.T, rec *reader.Record, kind reader.TrackKind, k int64, within reader.Span, values []float64) {
	t.Helper()
	var want []reader.Step
	for p := within.Start; p < within.End; p++ {
		switch {
		case values[p] == 0:
		case p > within.Start && values[p] == values[p-1]:
			want[len(want)-1].End++
		default:
			want = append(want, reader.Step{Start: p, End: p + 1, Value: values[p]})
		}
	}
	if got := collected(t, rec.Track(kind, k, within)); !slices.Equal(got, want) {
		t.Errorf("%v with K=%d in %v of record %s:\n got %v\nwant %v", kind, k, within, rec.Name(), got, want)
	}
}

func (g *genome) checkTracks(t *testing.T, r *rand.Rand) {
	t.Helper()
	for i, rec := range g.records {
		llrs := g.llrLengths(g.letters[i])
		ks := []int64{1, 2 + r.Int64N(10), 1 + r.Int64N(63), 63, 64, 65, 1 + r.Int64N(400), max(rec.Len(), 1), rec.Len() + 1, math.MaxInt64}
		for _, kind := range trackKinds {
			for _, k := range ks {
				values := g.trackValues(g.letters[i], llrs, kind, k)
				checkTrack(t, rec, kind, k, reader.Span{End: rec.Len()}, values)
				if rec.Len() > 0 {
					part := randomPart(r, rec)
					checkTrack(t, rec, kind, k, part, values)
					checkTrack(t, rec, kind, k, reader.Span{Start: part.End, End: part.End}, values)
				}
			}
		}
	}
}

func TestTracksAgainstBruteForce(t *testing.T) {
	eachGenome(t, 120, true, func(r *rand.Rand, g *genome) { g.checkTracks(t, r) })
}

func TestTracksAcrossChunks(t *testing.T) {
	if testing.Short() {
		t.Skip("brute force takes long on a record of several chunks")
	}
	r := rand.New(rand.NewPCG(1, 1))
	text := repetitiveText(r, 3000, "ACGT", []string{"N", "A"})
	newGenome(t, builder.Options{Alphabet: index.DNA, BothStrands: true}, "ACGTN", text).checkTracks(t, r)
}

func TestTrackErrorsAndAllocations(t *testing.T) {
	g := newGenome(t, builder.Options{Alphabet: index.DNA}, repetitiveText(rand.New(rand.NewPCG(1, 1)), 2000, "ACGT", []string{"N"}))
	rec := g.records[0]
	whole := reader.Span{End: rec.Len()}
	for name, err := range map[string]error{
		"no kind":      errorOf(rec.Track(0, 1, whole)),
		"K of 0":       errorOf(rec.Track(reader.TrackMappable, 0, whole)),
		"past the end": errorOf(rec.Track(reader.TrackLongest, 0, reader.Span{End: rec.Len() + 1})),
	} {
		if !errors.Is(err, reader.ErrOutOfRange) {
			t.Errorf("%s: error %v", name, err)
		}
	}
	for _, kind := range trackKinds {
		allocations := testing.AllocsPerRun(20, func() {
			for step := range rec.Track(kind, 20, whole) {
				if step.Start > 1000 {
					break
				}
			}
		})
		// The race detector, which runs only short tests, makes pools forget.
		if allocations > 0 && !testing.Short() {
			t.Errorf("%v: %v allocations", kind, allocations)
		}
	}
}
