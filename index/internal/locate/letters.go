package locate

import (
	"math/bits"
	"strings"
)

// A symbolSet is the symbols that a letter matches. A set of bases has bit c set
// for each code c. Other alphabets need only anySymbol and noSymbol.
type symbolSet uint8

const (
	noSymbol  symbolSet = 0
	anySymbol symbolSet = 0xff
)

func (s symbolSet) has(code byte) bool { return s == anySymbol || s>>code&1 != 0 }

// size returns the number of symbols in s, of an alphabet of some letters.
func (s symbolSet) size(letters int) int {
	if s == anySymbol {
		return letters
	}
	return bits.OnesCount8(uint8(s))
}

// complement is for DNA, where the complement of code c is 3-c.
func (s symbolSet) complement() symbolSet {
	if s == anySymbol {
		return s
	}
	return symbolSet(bits.Reverse8(uint8(s)) >> 4)
}

// A meaning is what a byte of a pattern stands for.
type meaning struct {
	kind letterKind
	code byte      // of a plain letter
	set  symbolSet // of a degenerate one
}

type letterKind uint8

const (
	noLetter         letterKind = iota
	plainLetter                 // matches one symbol of the text
	degenerateLetter            // matches several, or none because the text lacks it
)

// iupacBySet has the IUPAC code of each set of bases, at the set's value.
const iupacBySet = "-ACMGRSVTWYHKDBN"

func meanings(t Text) (m [256]meaning) {
	for c := range m {
		switch set := strings.IndexByte(iupacBySet, byte(c)); {
		case t.Alphabet == DNA && set > 0:
			m[c] = meaning{kind: degenerateLetter, set: symbolSet(set)}
		case t.Alphabet == Protein && 'A' <= c && c <= 'Z', t.Alphabet == Bytes:
			m[c] = meaning{kind: degenerateLetter, set: noSymbol}
		}
	}
	for code, letter := range t.Letters {
		m[letter] = meaning{kind: plainLetter, code: byte(code)}
	}
	wildcard := meaning{kind: degenerateLetter, set: anySymbol}
	switch t.Alphabet {
	case Bytes:
		return m
	case DNA:
		m['U'], m['N'], m['I'] = m['T'], wildcard, wildcard
	case Protein:
		m['X'] = wildcard
	}
	copy(m['a':'z'+1], m['A':])
	return m
}
