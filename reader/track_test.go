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

// trackValues returns a track's value at each position of a record, or 0. No
// substring shorter than least is unique.
func (g *genome) trackValues(record string, llrs []int, least int, kind reader.TrackKind, k int64) []float64 {
	values := make([]float64, len(record))
	for i, length := range llrs {
		switch rest := record[i:]; {
		case kind == reader.TrackLongest:
			for p := i; p < i+length; p++ {
				values[p] = max(values[p], float64(length))
			}
		case kind == reader.TrackMinUnique:
			if unique := max(length+1, least); unique <= len(rest) && !g.hasBreak(rest[:unique]) {
				values[i] = float64(unique)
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

// mergedSteps returns the steps that hold the values inside within.
func mergedSteps(values []float64, within reader.Span, zeros bool) (steps []reader.Step) {
	for p := within.Start; p < within.End; p++ {
		switch {
		case values[p] == 0 && !zeros:
		case p > within.Start && values[p] == values[p-1]:
			steps[len(steps)-1].End++
		default:
			steps = append(steps, reader.Step{Start: p, End: p + 1, Value: values[p]})
		}
	}
	return steps
}

// windowSteps returns the mean of each whole window, clipped to within.
func windowSteps(values []float64, within reader.Span, window int64) (steps []reader.Step) {
	var start int64
	for some := range slices.Chunk(values, int(min(window, math.MaxInt32))) {
		var sum float64
		for _, value := range some {
			sum += value
		}
		end := start + int64(len(some))
		if s := (reader.Step{Start: max(start, within.Start), End: min(end, within.End), Value: sum / float64(len(some))}); s.Start < s.End {
			steps = append(steps, s)
		}
		start = end
	}
	return steps
}

// checkTrack checks a track as it is, with zeros, and over windows.
func checkTrack(t *testing.T, r *rand.Rand, rec *reader.Record, kind reader.TrackKind, k int64, within reader.Span, values []float64) {
	t.Helper()
	check := func(o reader.TrackOptions, got, want []reader.Step, tolerance float64) {
		if !slices.EqualFunc(got, want, func(a, b reader.Step) bool {
			return a.Start == b.Start && a.End == b.End && math.Abs(a.Value-b.Value) <= tolerance*b.Value
		}) {
			t.Errorf("%+v in %v of record %s:\n got %v\nwant %v", o, within, rec.Name(), got, want)
		}
	}
	o := reader.TrackOptions{Kind: kind, K: k}
	check(o, collected(t, rec.Track(kind, k, within)), mergedSteps(values, within, false), 0)
	o.Zeros = true
	check(o, collected(t, rec.TrackWith(o, within)), mergedSteps(values, within, true), 0)
	o.Zeros = r.IntN(2) == 0
	o.Window = []int64{1, 2 + r.Int64N(9), 1 + r.Int64N(rec.Len()+2), math.MaxInt64}[r.IntN(4)]
	check(o, collected(t, rec.TrackWith(o, within)), windowSteps(values, within, o.Window), 1e-12)
}

func (g *genome) checkTracks(t *testing.T, r *rand.Rand) {
	t.Helper()
	for i, rec := range g.records {
		llrs := g.llrLengths(g.letters[i])
		ks := []int64{1, 2 + r.Int64N(10), 1 + r.Int64N(63), 31, 32, 63, 64, 65, 1 + r.Int64N(400), max(rec.Len(), 1), rec.Len() + 1, math.MaxInt64}
		checkRecordTracks(t, r, rec, ks, func(kind reader.TrackKind, k int64) []float64 { return g.trackValues(g.letters[i], llrs, 1, kind, k) })
	}
}

// checkRecordTracks checks every kind and each K on a record, and on parts of it.
func checkRecordTracks(t *testing.T, r *rand.Rand, rec *reader.Record, ks []int64, valuesOf func(reader.TrackKind, int64) []float64) {
	t.Helper()
	for _, kind := range trackKinds {
		for _, k := range ks {
			values := valuesOf(kind, k)
			checkTrack(t, r, rec, kind, k, reader.Span{End: rec.Len()}, values)
			if rec.Len() > 0 {
				part := randomPart(r, rec)
				checkTrack(t, r, rec, kind, k, part, values)
				checkTrack(t, r, rec, kind, k, reader.Span{Start: part.End, End: part.End}, values)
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
		"window of -1": errorOf(rec.TrackWith(reader.TrackOptions{Kind: reader.TrackLongest, Window: -1}, whole)),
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
