package builder

import (
	"errors"
	"io"

	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// Options adjust a build. The zero Options are the defaults.
type Options struct {
	// Alphabet says which bytes are symbols. Zero finds it from the content.
	Alphabet index.Alphabet

	// BothStrands counts occurrences in the reverse complement too. It needs DNA.
	BothStrands bool

	// Mismatches is the E of an index whose repeats may differ from their
	// copies in up to E positions, from 0 to 4. It needs DNA.
	Mismatches int

	// MinLength is the M of an index with mismatches: shorter substrings are
	// neither repeats nor unique. Zero means 24, 36, 75 or 100, for E = 1 to 4.
	MinLength int64

	// Lean leaves the sequence and the copies out of the index.
	Lean bool

	// RenameDuplicates gives a new name to a record whose name is taken, which
	// is otherwise an error.
	RenameDuplicates bool

	// Force lets a build replace a file that is not an index, unless it is one
	// of the inputs.
	Force bool

	// FullSorter builds the whole suffix array from the start, as the paper
	// does. The index is the same.
	FullSorter bool

	// Threads is how many threads compute. Zero means the CPUs that the process
	// may use.
	Threads int

	// Memory bounds, in bytes, the peak size of a process that does nothing but
	// this build. Zero means what the machine and the process's cgroup have free.
	Memory int64

	// Stdin is what the input "-" reads. Nil means os.Stdin.
	Stdin io.Reader

	// Progress and Warn may be nil. They may be called from any goroutine, but
	// one at a time, and never after the build has returned.
	Progress func(Progress)
	Warn     func(message string)
}

// Progress tells how far a stage has come. Each stage begins with Done 0. The
// unit differs from stage to stage, and Total is 0 if it is unknown.
type Progress struct {
	Stage       Stage
	Done, Total int64
}

// A Stage is a part of a build. Sorting begins again if the build switches to
// the full sorter.
type Stage uint8

// The stages, in order.
const (
	Reading Stage = iota
	Sorting
	Writing
)

// String returns "reading", "sorting" or "writing".
func (s Stage) String() string {
	switch s {
	case Reading:
		return "reading"
	case Sorting:
		return "sorting"
	}
	return "writing"
}

var (
	// ErrOptions is wrapped by the error for a call that is wrong whatever the
	// inputs hold, such as one with a negative number of threads.
	ErrOptions = load.ErrOptions

	// ErrExists is wrapped by the error for an output that only Options.Force
	// would replace.
	ErrExists = errors.New("the file exists and is not an index")
)

// A MemoryError reports that a build does not fit its memory. Its int64 fields
// are in bytes: Limit is what the build was allowed, and Need is an
// Options.Memory to try again with.
//
// A build is refused before it sorts, with a Need that is enough for all of it.
// It may be refused again, with a larger Need, only if the input proves
// exceptionally repetitive, or if the first limit could not even decompress it.
type MemoryError = mem.ExceededError
