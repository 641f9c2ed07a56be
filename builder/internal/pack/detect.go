package pack

import (
	"errors"

	"github.com/lrindex/lrindex/index"
)

// ErrMixed reports letters that are plainly DNA, but for a few that only a
// protein has. Taking them for protein would hide the fault.
var ErrMixed = errors.New("DNA with letters that are not nucleotide codes")

// LetterCounts counts characters, to tell DNA from protein.
type LetterCounts [256]int64

// Add counts the characters of src.
func (c *LetterCounts) Add(src []byte) {
	for _, b := range src {
		c[b]++
	}
}

// Count returns how many of the given capital letters there are, in either case.
func (c *LetterCounts) Count(letters string) (n int64) {
	for _, b := range []byte(letters) {
		n += c[b] + c[b|0x20]
	}
	return n
}

// Letters returns how many letters there are, less X.
func (c *LetterCounts) Letters() int64 {
	return c.Count(baseLetters + "N" + ambiguousBases + proteinOnly)
}

// Nucleic reports whether three quarters of the letters are bases or N. In
// proteins about a quarter are.
func (c *LetterCounts) Nucleic() bool { return 4*c.Count(baseLetters+"N") >= 3*c.Letters() }

func (c *LetterCounts) rarestBase() int64 {
	return min(c.Count("A"), c.Count("C"), c.Count("G"), c.Count("TU"))
}

// conclusive reports whether more letters would add nothing. A run of N or a
// stretch of low complexity, however long, is not conclusive.
func (c *LetterCounts) conclusive() bool {
	const enough = 1 << 16
	return c.rarestBase() >= enough || c.Count(proteinOnly) >= enough && !c.Nucleic()
}

// Murky reports whether DNA was chosen though over a quarter of the letters are
// codes of ambiguity, which are amino acids too.
func (p *Packer) Murky() bool { return p.alphabet == index.DNA && !p.counts.Nucleic() }

// StrayDNA returns the first record of a protein text that is plainly DNA, or
// -1. It is for use between Close and Text.
func (p *Packer) StrayDNA() int {
	const minLength = 100
	for i := 1; i < len(p.starts.Items) && p.alphabet == index.Protein; i++ {
		record := p.data.Items[p.starts.Items[i-1] : p.starts.Items[i]-1]
		if len(record) < minLength || span(record, plainDNA) < len(record) {
			continue
		}
		var c LetterCounts
		if c.Add(record); c.hasAllBases() {
			return i - 1
		}
	}
	return -1
}

// hasAllBases tells DNA from a stretch of protein with few kinds of letter.
func (c *LetterCounts) hasAllBases() bool { return 20*c.rarestBase() > c.Count(baseLetters) }

// verdict returns the alphabet of the letters counted, or ErrMixed.
func (c *LetterCounts) verdict() (index.Alphabet, error) {
	switch {
	case c.Count(proteinOnly) == 0 && 4*c.Count(baseLetters+"N") >= c.Letters():
		return index.DNA, nil
	case c.Nucleic() && c.hasAllBases():
		return 0, ErrMixed
	}
	return index.Protein, nil
}
