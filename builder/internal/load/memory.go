package load

import (
	"errors"
	"math"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

const (
	// overhead is what a process holds beside its budget: its code, the Go
	// runtime, the buffers for reading, and garbage not yet collected.
	overhead = 16 << 20

	// minLimit is the least limit accepted. With less, the input is still read,
	// for the sake of the figure in the error.
	minLimit = overhead + 4<<20

	spanSize = 16
)

// setBudget takes a limit of 0 to mean nearly all that is free.
func (in *Input) setBudget(limit int64) {
	if limit == 0 {
		free := min(mem.Available(), math.MaxInt)
		limit = free - free/16 // The rest is for page tables and the file cache.
	}
	in.limit, in.Budget = limit, mem.NewBudget(max(limit, minLimit))
	_ = in.Budget.Reserve(overhead) // It is less than minLimit.
}

// A size is what the memory for a text depends on.
type size struct {
	bits                uint
	positions, segments int64
	records, names      int64 // names in bytes
}

func sizeOf(t *index.Text) size {
	return size{t.Bits, t.Len, int64(len(t.Segments)), int64(len(t.Starts)), int64(len(t.Names))}
}

// ample returns a limit that is enough for a text and all that follows.
func ample(s size, o Options) int64 {
	shape := &corpus.Corpus{Bits: s.bits, Forward: s.positions, Len: s.positions}
	if o.BothStrands {
		shape.Len *= 2
	}
	const recordSize = 2 * 8 // where it starts, and where its name does
	text := corpus.PackedSize(shape.Len, s.bits) + spanSize*s.segments + recordSize*s.records + s.names
	return minLimit + text + mirroredSize(s.segments, o) + o.Need(shape, s.records)
}

// mirroredSize returns what corpus.New puts on the heap.
func mirroredSize(segments int64, o Options) int64 {
	if o.BothStrands {
		return 2 * spanSize * segments
	}
	return 0
}

// Explain makes a *mem.ExceededError tell what the whole job needs, not only the
// step that failed. It returns any other error as it is.
func (in *Input) Explain(err error) error {
	if exceeded, ok := errors.AsType[*mem.ExceededError](err); ok {
		exceeded.Need, exceeded.Limit = max(exceeded.Need, in.ample), in.limit
		return exceeded
	}
	return err
}
