// Package synth generates DNA as FASTA: a genome with the repeat structure of
// a human one, and the inputs that are hardest for a suffix sorter. The same
// kind, size and seed give the same bytes, and no kind holds its output in
// memory.
package synth

import (
	"fmt"
	"io"
)

// A Kind is one family of inputs.
type Kind struct {
	Name, About string
	generate    func(f *fasta, r *random, size int64)
}

// Human is the human-like genome.
var Human = Kind{"human", "a genome with human-like repeats, satellites and gaps", human}

// Random is one record of uniformly random bases.
var Random = Kind{"random", "one record of random bases", uniform}

// Records is many short records.
var Records = Kind{"records", "random records of 80 bases", tinyRecords}

// Candidates gives every query as many candidates as its size allows.
var Candidates = Kind{"candidates", "overlapping repeats of one length", candidates}

// Hard lists the inputs that defeat a careless suffix sorter.
var Hard = []Kind{
	{"letter", "one letter repeated", oneLetter},
	{"tandem", "TTAGGG repeated", tandem},
	{"fibonacci", "a Fibonacci string", fibonacci},
	{"satellite", "one array of higher-order repeats", satelliteRecord},
	{"genomes", "3,000 genomes, 0.1% from their ancestor", nearIdentical},
	Records,
}

// Kinds lists every kind.
func Kinds() []Kind {
	return append([]Kind{Human, Random, Candidates, Tails, Viruses, Microsatellites}, Hard...)
}

// A Place is a position in a record.
type Place struct {
	Record string
	Start  int64
}

// A Planted is a random sequence written at exactly two places, between
// bases that differ, so that both copies are useful LLRs of this length.
type Planted struct {
	Length int64
	Copies [2]Place
}

// Write writes size positions of kind k to w, and returns what it planted.
func (k Kind) Write(w io.Writer, size int64, seed uint64) ([]Planted, error) {
	if size < 1 {
		return nil, fmt.Errorf("cannot generate %d positions", size)
	}
	f := newFASTA(w)
	k.generate(f, &random{seed}, size)
	return f.planted, f.close()
}
