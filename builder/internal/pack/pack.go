// Package pack turns the letters of records, as they stream by, into the packed
// symbols, segments and record starts of an index.Text.
//
// DNA goes straight to two bits a base. Anything else, and letters whose
// alphabet is still in doubt, are kept a byte each and narrowed at the end,
// when the letters that occur are known.
//
// A segment is a run of symbols between breaks. The alphabet is in doubt from the
// start, if none is given, until a LetterCounts of the letters is conclusive. A Packer
// that runs out of memory gives up its text and only counts, with a tally.
package pack

import (
	"bytes"
	"fmt"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// stageSize is how many letters are gathered before they are packed: few enough
// to stay in the first-level cache. As only whole stages are packed, the
// alphabet chosen does not depend on how the input was cut into reads.
const stageSize = 16 << 10

// breakLetter is stored for a break that the input does not spell out, such as
// the one after each record. It is a break in DNA and in protein.
const breakLetter = '*'

// ErrTooLong reports an input past index.MaxPositions.
var ErrTooLong = fmt.Errorf("the input has more than 2^40 (%d) positions, the most that an index holds; split it", int64(index.MaxPositions))

// A Packer builds one text. Its owner must Free it, once done with the text.
type Packer struct {
	alphabet index.Alphabet // 0 while in doubt
	counts   LetterCounts   // of the letters stored while in doubt
	accepted *set           // the letters that Letters takes

	// The stage gathers letters, and Flush stores them. Most stages of a genome
	// hold only bases. Knowing that spares a search for breaks, and a table.
	stage     []byte
	onlyBases bool

	stored  int64  // positions that have left the stage
	limit   int64  // on positions; tests lower it
	doubted int64  // positions stored while in doubt
	tally   *tally // nil unless only counting
	drain   *drain // nil unless from NewStream

	data     List[byte]
	segments List[index.Span]
	starts   List[int64]
}

// New returns a Packer for the alphabet. Given 0, it chooses DNA or protein.
func New(alphabet index.Alphabet, budget *mem.Budget) *Packer {
	p := &Packer{
		stage:    make([]byte, 0, stageSize),
		limit:    index.MaxPositions,
		data:     NewList[byte](budget),
		segments: NewList[index.Span](budget),
		starts:   NewList[int64](budget),
	}
	p.settle(alphabet)
	return p
}

// Alphabet returns the alphabet, or 0 while it is in doubt.
func (p *Packer) Alphabet() index.Alphabet { return p.alphabet }

// Len returns the number of positions so far.
func (p *Packer) Len() int64 { return p.stored + int64(len(p.stage)) }

// Fits returns ErrTooLong if a record of n more positions is too many.
func (p *Packer) Fits(n int64) error {
	if n >= p.limit-p.Len() {
		return ErrTooLong
	}
	return nil
}

// Assume settles the alphabet on a file's word, if no letter has come yet and
// New was given none.
func (p *Packer) Assume(alphabet index.Alphabet) {
	if p.alphabet == 0 && p.Len() == 0 {
		p.settle(alphabet)
	}
}

func (p *Packer) settle(alphabet index.Alphabet) {
	p.alphabet, p.accepted = alphabet, dnaLetters
	if alphabet == index.Protein {
		p.accepted = allLetters
	}
}

// Begin starts a record.
func (p *Packer) Begin() error {
	err := p.keep(func() error { return p.starts.Append(p.Len()) })
	if p.Counting() {
		p.tally.records++
	}
	return err
}

// End ends the record.
func (p *Packer) End() error {
	if p.alphabet == index.Bytes {
		p.stored++
		return p.keep(func() error { return p.data.Append(0) })
	}
	_, _, err := p.Letters([]byte{breakLetter})
	return err
}

// Letters adds the letters at the start of src to the record, passing over line
// ends. It stops at any other byte, and returns how many bytes and how many
// line ends it took. While the alphabet is in doubt, it takes only nucleotide
// codes until AllowProtein is called.
func (p *Packer) Letters(src []byte) (n, lines int, err error) {
	for n < len(src) {
		room := p.stage[len(p.stage):stageSize]
		piece := src[n:min(len(src), n+len(room))]
		taken := p.accepted
		if p.onlyBases {
			taken = bases
		}
		read, written := joinLines(room, piece, taken)
		n, lines, p.stage = n+read, lines+read-written, p.stage[:len(p.stage)+written]
		if len(p.stage) == stageSize {
			if err = p.Flush(); err != nil {
				break
			}
		} else if read < len(piece) {
			if p.accepted.has[piece[read]] == 0 {
				break
			}
			p.onlyBases = false
		}
	}
	return n, lines, err
}

// Breaks adds n breaks to the record.
func (p *Packer) Breaks(n int64) error {
	err := p.Fits(n)
	breaks := bytes.Repeat([]byte{breakLetter}, int(min(n, stageSize)))
	for ; n > 0 && err == nil; n -= stageSize {
		if p.Counting() && n > stageSize {
			p.stored += (n - 1) &^ (stageSize - 1)
			n = (n-1)%stageSize + 1
		}
		_, _, err = p.Letters(breaks[:min(n, stageSize)])
	}
	return err
}

// AllowProtein makes Letters take all letters, and reports whether it could:
// it cannot once the alphabet is DNA.
func (p *Packer) AllowProtein() bool {
	if p.alphabet == index.DNA {
		return false
	}
	p.accepted = allLetters
	return true
}

// Flush stores the staged letters. Other packages call it only on a Packer from
// NewStream, which passes them on.
func (p *Packer) Flush() error {
	if p.Len() > p.limit {
		return ErrTooLong
	}
	letters, start, onlyBases := p.stage, p.stored, p.onlyBases
	p.stage, p.stored, p.onlyBases = p.stage[:0], p.Len(), p.alphabet == index.DNA
	err := p.keep(func() error {
		if p.alphabet == index.DNA {
			return p.storeBases(letters, start, onlyBases)
		}
		return p.data.Append(letters...)
	})
	if p.Counting() {
		p.tally.add(letters, p.alphabet)
	}
	if err == nil && p.alphabet == 0 {
		if p.counts.Add(letters); p.counts.conclusive() {
			err = p.choose()
		}
	}
	if err == nil && p.drain != nil {
		err = p.drain.pass(letters, onlyBases)
	}
	return err
}

func (p *Packer) storeBases(letters []byte, start int64, onlyBases bool) error {
	size := packedSize(len(letters), 2)
	if err := p.data.Reserve(int64(size)); err != nil {
		return err
	}
	used := len(p.data.Items)
	p.data.Items = p.data.Items[:used+size]
	if onlyBases {
		encodeOnlyBases(p.data.Items[used:], letters)
		return p.addSegment(start, start+int64(len(letters)))
	}
	encodeBases(p.data.Items[used:], letters)
	return p.findSegments(letters, start, bases)
}

// choose settles the alphabet, and for DNA packs what was kept a byte each.
func (p *Packer) choose() error {
	alphabet, err := p.counts.verdict()
	if err != nil {
		return err
	}
	if alphabet == index.DNA {
		err = p.keep(func() error { return p.findSegments(p.data.Items, 0, bases) })
		letters := p.data.Items
		encodeBases(letters, letters)
		p.data.Items = letters[:packedSize(len(letters), 2)]
	}
	p.doubted = p.stored
	p.settle(alphabet)
	return err
}

// findSegments adds the runs of symbols in letters, which begin at offset.
func (p *Packer) findSegments(letters []byte, offset int64, symbols *set) error {
	for start, end := range runs(letters, symbols) {
		if err := p.addSegment(offset+int64(start), offset+int64(end)); err != nil {
			return err
		}
	}
	return nil
}

func (p *Packer) addSegment(start, end int64) error {
	if start >= end {
		return nil
	}
	if s := p.segments.Items; len(s) > 0 && s[len(s)-1].End == start {
		s[len(s)-1].End = end
		return nil
	}
	return p.segments.Append(index.Span{Start: start, End: end})
}

// Free gives back the memory of the Packer and of its text.
func (p *Packer) Free() {
	p.data.Free()
	p.segments.Free()
	p.starts.Free()
}
