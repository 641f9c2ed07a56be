package reader

import (
	"iter"

	"github.com/lrindex/lrindex/index"
)

// A Background is a genome that an index was compared with: its Name, Size and
// Digest, and in SharedMmers how many of the index's Info.Mmers occur in it.
type Background = index.Background

// Backgrounds yields the genomes of a comparison, in the order in which they
// were given. Any other index has none.
func (ix *Index) Backgrounds() iter.Seq2[Background, error] {
	return func(yield func(Background, error) bool) {
		for i := range ix.summary.Backgrounds {
			b, err := get(ix, func(v *index.View) Background { return v.Background(i) })
			if !yield(b, err) || err != nil {
				return
			}
		}
	}
}
