package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

// buildJob returns the job of running lrindex build. flags override the run's.
func (b *bench) buildJob(in dataset.Input, out string, flags ...string) measure.Job {
	return b.buildJobOf(b.lrindex, in, out, flags...)
}

// buildJobOf is buildJob for any lrindex binary.
func (b *bench) buildJobOf(binary string, in dataset.Input, out string, flags ...string) measure.Job {
	argv := []string{binary, "build", "-q", "-o", out, "--alphabet", in.Alphabet.String(), "-t", strconv.Itoa(b.threads)}
	return measure.Command(append(append(argv, flags...), in.Path)...)
}

// buildHere builds in this process, for what only the library tells.
func (b *bench) buildHere(in dataset.Input, out string, o builder.Options) (builder.Summary, error) {
	o.Alphabet, o.Threads = in.Alphabet, b.threads
	return builder.Build(context.Background(), out, []string{in.Path}, o)
}

// A subject is an open index, with its longest record.
type subject struct {
	*reader.Index
	input  dataset.Input
	path   string
	record *reader.Record
	bases  int64 // in all records, gaps included
}

// openSubject opens the index of in at path.
func openSubject(in dataset.Input, path string) (*subject, error) {
	ix, err := reader.Open(path)
	if err != nil {
		return nil, err
	}
	s := &subject{Index: ix, input: in, path: path}
	for rec, err := range ix.Records() {
		if err != nil {
			ix.Close()
			return nil, err
		}
		if s.record == nil || rec.Len() > s.record.Len() {
			s.record = rec
		}
		s.bases += rec.Len()
	}
	return s, nil
}

// indexPath returns a place for the index of in.
func (b *bench) indexPath(in dataset.Input) string { return b.path(filepath.Base(in.Path) + ".lri") }

// index builds an index of in, with no measurement, and opens it.
func (b *bench) index(in dataset.Input) (*subject, error) {
	path := b.indexPath(in)
	if _, err := b.buildHere(in, path, builder.Options{}); err != nil {
		return nil, err
	}
	return openSubject(in, path)
}

func (b *bench) indexReal(source dataset.Source) (*subject, error) {
	in, err := b.data.Real(source)
	if err != nil {
		return nil, err
	}
	return b.index(in)
}

func (b *bench) indexSynthetic(kind synth.Kind, size int64) (*subject, error) {
	in, err := b.data.Synthetic(kind, size)
	if err != nil {
		return nil, err
	}
	return b.index(in)
}

// perBase divides by the number of bases.
func (s *subject) perBase(x float64) float64 { return x / float64(s.bases) }

func (s *subject) fileSize() float64 { return float64(s.Info().FileSize) }

// sameBytes returns an error, which says why they should, unless two files are equal.
func sameBytes(pathA, pathB, why string) error {
	a, errA := hashFile(pathA)
	b, errB := hashFile(pathB)
	if err := cmp.Or(errA, errB); err != nil || a == b {
		return err
	}
	return fmt.Errorf("the files differ, though %s", why)
}

func hashFile(path string) (uint64, error) {
	f, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer f.Close()
	h := xxhash.New()
	_, err = io.Copy(h, f)
	return h.Sum64(), err
}
