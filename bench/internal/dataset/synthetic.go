package dataset

import (
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/index"
)

// Seed is the seed of every generated input and every sample of queries.
const Seed = 1

// Random returns a generator that starts from Seed.
func Random() *rand.Rand { return rand.New(rand.NewPCG(Seed, Seed)) }

// Synthetic returns a generated input of exactly size positions.
func (s Store) Synthetic(kind synth.Kind, size int64) (Input, error) {
	path, err := s.file(fmt.Sprintf("%s-%d.fa", kind.Name, size), func(w io.Writer) error {
		_, err := kind.Write(w, size, Seed)
		return err
	})
	return Input{kind.Name, path, index.DNA}, err
}

// BED returns a file of random intervals of up to 100 positions in one record.
func (s Store) BED(record string, length, rows int64) (string, error) {
	return s.file(fmt.Sprintf("%x-%d-%d.bed", record, length, rows), func(w io.Writer) error {
		random := Random()
		for range rows {
			start := random.Int64N(length)
			if _, err := fmt.Fprintf(w, "%s\t%d\t%d\n", record, start, min(length, start+1+random.Int64N(100))); err != nil {
				return err
			}
		}
		return nil
	})
}
