package builder

import "github.com/lrindex/lrindex/index"

// A Summary describes a finished build.
type Summary struct {
	Formats     []string // of the inputs, each once, such as "FASTA (gzip)"
	Alphabet    index.Alphabet
	BothStrands bool
	Records     int64
	Positions   int64 // the sum of the records' lengths
	Useful      int64 // the number of useful LLRs
	FileSize    int64
	FullSorter  bool // whether the full sorter was asked for or switched to
}
