package reader_test

import (
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

const paperText = "aaababaabaaabaaab"

func bytesRecord(t testing.TB, text string) *reader.Record {
	return newGenome(t, builder.Options{Alphabet: index.Bytes}, text).records[0]
}

// inclusive takes pairs of positions counted from 1, as the paper writes them.
func inclusive(positions ...int64) (spans []reader.Span) {
	for pair := range slices.Chunk(positions, 2) {
		spans = append(spans, reader.Span{Start: pair[0] - 1, End: pair[1]})
	}
	return spans
}

func TestPaperArrays(t *testing.T) {
	rec := bytesRecord(t, paperText)
	wantLLRc := inclusive(1, 5, 5, 8, 7, 13, 10, 14, 11, 17)
	if got := collected(t, rec.LLRc(reader.Span{End: rec.Len()})); !slices.Equal(got, wantLLRc) {
		t.Errorf("LLRc = %v, want %v", got, wantLLRc)
	}
	wantL := []int64{1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 5, 5, 5}
	wantR := []int64{1, 1, 1, 1, 2, 2, 3, 3, 3, 4, 5, 5, 5, 5, 5, 5, 5}
	for p := range rec.Len() {
		l, err := rec.L(p)
		insist(t, err)
		r, err := rec.R(p)
		insist(t, err)
		if l+1 != wantL[p] || r+1 != wantR[p] {
			t.Errorf("L and R at %d are %d and %d, want %d and %d", p+1, l+1, r+1, wantL[p], wantR[p])
		}
	}
}

func TestPaperQueries(t *testing.T) {
	for _, c := range []struct {
		text string
		x, y int64
		want []reader.Span
	}{
		{paperText, 11, 12, inclusive(7, 13, 11, 17)},
		{paperText, 11, 14, inclusive(11, 17)},
		{paperText, 6, 12, nil},
		{paperText, 5, 5, inclusive(1, 5)},
		{"abcabcddbca", 2, 3, inclusive(1, 3, 2, 4)},
	} {
		checkLongest(t, bytesRecord(t, c.text), inclusive(c.x, c.y)[0], c.want)
	}
}
