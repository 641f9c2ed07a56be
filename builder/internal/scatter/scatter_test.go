package scatter

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/index"
)

// fill is the package's steps for one range of buckets, with each suffix's
// position as its item.
func fill(t *testing.T, stripes Stripes, from, to int) []uint64 {
	t.Helper()
	for _, s := range stripes {
		if err := s.Count(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	used, sizes := 0, stripes.Sizes()
	for bucket := from; bucket < to; bucket++ {
		stripes.Place(bucket, used)
		used += int(sizes[bucket])
	}
	array := make([]uint64, used)
	for _, s := range stripes {
		for batch := range s.Suffixes(t.Context(), from, to) {
			for _, offset := range batch.Offsets {
				p := batch.Base + int64(offset)
				s.Put(array, p, uint64(p))
			}
		}
	}
	return array
}

// plainFill is fill, one symbol at a time.
func plainFill(text *corpus.Text, prefix uint, from, to int) []uint64 {
	buckets := make([][]uint64, to-from)
	for _, segment := range text.Segments {
		for p := segment.Start; p+int64(prefix) <= segment.End; p++ {
			bucket := 0
			for i := range int64(prefix) {
				bucket = bucket<<text.Bits | int(text.Symbol(p+i))
			}
			if from <= bucket && bucket < to {
				buckets[bucket-from] = append(buckets[bucket-from], uint64(p))
			}
		}
	}
	return slices.Concat(buckets...)
}

func TestBucketsHoldTheirSuffixesInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []struct {
		alphabet index.Alphabet
		letters  string
		n        int
	}{
		{index.DNA, "ACGTN", 300},
		{index.DNA, "ACGT", 5 << wideBits}, // enough for the byteTable, and for wide counts
		{index.Bytes, "abcde", 2 * sieveSpan},
		{index.Protein, "ACDEFGHIKLMNPQRSTVWYX", 3000},
	} {
		letters := make([]byte, kind.n)
		for i := range letters {
			letters[i] = kind.letters[r.IntN(len(kind.letters))]
		}
		text := corpus.NewText(oracle.Corpus(kind.alphabet, false, string(letters[:37]), string(letters[37:])))
		for prefix := uint(1); prefix*text.Bits <= 15; prefix += 1 + prefix%2 {
			from := r.IntN(1 << (prefix * text.Bits))
			to := from + 1 + r.IntN(1<<(prefix*text.Bits)-from)
			want := plainFill(text, prefix, from, to)
			for kernels := range tier.Best + 1 {
				for _, threads := range []int{1, 3} {
					if !slices.Equal(fill(t, Cut(text, threads, prefix, kernels), from, to), want) {
						t.Errorf("%s, prefix %d, tier %d, %d stripes: buckets %d to %d are wrong", kind.letters, prefix, kernels, threads, from, to)
					}
				}
			}
		}
	}
}
