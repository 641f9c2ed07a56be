package pattern

import (
	"encoding/csv"
	"errors"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/index"
)

// A row is the trimmed cells of a line of a table.
type row struct {
	cells []string
	line  int64
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// bySpaces is the separator of a table that has no other.
const bySpaces = ' '

// separator returns the one that most lines have. Titles and notes have commas
// too, so if some lines seem to hold a sequence, only those count.
func (f *file) separator(sample []line) rune {
	const separators = "\t;,"
	var inAll, inData [len(separators)]int
	hasData := false
	for _, l := range sample {
		text := trim(l.text)
		if isNote(text) {
			continue
		}
		isData := slices.ContainsFunc(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) }), f.isSequence)
		hasData = hasData || isData
		for i, separator := range separators {
			if strings.ContainsRune(text, separator) {
				inAll[i]++
				if isData {
					inData[i]++
				}
			}
		}
	}
	if !hasData {
		inData = inAll
	}
	if most := slices.Max(inData[:]); most > 0 {
		return rune(separators[slices.Index(inData[:], most)])
	}
	return bySpaces
}

// nextRow returns the next row that is not empty, or one with no cells at the end.
func (f *file) nextRow(separator rune) (row, error) {
	for l, ok := f.next(); ok; l, ok = f.next() {
		text := trim(l.text)
		if isNote(text) || len(text) == len("sep=;") && strings.HasPrefix(text, "sep=") {
			continue
		}
		cells, err := f.split(l, separator)
		for i := range cells {
			cells[i] = trim(cells[i])
		}
		if err != nil || slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			return row{cells, l.number}, err
		}
	}
	return row{}, nil
}

// split cuts a line into cells. It takes further lines while a quote is open.
func (f *file) split(l line, separator rune) ([]string, error) {
	const mostLines = 20 // of a cell
	if !strings.Contains(l.text, `"`) {
		if separator == bySpaces {
			return f.splitWords(l), nil
		}
		return strings.Split(l.text, string(separator)), nil
	}
	parse := func(lazy bool) ([]string, error) {
		r := csv.NewReader(strings.NewReader(strings.TrimRight(l.text, " ")))
		r.Comma, r.TrimLeadingSpace, r.LazyQuotes = separator, separator != '\t', lazy
		return r.Read()
	}
	for range mostLines {
		if cells, err := parse(false); err == nil {
			return cells, nil
		} else if !errors.Is(err, csv.ErrQuote) || strings.Count(l.text, `"`)%2 == 0 {
			return parse(true) // a quote inside a cell, or a space after one
		}
		more, ok := f.next()
		if !ok {
			break
		}
		l.text += " " + more.text
	}
	return nil, f.errorf(l.number, "a quote is not closed")
}

// splitWords makes cells of a line in which spaces may part a name from its
// sequence, the words of a name, or the sequence's own groups. The cells are
// the name, the sequence and, after a sequence in one word, any figures or the
// other primer of a pair.
func (f *file) splitWords(l line) []string {
	words := strings.FieldsFunc(l.text, isBlank)
	if len(words) < 2 {
		return words
	}
	first := 0
	if f.named && !f.isLongSequence(words[0]) && Clean(words[0], f.Alphabet) == words[0] {
		first = 1
	}
	for first < len(words)-1 && !f.startsSequence(words[first:]) {
		first++
	}
	if first == 0 && len(words) == 2 && len(words[0]) < 6 && f.isSequence(words[0]) && f.isLongSequence(words[1]) {
		f.warnOnce(l.number, "%q was read as the start of the sequence; if it is a name, put a tab or comma after it", words[0])
	}
	end := len(words)
	if first+1 < end {
		word, next := words[first], words[first+1]
		isFigure := isDigit(next[0]) && Clean(next, f.Alphabet) != ""
		if f.isLongSequence(word) && isFigure || f.isWholeOligo(word) && f.isWholeOligo(next) {
			end = first + 1
		}
	}
	cells := append([]string{strings.Join(words[:first], " "), strings.Join(words[first:end], " ")}, words[end:]...)
	if first == 0 {
		return cells[1:]
	}
	return cells
}

