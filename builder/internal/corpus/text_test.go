package corpus_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
)

// One long record makes the blocks wide, so that many short ones share a block.
func TestEveryPositionFindsItsSegment(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	records := []string{"NN" + strings.Repeat("ACGT", 2000)}
	for range 30 {
		records = append(records, strings.Repeat("G", 1+r.IntN(9))+strings.Repeat("N", r.IntN(3)))
	}
	text := corpus.NewText(oracle.Corpus(index.DNA, true, records...))
	for _, want := range text.Segments {
		for p := want.Start; p < want.End; p++ {
			room, atLeast := text.Room(p), text.RoomAtLeast(p)
			if got := text.Segment(p); got != want || room != want.End-p || atLeast != room && atLeast > 0 {
				t.Fatalf("position %d of %v: got %v, room %d, at least %d", p, want, got, room, atLeast)
			}
		}
	}
}
