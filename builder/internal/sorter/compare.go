package sorter

import (
	"context"
	"io"
	"iter"
	"runtime/debug"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mismatch"
	"github.com/lrindex/lrindex/index"
)

// Compare finds what the text shares with each of some genomes, as full.Compare
// describes, and reports whether that took the full sorter. searched is from Progress.
func (j Job) Compare(ctx context.Context, in *load.Input, next func() (io.Reader, error), found func(iter.Seq[index.Span]) error, searched func(done, total int64)) (usedFull bool, err error) {
	if !j.comparesByFull(in.Text.Alphabet) {
		// The budget will no longer count the search's heap, so that must really go.
		defer debug.FreeOSMemory()
		return false, mismatch.Compare(ctx, in.Corpus, next, found, mismatch.Options{
			Mismatches: j.Mismatches, MinLength: j.MinLength, Threads: in.Threads, Budget: in.Budget, Progress: searched,
		})
	}
	return true, full.Compare(ctx, in.Corpus, next, found, full.CompareOptions{
		Letters: in.Text.Letters, MinLength: j.MinLength, Threads: in.Threads, Budget: in.Budget,
	})
}

// Progress returns the functions that the reading of the genomes and Compare tell,
// so that report hears how many of the files' bytes are done with. The search of DNA
// may lag far behind the reading.
func (j Job) Progress(alphabet index.Alphabet, report func(done, total int64)) (read, searched func(done, total int64)) {
	if j.comparesByFull(alphabet) {
		return report, nil
	}
	var bytes, size atomic.Int64
	read = func(done, total int64) {
		bytes.Store(done)
		size.Store(total)
	}
	searched = func(done, total int64) {
		report(int64(float64(bytes.Load())*(float64(done+1)/float64(total+1))), size.Load())
	}
	return read, searched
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
