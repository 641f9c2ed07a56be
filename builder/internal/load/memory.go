package load

import (
	"errors"
	"math"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

const (
	// overhead is what a process holds beside its budget: its code, the Go
	// runtime, the buffers for reading, and garbage not yet collected.
	overhead = 16 << 20

	// minLimit is the least limit accepted. With less, the input is still read,
	// for the sake of the figure in the error.
	minLimit = overhead + 4<<20

	spanSize   = 16
	recordSize = 16 // where it starts, and where its name does
	regionSize = 32 // of a seqfile.Region
)

// setBudget takes a limit of 0 to mean nearly all that is free. The process
// already holds options bytes, beside its overhead.
func (in *Input) setBudget(limit, options int64) {
	if limit == 0 {
		free := min(mem.Available(), math.MaxInt)
		limit = free - free/16 // The rest is for page tables and the file cache.
	}
	in.limit, in.least = limit, minLimit+options
	in.Budget = mem.NewBudget(max(limit, in.least))
	_ = in.Budget.Reserve(overhead + options) // It is less than in.least.
}

// sizeOf describes a text as the error would, had it not fitted.
func sizeOf(t *index.Text) *seqfile.TooLargeError {
	segments := int64(len(t.Segments))
	other := spanSize*segments + recordSize*int64(len(t.Starts)) + int64(len(t.Names))
	return &seqfile.TooLargeError{Alphabet: t.Alphabet, Bits: t.Bits, Positions: t.Len, Segments: segments, Other: other}
}

// ample returns what a text and all that follows take, beyond the least limit.
func ample(size *seqfile.TooLargeError, o Options) int64 {
	shape := &corpus.Corpus{Bits: size.Bits, Forward: size.Positions, Len: size.Positions}
	if o.BothStrands {
		shape.Len *= 2
	}
	held := shape.Len
	if o.ForwardPacked {
		held = shape.Forward
	}
	text := corpus.PackedSize(held, size.Bits) + size.Other + mirroredSize(size.Segments, o)
	return max(size.Peak, text+o.Need(shape, size.Alphabet, size.Other/recordSize))
}

// mirroredSize returns what corpus.New puts on the heap.
func mirroredSize(segments int64, o Options) int64 {
	if o.BothStrands {
		return 2 * spanSize * segments
	}
	return 0
}

// Expect adds to what Explain says that the job needs.
func (in *Input) Expect(bytes int64) { in.ample += bytes }

// Explain makes a *mem.ExceededError tell what the whole job needs, not only the
// step that failed. It returns any other error as it is.
func (in *Input) Explain(err error) error {
	exceeded, ok := errors.AsType[*mem.ExceededError](err)
	if !ok || exceeded.Need >= in.ample && exceeded.Limit == in.limit {
		return err
	}
	return &mem.ExceededError{Need: max(exceeded.Need, in.ample), Limit: in.limit}
}
