package corpus_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
)

func TestNewMatchesPlainPacking(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 400; n++ {
		records := oracle.RandomRecords(r, n, "ACGT", "N")
		checkNew(t, index.DNA, true, records)
		checkNew(t, index.DNA, false, records)
		checkNew(t, index.Protein, false, oracle.RandomRecords(r, n, "ACDEFGHIK", "X"))
	}
	if !testing.Short() {
		checkNew(t, index.DNA, true, oracle.RandomRecords(r, 1_200_000, "ACGT", "N"))
	}
}

func checkNew(t *testing.T, alphabet index.Alphabet, bothStrands bool, records []string) {
	t.Helper()
	text := oracle.Text(alphabet, records...)
	packed, err := mem.Make[byte](mem.NewBudget(1<<30), int64(len(text.Packed)))
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Free()
	copy(packed.Data, text.Packed)
	// Bits past the text may hold anything.
	for bit := text.Len * int64(text.Bits); bit < 8*int64(len(packed.Data)); bit++ {
		packed.Data[bit/8] |= 0x80 >> (bit % 8)
	}
	got, err := corpus.New(t.Context(), text, packed, bothStrands, false, 3)
	if err != nil {
		t.Fatal(err)
	}
	want := oracle.Corpus(alphabet, bothStrands, records...)
	if got.Len != want.Len || !bytes.Equal(got.Packed, want.Packed) || !slices.Equal(got.Segments, want.Segments) {
		t.Fatalf("%.200q, both strands %v: got %.200v, want %.200v", records, bothStrands, got, want)
	}
	if &text.Packed[0] != &got.Packed[0] {
		t.Fatal("the text does not follow its array")
	}
}
