package locate

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// MaxMismatches is the most that a site may have. The scan has a counter for
// each number up to it.
const MaxMismatches = 6

// A Span is the positions from Start up to, but not including, End.
type Span = struct{ Start, End int64 }

// A Source reads a text. It is safe for concurrent use.
type Source interface {
	// NextSegment returns the maximal span without a break around position x
	// or, if x is a break, the next one; the zero Span if there is none.
	NextSegment(x int64) (Span, error)

	// Record returns the record that holds a segment.
	Record(segment Span) (Span, error)

	// ReadPacked fills dst with the packed text from a byte on.
	ReadPacked(dst []byte, offset int64) error
}

// An Alphabet says how the letters of a pattern are read.
type Alphabet int

// The alphabets.
const (
	Bytes   Alphabet = iota // each stands for itself
	DNA                     // IUPAC codes, U and I, in either case
	Protein                 // letters in either case, of which X is any
)

// A Text is what is searched.
type Text struct {
	Source
	Length   int64
	Alphabet Alphabet
	Letters  []byte // of each code; ACGT for DNA
	Bits     int64  // of a code
}

// A Site is a place where a query was found. Sites are ordered by Start, then by
// Query, and then forward before reverse.
type Site struct {
	Start      int64
	Query      int32 // counted from 0, in the order of adding
	Mismatches uint8
	Reverse    bool // it is the query's reverse complement that is there
}

// A Batch is the queries of one search.
type Batch struct {
	text     Text
	meanings [256]meaning
	queries  int32
	probes   []probe // in the order of their sites at one start
	known    []Site

	pam5, pam probe
	anchor    int32 // of the queries still to be added
}

// NewBatch returns a batch with no queries.
func NewBatch(text Text) *Batch { return &Batch{text: text, meanings: meanings(text)} }

// Grow makes room for n more queries.
func (b *Batch) Grow(n int) { b.probes = slices.Grow(b.probes, 2*n) }

// SetPAMs makes every site take in some letters of DNA before its query and after
// it, which must match. Either may be empty. It must be called before any query is
// added, and fails if a letter is no IUPAC code.
func (b *Batch) SetPAMs(pam5, pam string) (err error) {
	if b.pam5, err = b.parse(pam5); err == nil {
		b.pam, err = b.parse(pam)
	}
	return err
}

// SetAnchor allows no mismatch in the last n letters of the queries that are added
// from now on, or in any letter of a shorter one.
func (b *Batch) SetAnchor(n int32) { b.anchor = n }

// AddPattern adds a query for some letters, at least one, and on both strands
// for their reverse complement too. It fails if one is no code of the alphabet.
func (b *Batch) AddPattern(letters string, bothStrands bool) error {
	p, err := b.parse(letters)
	if err == nil {
		b.add(p, bothStrands)
	}
	return err
}

func (b *Batch) parse(letters string) (probe, error) {
	p := probe{codes: newCodes(int64(len(letters)), b.text.Bits), length: int64(len(letters))}
	for i := range len(letters) {
		switch m := b.meanings[letters[i]]; m.kind {
		case plainLetter:
			p.set(int64(i), m.code)
		case degenerateLetter:
			p.degenerate = append(p.degenerate, degenerate{int64(i), m.set})
		default:
			return probe{}, b.refuse(letters, i)
		}
	}
	return p, nil
}

// refuse describes letters[i]. Those before it are codes, so a byte each.
func (b *Batch) refuse(letters string, i int) error {
	_, size := utf8.DecodeRuneInString(letters[i:])
	want := "an IUPAC code for DNA"
	if b.text.Alphabet == Protein {
		want = "an amino acid"
	}
	return fmt.Errorf("letter %d is %q, which is not %s", i+1, letters[i:i+size], want)
}

// AddRegion adds a query for the symbols of s, which must lie in a segment.
func (b *Batch) AddRegion(s Span, bothStrands bool) error {
	bits, from := b.text.Bits, s.Start&^7 // eight codes fill whole bytes
	p := probe{codes: newCodes(s.End-from, bits), length: s.End - s.Start}
	if err := b.text.ReadPacked(p.data[:packedSize(s.End-from, bits)], from*bits/8); err != nil {
		return err
	}
	p.dropFirst(s.Start - from)
	b.add(p, bothStrands)
	return nil
}

// AddKnown adds a query that needs no search: its only sites, if any, are exact
// and forward at the given starts.
func (b *Batch) AddKnown(starts ...int64) {
	for _, start := range starts {
		b.known = append(b.known, Site{Start: start, Query: b.queries})
	}
	b.queries++
}

func (b *Batch) add(p probe, bothStrands bool) {
	anchor := min(int64(b.anchor), p.length)
	if b.pam5.length+b.pam.length > 0 {
		p = join(&b.pam5, &p, &b.pam)
	}
	p.query, p.fixed = b.queries, ends{int32(b.pam5.length), int32(anchor + b.pam.length)}
	b.queries++
	b.probes = append(b.probes, p)
	if bothStrands {
		b.probes = append(b.probes, p.otherStrand())
	}
}
