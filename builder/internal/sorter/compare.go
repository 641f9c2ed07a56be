package sorter

import (
	"context"
	"io"
	"iter"
	"runtime/debug"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mismatch"
	"github.com/lrindex/lrindex/index"
)

// Compare finds what the text shares with each of some genomes, as full.Compare
// describes, and reports whether that took the full sorter.
func (j Job) Compare(ctx context.Context, in *load.Input, next func() (io.Reader, error), found func(iter.Seq[index.Span]) error) (usedFull bool, err error) {
	if !j.comparesByFull(in.Text.Alphabet) {
		// The budget will no longer count the search's heap, so that must really go.
		defer debug.FreeOSMemory()
		return false, mismatch.Compare(ctx, in.Corpus, next, found, mismatch.Options{
			Mismatches: j.Mismatches, MinLength: j.MinLength, Threads: in.Threads, Budget: in.Budget,
		})
	}
	return true, full.Compare(ctx, in.Corpus, next, found, full.CompareOptions{
		Letters: in.Text.Letters, MinLength: j.MinLength, Threads: in.Threads, Budget: in.Budget,
	})
}

// CompareMemory returns what is enough for Compare, on a corpus with the Bits and
// lengths of shape.
func (j Job) CompareMemory(shape *corpus.Corpus, alphabet index.Alphabet) int64 {
	if j.comparesByFull(alphabet) {
		return full.CompareMemory(shape)
	}
	return mismatch.CompareMemory(shape)
}

func (j Job) comparesByFull(alphabet index.Alphabet) bool { return j.Full || alphabet != index.DNA }