// mostlyNamed reports whether half or more of some lines plainly start with a
// name. The others then do too, even if it is CAT.
func (f *file) mostlyNamed(sample []line) bool {
	var named, bare int
	for _, l := range sample {
		switch words := strings.FieldsFunc(l.text, isBlank); {
		case len(words) < 2 || isNote(trim(l.text)) || !slices.ContainsFunc(words[1:], f.isSequence):
		case f.startsSequence(words):
			bare++
		default:
			named++
		}
	}
	return named > 0 && named >= bare
}

// startsSequence reports whether the first of two or more words is a part of the
// sequence, and not of a name. A group with one wrong letter is still a group, so
// that the letter is refused and the group not dropped.
func (f *file) startsSequence(words []string) bool {
	word, next := Clean(words[0], f.Alphabet), Clean(words[1], f.Alphabet)
	isGroup := len(word) == len(next) && len(word) >= 3
	if f.Alphabet == index.Protein {
		return isGroup && len(words) > 2 && f.isSequence(words[0]+words[1])
	}
	c := countLetters(word)
	switch {
	case word != words[0]: // It has the mark 5'.
		return true
	case isGroup:
		return c.codes == c.all || c.bases >= c.all-1
	case c.all < 3: // "primer A", or the odd bases before triplets
		return c.bases == c.all && len(next) == 3
	}
	return c.bases == c.all || c.all >= 8 && (c.codes == c.all || c.bases >= c.all-1) || f.isLongSequence(word)
}

// A census counts the characters of a text: all of them, the IUPAC codes, and
// the codes that are common in DNA and RNA, N among them.
type census struct{ all, codes, bases int }

func countLetters(text string) (c census) {
	for _, r := range text {
		c.all++
		switch r &^ ('a' - 'A') {
		case 'A', 'C', 'G', 'T', 'U', 'N':
			c.bases++
			c.codes++
		case 'R', 'Y', 'S', 'W', 'K', 'M', 'B', 'D', 'H', 'V', 'I':
			c.codes++
		}
	}
	return c
}

// isLongSequence reports whether a cell can hardly be anything but a sequence,
// though perhaps a faulty one. Only DNA can be told from words so surely.
func (f *file) isLongSequence(cell string) bool {
	c := countLetters(Clean(cell, f.Alphabet))
	return f.Alphabet == index.DNA && (c.bases >= 10 && 10*c.bases >= 7*c.all || c.all >= 12 && c.codes == c.all || f.isLabelledOligo(cell))
}

// isWholeOligo reports whether a word is long enough to be a primer by itself,
// and so is not one of the groups that a sequence is written in.
func (f *file) isWholeOligo(word string) bool {
	const shortestPrimer = 15
	c := countLetters(Clean(word, f.Alphabet))
	return f.Alphabet == index.DNA && c.bases >= shortestPrimer && c.codes >= c.all-1
}

// isLabelledOligo reports whether a cell is an oligo with its dyes or other
// modifications, as in FAM-...-BHQ1 and /56-FAM/.../3BHQ_1/. The search will
// refuse it, which is better than to pass it over as a title or a name.
func (f *file) isLabelledOligo(cell string) bool {
	pieces := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune("-/[]()", r) })
	return len(pieces) > 1 && slices.ContainsFunc(pieces, f.isWholeOligo)
}

// isSequence is like isLongSequence, but takes short sequences and peptides too,
// and so some names.
func (f *file) isSequence(cell string) bool {
	letters := Clean(cell, f.Alphabet)
	if f.Alphabet == index.Protein {
		return len(letters) >= 4 && strings.TrimFunc(letters, func(r rune) bool { return 'A' <= r && r <= 'Z' }) == "" && headingOf(cell) == noHeading
	}
	c := countLetters(letters)
	return c.all >= 3 && c.codes == c.all && 10*c.bases >= 7*c.all || f.isLongSequence(cell)
}

// resembles reports whether a cell may be meant as a sequence, and so must not be
// passed over as a title.
func (f *file) resembles(cell string) bool {
	c := countLetters(Clean(cell, f.Alphabet))
	if f.Alphabet == index.Protein {
		return cell != "" && !strings.ContainsFunc(cell, isBlank)
	}
	return c.all > 0 && (c.codes == c.all || 10*c.bases >= 6*c.all)
}
