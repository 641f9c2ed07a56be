package pack

import (
	"iter"
	"strings"
)

// A set is byte values, held in two forms: a table for portable code, and a
// bit matrix for vector shuffles.
type set struct {
	// nibbles has bit c>>4&7 of element c>>7<<4 | c&15 set for each member c.
	nibbles [32]byte
	has     [256]uint8

	others *set // the complement, in the sets of lettersOf
}

// The letters of each alphabet that are symbols, and those that are breaks.
const (
	baseLetters    = "ACGTU"
	ambiguousBases = "RYKMSWBDHV"
	proteinOnly    = "EFIJLOPQZ"
	gaps           = "X*-."
)

var (
	bases      = lettersOf(baseLetters)
	dnaLetters = lettersOf(baseLetters + "N" + ambiguousBases + gaps)
	residues   = lettersOf(baseLetters + "N" + ambiguousBases + proteinOnly)
	plainDNA   = lettersOf(baseLetters + "N")
	allLetters = lettersOf(baseLetters + "N" + ambiguousBases + proteinOnly + gaps)
)

// IsLetter reports whether c is a symbol or a break in DNA or in protein.
func IsLetter(c byte) bool { return allLetters.has[c] != 0 }

// lettersOf returns the set of the given characters, in both cases.
func lettersOf(chars string) *set {
	s := &set{others: new(set)}
	for _, c := range []byte(chars + strings.ToLower(chars)) {
		s.add(c)
	}
	for i, row := range s.nibbles {
		s.others.nibbles[i] = ^row
	}
	for c, has := range &s.has {
		s.others.has[c] = 1 - has
	}
	return s
}

func (s *set) add(c byte) {
	s.has[c] = 1
	s.nibbles[c>>7<<4|c&15] |= 1 << (c >> 4 & 7)
}

// runs yields the start and end of each maximal run of members of s in src.
func runs(src []byte, s *set) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start := span(src, s.others); start < len(src); {
			end := start + span(src[start:], s)
			if !yield(start, end) {
				return
			}
			start = end + span(src[end:], s.others)
		}
	}
}

// addAll adds every byte of src. It costs little more than a span of src, as
// at most 256 bytes are new.
func (s *set) addAll(src []byte) {
	for {
		if src = src[span(src, s):]; len(src) == 0 {
			return
		}
		s.add(src[0])
	}
}
