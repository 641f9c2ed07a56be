package index

import (
	"slices"
	"testing"
)

func TestSearchOfOneSpan(t *testing.T) {
	// GATTACAGATT and, after a break, AATC.
	text := &Text{
		Alphabet: DNA, Letters: []byte("ACGT"), Bits: 2, Len: 17,
		Packed:   []byte{0b10_00_11_11, 0b00_01_00_10, 0b00_11_11_00, 0b00_00_11_01, 0},
		Segments: []Span{{0, 11}, {12, 16}}, Starts: []int64{0, 17}, Names: []byte("a"), NameStarts: []int64{0, 1},
	}
	u := Useful{Marks: model{length: text.Len}.marks()}
	marks, _ := MarkParts(text, u.Marks)
	v := viewOf(encode(slices.Concat(TextParts(text, false), marks, RepeatParts(text, u, true, false))))
	type occurrence struct {
		start   int64
		reverse bool
	}
	var got []occurrence
	var m Matches
	s := v.NewSearch(Span{7, 11})
	for chunk := range s.Chunks() {
		s.Find(v, &m, chunk)
		s.Find(v, &m, chunk) // It replaces the first result.
		for start, reverse := range m.All() {
			got = append(got, occurrence{start, reverse})
		}
	}
	if want := []occurrence{{0, false}, {7, false}, {12, true}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
