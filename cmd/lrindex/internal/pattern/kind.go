package pattern

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/lazy"
	"github.com/lrindex/lrindex/index"
)

// A kind is what a cell shows of itself, whatever its column.
type kind uint8

const (
	missing kind = iota // empty, or a placeholder such as NA
	word                // any other text, numbers too
	short               // a sequence or a name, as GATA could be
	faulty              // a long sequence with something else in it, such as a dye
	oligo               // a sequence beyond doubt
)

// Lengths from which letters are taken for a sequence.
const (
	shortestSite   = 6  // bases, if a heading agrees: a restriction site
	shortestPlain  = 8  // bases: an index read. No word is so long and of ACGT alone.
	shortestCodes  = 12 // IUPAC codes or amino acids
	shortestPrimer = 15 // codes among other text, or between spaces
)

var placeholders = []string{"na", "n/a", "#n/a", "n.a.", "nan", "none", "null", "nd", "tba", "tbc", "tbd"}

func isMissing(cell string) bool {
	return strings.Trim(cell, "-–—.?:") == "" || len(cell) <= len("#n/a") && slices.Contains(placeholders, strings.ToLower(cell))
}

func (r *reader) kindOf(cell string) kind {
	if r.Alphabet == index.Bytes && cell != "" {
		return short
	}
	if isMissing(cell) {
		return missing
	}
	letters := Clean(cell, r.Alphabet)
	c := countLetters(letters)
	if r.Alphabet == index.Protein {
		switch {
		case c.upper < c.all || c.all < 4 || roleOf(cell) != noRole:
			return word
		case c.all < shortestCodes || strings.ContainsAny(letters, "BJOUZ"):
			return short
		}
		return oligo
	}
	// Words can be all IUPAC codes too, as "Human brain DNA" and "strand" are, so
	// lower case and spaces each call for more plain bases.
	allCodes, isUpper, spaced := c.codes == c.all, c.lower == 0, strings.Contains(cell, " ")
	switch {
	case c.all == 0:
		return missing
	case spaced && !isUpper && !c.share(100) && c.upper > 0 && primersIn(cell) != nil:
		return faulty // a note, such as "was GATTACA..."
	case allCodes && c.all >= shortestPlain && c.share(90),
		allCodes && c.all >= shortestCodes && (c.share(80) || isUpper && !spaced || (isUpper || !spaced) && c.share(55)):
		return oligo
	case !allCodes && (c.bases >= 10 && c.share(70) || c.codes >= shortestPrimer && (primersIn(letters) != nil || primersIn(cell) != nil)):
		return faulty
	case !isUpper && c.upper > 0 && !(c.all >= shortestSite && c.share(90)):
		return word
	case allCodes && (isUpper || c.share(65)), c.all >= 4 && c.share(75) && !isDigit(letters[len(letters)-1]):
		return short
	}
	return word
}

// accepts reports whether a cell in a column of sequences is meant as one. Among
// long oligos, "R" or "DNA" is not.
func (r *reader) accepts(cell string, k kind, amongOligos bool) bool {
	if k != word && k != short {
		return k != missing
	}
	switch c := countLetters(Clean(cell, r.Alphabet)); {
	case r.Alphabet != index.DNA:
		return k == short || !strings.ContainsFunc(cell, isBlank)
	case amongOligos && c.all < shortestCodes:
		return k == short && (c.all >= 4 || c.bases == c.all && c.all > 1)
	default:
		return k == short || c.codes == c.all && (!amongOligos || c.share(65))
	}
}

// A tally counts the characters of a text: all of them, the letters of each case,
// the IUPAC codes, and the bases, which are the common codes ACGTU and N.
type tally struct{ all, upper, lower, codes, bases int }

func countLetters(text string) (c tally) {
	for _, r := range text {
		c.all++
		if 'A' <= r && r <= 'Z' {
			c.upper++
		} else if 'a' <= r && r <= 'z' {
			c.lower++
		}
		if isCode(r) {
			c.codes++
		}
		if isAmong(r, baseSet) {
			c.bases++
		}
	}
	return c
}

// share reports whether at least some percent of the characters are bases.
func (c tally) share(percent int64) bool { return 100*int64(c.bases) >= percent*int64(c.all) }

// Sets of letters, with a bit for each.
var baseSet, codeSet = setOf("ACGTUN"), setOf("ACGTUNRYSWKMBDHVI")

func setOf(letters string) (set uint32) {
	for _, r := range letters {
		set |= 1 << (r - 'A')
	}
	return set
}

func isAmong(r rune, set uint32) bool { return set>>uint32(r&^('a'-'A')-'A')&1 != 0 }

func isCode(r rune) bool { return isAmong(r, codeSet) }

// primersIn returns the stretches of a text that could be primers.
func primersIn(text string) (primers []string) {
	for run := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isCode(r) }) {
		if c := countLetters(run); c.all >= shortestPrimer && (c.lower == 0 || c.share(80)) {
			primers = append(primers, run)
		}
	}
	return primers
}

// isTemplate reports whether DNA is nearly all N, as a guide's place before a PAM
// is. The most that a restriction site has is about two thirds.
func isTemplate(letters string) bool {
	return len(letters) >= shortestSite && 4*(strings.Count(letters, "N")+strings.Count(letters, "n")) >= 3*len(letters)
}

// Check says why a search would refuse some clean letters. Reading checks them,
// so that one bad pattern need not end the search for the others.
func Check(letters string, a index.Alphabet) error {
	isLetter, want := isCode, "an IUPAC code for DNA"
	if a == index.Protein {
		isLetter, want = func(c rune) bool { return c == '*' || isAmong(c, 1<<26-1) }, "an amino acid"
	}
	if letters == "" {
		return errors.New("it has no sequence")
	}
	bad := strings.IndexFunc(letters, func(c rune) bool { return !isLetter(c) })
	if bad < 0 || a == index.Bytes {
		return nil
	}
	if a == index.DNA && strings.ContainsAny(letters, "-/[(*+") {
		want += "; take out any dyes and other modifications"
	}
	_, size := utf8.DecodeRuneInString(letters[bad:])
	return fmt.Errorf("letter %d is %q, which is not %s", bad+1, letters[bad:bad+size], want)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isInteger(cell string) bool { return cell != "" && strings.TrimLeft(cell, "0123456789") == "" }

// isBlank reports whether r is a space, or a character of no width.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}

func trim(text string) string { return strings.TrimFunc(text, isBlank) }

const prime, dash = "['′’‘ʹʼ´`]", `[\p{Pd}−]`

// endMarks matches 5'- and -3' with the primes and dashes of word processors.
var endMarks = lazy.Regexp("^5(" + prime + dash + "?|" + dash + ")|(" + dash + "?3" + prime + "|" + dash + "3)$")

// Clean returns a sequence without spaces, the marks 5'- and -3' of DNA, and the
// final * of a protein. It leaves bytes as they are.
func Clean(text string, a index.Alphabet) string {
	if a == index.Bytes || isPlain(text) {
		return text
	}
	if strings.ContainsFunc(text, isBlank) {
		text = strings.Join(strings.FieldsFunc(text, isBlank), "")
	}
	if a == index.Protein {
		return strings.TrimSuffix(text, "*")
	}
	if strings.ContainsAny(text, "53") {
		return endMarks().ReplaceAllString(text, "")
	}
	return text
}

// isPlain reports whether a text has nothing to clean. This spares most cells the slow way.
func isPlain(text string) bool {
	for _, c := range []byte(text) {
		if c < '.' || c == '`' || c > '~' {
			return false
		}
	}
	return true
}
