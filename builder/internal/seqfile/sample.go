package seqfile

import (
	"bytes"

	"github.com/lrindex/lrindex/builder/internal/pack"
)

const (
	// sampleSize is how many bytes of would-be sequence lines are judged.
	sampleSize = 16 << 10

	// minEvidence is how many letters it takes to tell a sequence from a word.
	minEvidence = 12

	// longerThanWords is a length that the words of prose do not reach.
	longerThanWords = 24
)

// A sample describes the lines of a text that FASTA would take for sequence.
// Letters, blanks, digits and full stops are all allowed in a protein, so the
// parser alone would take much prose for one.
type sample struct {
	pack.LetterCounts
	lines   int
	size    int64
	longest int  // word
	uneven  bool // some line has words of different lengths
	quoted  bool // some header looks like a quoted sentence
}

func takeSample(text []byte) *sample {
	s := new(sample)
	for line := range bytes.Lines(text) {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0, isComment(line[0]):
		case line[0] == '>':
			s.quoted = s.quoted || bytes.HasPrefix(line, []byte("> ")) || bytes.HasPrefix(line, []byte(">>"))
		default:
			s.lines++
			if line = line[:min(int64(len(line)), sampleSize-s.size)]; len(line) > 0 {
				s.Add(line)
				s.size += int64(len(line))
				s.addWords(line)
			}
		}
	}
	return s
}

// addWords notes whether the line's words are blocks of one length, with perhaps
// a shorter one at the end. Numbers are not words.
func (s *sample) addWords(line []byte) {
	first, last := 0, 0
	for word := range bytes.FieldsSeq(line) {
		switch {
		case isDigit(word[0]):
			continue
		case first == 0:
			first = len(word)
		case last != first, len(word) > first:
			s.uneven = true
		}
		last = len(word)
		s.longest = max(s.longest, last)
	}
}

// strange returns how many characters no sequence line may have.
func (s *sample) strange() (n int64) {
	for i, count := range s.LetterCounts {
		if c := byte(i); !pack.IsLetter(c) && !isBlank(c) && !isDigit(c) {
			n += count
		}
	}
	return n
}

// isPlausible reports whether the lines are sequence, but perhaps for a slip
// that the parser should point out.
func (s *sample) isPlausible() bool {
	return (s.Letters() > 0 || s.size == sampleSize) && s.strange() <= 1+s.size/50
}

// isUnbroken reports whether the lines are runs of letters too long for words.
func (s *sample) isUnbroken() bool {
	return s.longest >= longerThanWords && !s.uneven && s.strange() == 0 && 2*s.Letters() > s.size
}

func (s *sample) isDNA() bool {
	return s.isPlausible() && s.Nucleic() && 50*s.Count("EFIJLOPQZ") <= s.Letters() && 2*s.Letters() > s.size
}

// proseSigns counts the habits of prose that the lines have. A real protein
// file may have any one of them.
func (s *sample) proseSigns() (n int) {
	var lower int64
	for _, count := range s.LetterCounts['a' : 'z'+1] {
		lower += count
	}
	rare := s.Count("BJOUZ") // a ninth of English, and next to absent from proteins
	for _, sign := range []bool{2*lower > s.Letters(), 50*rare > s.Letters(), s.uneven, s.quoted} {
		if sign {
			n++
		}
	}
	return n
}

// isProse reports whether the lines are words that would pass for protein.
func (s *sample) isProse() bool { return !s.Nucleic() && !s.isUnbroken() && s.proseSigns() >= 2 }

// isConvincing reports whether the lines are so clearly sequence that text
// above them can be taken for a title.
func (s *sample) isConvincing() bool {
	if !s.isPlausible() || s.isProse() {
		return false
	}
	return s.Letters() >= minEvidence || s.proseSigns() == 0 || s.Nucleic() && !s.quoted
}
