package part

import (
	"testing"

	"github.com/lrindex/lrindex/index"
)

func TestCountingLeavesOutWhatOtherPartsCover(t *testing.T) {
	shares := [][]index.Span{
		{{Start: 0, End: 3 * tileLen}, {Start: 4 * tileLen, End: 4*tileLen + 100}, {Start: 4*tileLen + 200, End: 4*tileLen + 203}},
		{{Start: 10, End: 200}, {Start: 2 * tileLen, End: 2*tileLen + 90}, {Start: 4*tileLen + 1, End: 4*tileLen + 101}},
	}
	var paths []string
	for i, spans := range shares {
		paths = append(paths, writePart(t, Header{Part: int64(i), Build: Build{Parts: 2}}, testText(), spans))
	}
	s, err := OpenSet(t.Context(), paths)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	_, before := s.MergeMemory()
	if err := s.CountListed(t.Context()); err != nil {
		t.Fatal(err)
	}
	if _, after := s.MergeMemory(); s.leastListed != 3 || s.mostListed != 3 || after >= before {
		t.Errorf("from %d to %d are listed, want 3; ample memory went from %d to %d", s.leastListed, s.mostListed, before, after)
	}
}
