package track

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

// inPieces returns an index of one record, which is cut into many pieces.
func inPieces(t *testing.T) (*reader.Index, *reader.Record) {
	old := piecePositions
	piecePositions = 50
	t.Cleanup(func() { piecePositions = old })
	r, text := rand.New(rand.NewPCG(1, 1)), make([]byte, 3000)
	for i := range text {
		text[i] = "abc"[r.IntN(3)]
	}
	file, _, err := builder.BuildBytes(t.Context(), "text", text, builder.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	rec, err := ix.RecordAt(0)
	if err != nil {
		t.Fatal(err)
	}
	return ix, rec
}

func TestPiecesGiveTheSameMeans(t *testing.T) {
	_, rec := inPieces(t)
	for _, window := range []int64{1, 7, 50, 999} {
		for _, within := range []reader.Span{{End: rec.Len()}, {Start: 123, End: 2345}} {
			o := reader.TrackOptions{Kind: reader.TrackMappability, K: 8, Window: window}
			var got, want []reader.Step
			for step := range rec.TrackWith(o, within) {
				want = append(want, step)
			}
			count, err := eachStep(rec, o, within, func(s reader.Step) error { got = append(got, s); return nil })
			if err != nil || count != int64(len(want)) || !slices.Equal(got, want) {
				t.Errorf("windows of %d in %v: %d steps, %v\n got %v\nwant %v", window, within, count, err, got, want)
			}
		}
	}
}

func TestAFailureEndsThePieces(t *testing.T) {
	ix, rec := inPieces(t)
	o, whole := reader.TrackOptions{Kind: reader.TrackLongest, Window: 10}, reader.Span{End: rec.Len()}
	full := errors.New("disk full")
	if count, err := eachStep(rec, o, whole, func(reader.Step) error { return full }); count != 0 || err != full {
		t.Errorf("after a failed write: %d steps, %v", count, err)
	}
	ix.Close()
	if count, err := eachStep(rec, o, whole, func(reader.Step) error { return nil }); count != 0 || !errors.Is(err, reader.ErrClosed) {
		t.Errorf("after a failed read: %d steps, %v", count, err)
	}
}
