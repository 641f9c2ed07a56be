package builder

import "github.com/lrindex/lrindex/index"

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
}
