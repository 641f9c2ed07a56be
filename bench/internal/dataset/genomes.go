package dataset

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/index"
)

// Bacteria returns some of the genomes that Strains joins, a file each. species is
// the name of their folder, as S.Aureus.
func (s Store) Bacteria(species string, strains ...string) (genomes []Input, err error) {
	for _, strain := range strains {
		path := strings.Replace(strings.Replace(Strains.pattern, "*", species, 1), "*", strain, 1)
		in, err := s.Real(Source{strain, index.DNA, path})
		if err != nil {
			return nil, err
		}
		genomes = append(genomes, in)
	}
	return genomes, nil
}

// SyntheticStrains returns so many strains of one size, a file each.
func (s Store) SyntheticStrains(count int, size int64) (genomes []Input, err error) {
	for i := range count {
		name := fmt.Sprintf("%s-%d-%d.fa", synth.Strain.Name, size, i)
		path, err := s.file(name, func(w io.Writer) error {
			_, err := synth.Strain.Write(w, size, Seed+uint64(i))
			return err
		})
		if err != nil {
			return nil, err
		}
		genomes = append(genomes, Input{name, path, index.DNA})
	}
	return genomes, nil
}

// Halves cuts in's file in two at the line end after its middle.
func (s Store) Halves(in Input) (first, second Input, err error) {
	size, sizeErr := in.Size()
	copyFirst := func(w io.Writer, r *bufio.Reader) error {
		_, err := io.CopyN(w, r, size/2)
		rest, restErr := r.ReadBytes('\n')
		_, writeErr := w.Write(rest)
		return cmp.Or(err, restErr, writeErr)
	}
	if sizeErr != nil {
		return in, in, sizeErr
	}
	first, firstErr := s.derive(in, "first", copyFirst)
	second, err = s.derive(in, "second", func(w io.Writer, r *bufio.Reader) error {
		if err := copyFirst(io.Discard, r); err != nil {
			return err
		}
		_, err := io.Copy(w, io.MultiReader(strings.NewReader(">second\n"), r))
		return err
	})
	return first, second, cmp.Or(firstErr, err)
}
