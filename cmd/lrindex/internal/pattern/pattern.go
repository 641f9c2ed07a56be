// Package pattern reads the sequences that users want to locate, in the forms
// they have them: FASTA, FASTQ, one a line, or a table such as an order sheet.
//
// It takes away spaces and the marks of the two ends. It leaves every other
// character, for the search to refuse if it is no letter of the alphabet.
package pattern

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/lrindex/lrindex/builder/input"
	"github.com/lrindex/lrindex/index"
)

// A Pattern is a sequence from a file.
type Pattern struct {
	Name    string // or empty
	Letters string
	Line    int64
}

// Options say how to read a file.
type Options struct {
	Alphabet index.Alphabet
	Longest  int // a line or pattern far longer than this is not read to its end
	Warn     func(message string)
}

// Read passes each pattern of a file to use, and stops at the first error of
// either. Its own errors and warnings begin with name.
func Read(r io.Reader, name string, o Options, use func(Pattern) error) error {
	content := input.NewReader(r, 1)
	defer content.Close()
	src := bufio.NewReader(content)
	head, err := src.Peek(512)
	if err != nil && err != io.EOF {
		return fmt.Errorf("%s: %w", name, err)
	}
	if what := input.Identify(head); what != "" {
		return fmt.Errorf("%s: patterns must be FASTA, FASTQ or a table in plain text, and this is %s", name, what)
	}
	f := &file{Options: o, name: name, scanner: bufio.NewScanner(input.Text(src)), use: use, warned: map[string]bool{}}
	f.scanner.Buffer(nil, 2*o.Longest+bufio.MaxScanTokenSize)
	err = f.read()
	switch {
	case errors.Is(f.scanner.Err(), bufio.ErrTooLong):
		return f.tooLong(f.lines + 1)
	case f.scanner.Err() != nil: // It explains any other error.
		return fmt.Errorf("%s: %w", name, f.scanner.Err())
	case err == nil && f.patterns == 0:
		return fmt.Errorf("%s holds no patterns", name)
	}
	for _, warning := range content.Warnings() {
		f.warnf("%s", warning)
	}
	return err
}

// A file is one that is being read.
type file struct {
	Options
	name     string
	scanner  *bufio.Scanner
	lines    int64  // scanned so far
	ahead    []line // scanned, but not yet taken
	use      func(Pattern) error
	patterns int64
	warned   map[string]bool // by the format of the warning
	named    bool            // the file is parted by spaces, and most lines start with a name
}

type line struct {
	text   string
	number int64
}

// peek returns up to n of the next lines, without taking them.
func (f *file) peek(n int) []line {
	const mostBytes = 1 << 20
	for size := 0; len(f.ahead) < n && size < mostBytes && f.scanner.Scan(); size += len(f.scanner.Bytes()) {
		f.lines++
		if len(f.scanner.Bytes()) > 0 {
			f.ahead = append(f.ahead, line{f.scanner.Text(), f.lines})
		}
	}
	return f.ahead[:min(n, len(f.ahead))]
}

// next takes the next line that is not empty.
func (f *file) next() (l line, ok bool) {
	if len(f.peek(1)) == 0 {
		return line{}, false
	}
	l, f.ahead = f.ahead[0], f.ahead[1:]
	return l, true
}

// sampleLines is how many lines decide a file's form.
const sampleLines = 200

// read finds the file's form from its first line that is no comment.
func (f *file) read() error {
	for len(f.peek(1)) > 0 {
		sample := f.peek(sampleLines)
		switch text := trim(sample[0].text); {
		case strings.HasPrefix(text, ">"):
			return f.readFASTA()
		case strings.HasPrefix(text, "@") && isFASTQ(sample):
			return f.readFASTQ()
		case f.Alphabet == index.Bytes:
			return f.readLiteral(sample)
		case strings.ContainsRune(text, 0):
			return f.errorf(sample[0].number, "there is a zero byte, so the file is damaged or is not text")
		case isNote(text):
		case len(sample) > 1 && strings.HasPrefix(sample[1].text, ">") && !f.resembles(text):
			f.warnf("line %d was skipped as a title", sample[0].number)
		default:
			return f.readTable()
		}
		f.next()
	}
	return nil
}

// readLiteral reads patterns of bytes, in which every character counts. A tab
// parts a name from its pattern, if every line of the sample has one.
func (f *file) readLiteral(sample []line) error {
	named := true
	for _, l := range sample {
		named = named && strings.Index(l.text, "\t") > 0
	}
	for l, ok := f.next(); ok; l, ok = f.next() {
		p := Pattern{Letters: l.text, Line: l.number}
		if named {
			p.Name, p.Letters, _ = strings.Cut(l.text, "\t")
		}
		if err := f.emit(p); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) emit(p Pattern) error {
	if p.Letters = Clean(p.Letters, f.Alphabet); p.Letters == "" {
		return f.errorf(p.Line, "%.80q has no sequence", cmp.Or(p.Name, "the pattern"))
	}
	if !utf8.ValidString(p.Name) {
		f.warnOnce(p.Line, `a name is not UTF-8, so some of its bytes are written as \xNN; save the file as UTF-8`)
	}
	f.patterns++
	return f.use(p)
}

func (f *file) errorf(line int64, format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", f.name, line, fmt.Sprintf(format, args...))
}

func (f *file) warnf(format string, args ...any) {
	f.Warn(f.name + ": " + fmt.Sprintf(format, args...))
}

// warnOnce warns of the first line that has some fault.
func (f *file) warnOnce(line int64, format string, args ...any) {
	if !f.warned[format] {
		f.warned[format] = true
		f.warnf("line %d: %s", line, fmt.Sprintf(format, args...))
	}
}

func (f *file) tooLong(line int64) error {
	return f.errorf(line, "a pattern may have %d letters, and this is longer; is it a genome?", f.Longest)
}

// isNote reports whether a trimmed line is blank, a comment, or the fence of
// a block of Markdown. "#1" is a name.
func isNote(text string) bool {
	return text == "" || strings.HasPrefix(text, "```") || text[0] == '#' && (len(text) == 1 || !isDigit(text[1]))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// isBlank reports whether r is a space, or a character of no width.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}

func trim(text string) string { return strings.TrimFunc(text, isBlank) }

// endMarks matches 5'- and -3' with the primes and dashes of word processors.
var endMarks = sync.OnceValue(func() *regexp.Regexp {
	const prime, dash = "['′’‘ʹʼ´`]", `[\p{Pd}−]`
	return regexp.MustCompile("^5(" + prime + dash + "?|" + dash + ")|(" + dash + "?3" + prime + "|" + dash + "3)$")
})

// Clean returns a sequence without spaces, the marks 5'- and -3' of DNA, and the
// final * of a protein. It leaves bytes as they are.
func Clean(text string, a index.Alphabet) string {
	if a == index.Bytes {
		return text
	}
	text = strings.Join(strings.FieldsFunc(text, isBlank), "")
	if a == index.Protein {
		return strings.TrimSuffix(text, "*")
	}
	if strings.ContainsAny(text, "53") {
		return endMarks().ReplaceAllString(text, "")
	}
	return text
}
