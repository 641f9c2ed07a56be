package builder

import (
	"io"

	"github.com/lrindex/lrindex/builder/internal/seqfile"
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

	// PrefixNames names each record STEM#NAME, where STEM is its file's base name
	// without the sequence and compression suffixes: "K12#chr" in K12.fna.gz.
	PrefixNames bool

	// Exclude leaves out the records whose names match one of these patterns, as
	// a shell matches "*_alt". With PrefixNames, a pattern may match the name with
	// or without its prefix. One that matches no record earns a warning.
	Exclude []string

	// Mask makes breaks of these regions, which may overlap and come in any order.
	// They name the records as the index does. A region outside every record is an
	// error, unless Exclude matches its name. It needs DNA or protein.
	Mask []Region

	// SkipUnknown passes over the regions of Mask whose records are not in the
	// inputs, with a warning, unless those are all of them.
	SkipUnknown bool

	// Force lets a build replace a file that is not an index, unless it is one
	// of the inputs.
	Force bool

	// FullSorter builds the whole suffix array from the start, as the paper
	// does. The index is the same. It finds only exact repeats.
	FullSorter bool

	// Threads is how many threads compute. Zero means the CPUs that the process
	// may use.
	Threads int

	// Memory bounds, in bytes, the peak size of a process that does nothing but
	// this build. Zero means what is free within the machine and, on Linux, the
	// process's cgroup, its resource limits and its Slurm job.
	Memory int64

	// Stdin is what the input "-" reads. Nil means os.Stdin.
	Stdin io.Reader

	// Progress and Warn may be nil. They may be called from any goroutine, but
	// one at a time, and never after the build has returned.
	Progress func(Progress)
	Warn     func(message string)

	// WarnError, if it is not nil, is called in place of Warn. It is given each
	// warning as an error, for [Reword] and errors.Is.
	WarnError func(warning error)
}

// A Region is the positions of a record from Start up to, but not including, End.
// Both count from 0.
type Region = struct {
	Record     string
	Start, End int64
}

// RecordEnd is the End of a Region that runs to the end of its record.
const RecordEnd int64 = seqfile.RecordEnd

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

	// Comparing takes the place of Sorting in a comparison.
	Comparing
)

// String returns "reading", "sorting", "comparing" or "writing".
func (s Stage) String() string {
	switch s {
	case Reading:
		return "reading"
	case Sorting:
		return "sorting"
	case Comparing:
		return "comparing"
	}
	return "writing"
}

// A Summary describes a finished build, part or merge.
type Summary struct {
	Formats     []string // of the inputs, each once, such as "FASTA (gzip)"; nil for a merge
	Alphabet    index.Alphabet
	BothStrands bool
	Records     int64
	Positions   int64 // the sum of the records' lengths
	Useful      int64 // the number of useful LLRs; for a part, of the repeats that it holds
	FileSize    int64
	FullSorter  bool // whether the full sorter was asked for or switched to

	// Mismatches and MinLength are 0 for an exact index. MinLength is the one in
	// force, which may be the default.
	Mismatches int
	MinLength  int64

	// These are zero but for a comparison, which also has a MinLength. Its target
	// has Mmers substrings of that length, of which SharedMmers occur in Quorum or
	// more of the Backgrounds. A part has only its own Backgrounds, and leaves
	// SharedMmers and Useful to the merge.
	Quorum, Mmers, SharedMmers int64
	Backgrounds                []Background
}
