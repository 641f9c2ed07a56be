package background

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

const limit = 1 << 40 // so that there may be many lanes

func options(threads int) Options {
	return Options{Budget: mem.NewBudget(limit), GenomeOptions: seqfile.GenomeOptions{
		Wanted: index.DNA, Options: seqfile.Options{Threads: threads, Warn: func(error) {}, Progress: func(_, _ int64) {}},
	}}
}

func filesOf(contents ...string) (files []File) {
	for i, content := range contents {
		name := fmt.Sprint("f", i)
		files = append(files, File{load.Reader(name, strings.NewReader(content)), name})
	}
	return files
}

// readAll returns the letters of each genome, read in either of the two ways.
func readAll(s *Stream) (genomes []string, err error) {
	for {
		r, err := s.Next()
		if err != nil {
			return genomes, err
		}
		if len(genomes)%2 == 0 {
			r = struct{ io.Reader }{r} // without WriteTo
		}
		var letters strings.Builder
		if _, err := io.Copy(&letters, r); err != nil {
			return genomes, err
		}
		genomes = append(genomes, letters.String())
	}
}

func TestGenomesComeInOrderWhateverTheLanes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		o := options(1 + r.IntN(40))
		o.ByRecord, o.Parts = r.IntN(2) == 0, 1+r.IntN(3)
		o.Part = r.IntN(o.Parts)
		var contents, all, want []string
		for file := range 1 + r.IntN(12) {
			var content, whole string
			for range 1 + r.IntN(3) {
				// Some end exactly with a chunk, and some have many.
				length := []int{1 + r.IntN(100), chunkSize - 1, chunkSize, r.IntN(3 * chunkSize)}[r.IntN(4)]
				letters := strings.Repeat("ACGT"[file%4:][:1], length)
				if content, whole = content+">r\n"+letters+"\n", whole+letters+"N"; o.ByRecord {
					all = append(all, letters+"N")
				}
			}
			if contents = append(contents, content); !o.ByRecord {
				all = append(all, whole)
			}
		}
		for i := o.Part; i < len(all); i += o.Parts {
			want = append(want, all[i])
		}
		s, err := Open(t.Context(), filesOf(contents...), o)
		if err != nil {
			t.Fatal(err)
		}
		got, err := readAll(s)
		if s.Close(); err != io.EOF || !slices.Equal(got, want) || len(s.Genomes) != len(want) || s.Total != int64(len(all)) {
			t.Fatalf("%+v: got %d of %d genomes, %v; want %d of %d", o, len(got), s.Total, err, len(want), len(all))
		}
	}
}

// The other lanes are then still waiting to send what they have read.
func TestTheFirstDamagedFileEndsTheStream(t *testing.T) {
	large, damaged := ">r\n"+strings.Repeat("ACGT", laneChunks*chunkSize/3), ">r\nGATTACAGATTACA?\n"
	s, err := Open(t.Context(), filesOf(">r\nACGT\n", damaged, damaged, large), options(16))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if got, err := readAll(s); len(got) != 1 || !strings.HasPrefix(err.Error(), "f1: line 2") {
		t.Errorf("%d genomes, and then %v", len(got), err)
	}
}

func TestMemoryForDecodingIsSetAsideUntilReadingStarts(t *testing.T) {
	o := options(1)
	o.Decoding = 100 << 20
	s, err := Open(t.Context(), filesOf(">r\nACGT\n"), o)
	if err != nil {
		t.Fatal(err)
	}
	planned := o.Budget.Left()
	_, err = s.Next()
	freed := o.Budget.Left() - planned
	if s.Close(); err != nil || freed != o.Decoding || o.Budget.Left() != limit {
		t.Errorf("%d bytes were set aside, and %d stay charged: %v", freed, limit-o.Budget.Left(), err)
	}
	o.Budget = mem.NewBudget(o.Decoding)
	if _, err := Open(t.Context(), filesOf(">r\nACGT\n"), o); !errors.As(err, new(*mem.ExceededError)) {
		t.Error(err)
	}
}
