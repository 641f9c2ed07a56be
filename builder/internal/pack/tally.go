package pack

import (
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// A Size is upper bounds on the parts of a text.
type Size struct {
	Alphabet                     index.Alphabet
	Bits                         uint
	Positions, Records, Segments int64

	// Unpacked is the most bytes that the symbols take while they are read.
	Unpacked int64
}

// A tally stands in for the lists of a Packer that has run out of memory. The
// Packer goes on counting, so that the user learns what the whole input needs.
type tally struct {
	records, segments     int64
	baseRuns, residueRuns int64
	seen                  set
}

// IsExceeded reports whether err is a budget's refusal.
func IsExceeded(err error) bool {
	_, ok := errors.AsType[*mem.ExceededError](err)
	return ok
}

// NewCounter returns a Packer that takes any letter and keeps none.
func NewCounter() *Packer {
	p := New(index.Protein, mem.NewBudget(0))
	p.CountOnly()
	return p
}

// Counting reports whether the Packer has given up its text, and only counts.
func (p *Packer) Counting() bool { return p.tally != nil }

func (p *Packer) keeps() bool { return p.tally == nil && p.drain == nil }

// CountOnly makes the Packer free its text and go on counting.
func (p *Packer) CountOnly() {
	if !p.keeps() {
		return
	}
	p.tally = &tally{records: int64(len(p.starts.Items)), segments: int64(len(p.segments.Items))}
	if p.alphabet != index.DNA {
		p.tally.add(p.data.Items, p.alphabet)
	}
	p.Free()
}

// keep runs store if the Packer keeps its text. If store runs out of memory, the
// Packer goes on only counting.
func (p *Packer) keep(store func() error) error {
	if !p.keeps() {
		return nil
	}
	err := store()
	if IsExceeded(err) {
		p.CountOnly()
		return nil
	}
	return err
}

func (t *tally) add(letters []byte, alphabet index.Alphabet) {
	if alphabet != index.DNA {
		t.seen.addAll(letters)
	}
	if alphabet == 0 || alphabet == index.DNA {
		t.baseRuns += countRuns(letters, bases)
	}
	if alphabet == 0 || alphabet == index.Protein {
		t.residueRuns += countRuns(letters, residues)
	}
}

func countRuns(letters []byte, symbols *set) (n int64) {
	for range runs(letters, symbols) {
		n++
	}
	return n
}

// Size returns the size of the text, after Close, if the Packer is Counting.
func (p *Packer) Size() Size {
	t := p.tally
	s := Size{Alphabet: p.alphabet, Positions: p.stored, Records: t.records, Segments: t.segments, Unpacked: p.stored}
	letters, _ := p.codeTable(&t.seen)
	s.Bits = width(len(letters))
	switch p.alphabet {
	case index.DNA:
		s.Bits, s.Segments, s.Unpacked = 2, s.Segments+t.baseRuns, max(p.doubted, p.stored/4+1)
	case index.Protein:
		s.Segments += t.residueRuns
	default:
		s.Segments = s.Records
	}
	return s
}
