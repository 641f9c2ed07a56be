// Package pattern reads the sequences that users want to locate, in the forms
// they have them: FASTA, FASTQ, one a line, or a table such as an order sheet.
//
// A table is read by its cells. Each cell has a kind (kind.go), such as oligo or
// missing. From the first rows (rows.go), decide makes a plan (plan.go): which
// columns hold sequences, and which names them (names.go). Every row is then read
// by that plan (sheet.go), and an oligo that it leaves out is named in a warning.
package pattern

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/lazy"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
)

// A Pattern is a sequence from a file. Those of one row come from left to right.
type Pattern struct {
	Name    string // RowName, and the column too if several hold sequences; may be empty
	Letters string

	Line    int64  // where its row or record starts
	RowName string // of its row or record; may be empty
	Column  int    // from 1, or 0 if the file is no table
	Heading string // of its column; may be empty

	// Cells are those of its row, or the name and the description of its FASTA record.
	Cells []string
}

// Options say how to read a file. Any of the functions may be nil.
type Options struct {
	Alphabet index.Alphabet
	Longest  int // letters in a pattern; a line far longer is not read to its end

	// A table's columns, by heading or by number from 1, in place of any guess.
	Columns []string // of sequences
	Label   string   // of names

	NamesMayRepeat bool // with no warning

	Warn func(message string)
	Tell func(message string) // gets one line at the end, on what was read
	Skip func(error) bool     // gets the fault of one pattern, and says whether to go on
}

const expected = "patterns must be FASTA, FASTQ or a table in plain text"

// Read passes each pattern of a file to use, and stops at the first error of
// either. Its own errors and messages begin with name.
func Read(src io.Reader, name string, o Options, use func(Pattern) error) (err error) {
	r := &reader{Options: o, use: use, seed: maphash.MakeSeed(), named: map[uint64]uint64{}}
	if r.file, err = table.Open(src, name, table.Options{Expected: expected, Warn: o.Warn, Long: r.join}); err != nil {
		return err
	}
	defer r.file.Close()
	from, err := r.read()
	switch {
	case r.end != nil && r.end != io.EOF: // It explains any other error.
		return r.end
	case err != nil:
		return err
	case r.patterns == 0 && !r.skipped:
		return fmt.Errorf("%s holds no patterns", name)
	case o.Tell != nil:
		o.Tell(fmt.Sprintf("%s: read %s from %s", name, units.Plural(r.patterns, "pattern"), from))
	}
	return nil
}

// A reader is the state of one call of Read.
type reader struct {
	Options
	file  *table.File
	ahead []line // read, but not yet taken
	end   error  // of the file, once it has been met

	use      func(Pattern) error
	patterns int64
	skipped  bool // whether any was faulty
	seed     maphash.Seed
	named    map[uint64]uint64 // the hash of the letters, by that of their name
}

type line struct {
	text   string
	number int64
}

// The first lines of a file, up to either limit, are the sample that decides its
// form. It is large enough for names that repeat to do so in it.
const (
	sampleLines = 10_000
	sampleBytes = 4 << 20
)

// mostTitles is how many lines above the first sequence may be the header.
const mostTitles = 30

// peek returns up to n of the next lines that are not empty, without taking them.
func (r *reader) peek(n int) []line {
	for size := 0; len(r.ahead) < n && size < sampleBytes && r.end == nil; {
		var text []byte
		if text, r.end = r.file.Next(); len(text) > 0 {
			r.ahead, size = append(r.ahead, line{string(text), r.file.Line}), size+len(text)
		}
	}
	return r.ahead[:min(n, len(r.ahead))]
}

// next takes the next line that is not empty.
func (r *reader) next() (l line, ok bool) {
	if len(r.peek(1)) == 0 {
		return line{}, false
	}
	l, r.ahead = r.ahead[0], r.ahead[1:]
	return l, true
}

// join puts a very long line together, if it could be a pattern with spaces.
func (r *reader) join(parts iter.Seq[[]byte]) (text []byte, err error) {
	for part := range parts {
		if text = append(text, part...); len(text) > 2*r.Longest {
			return nil, r.tooLong(r.file.Line)
		}
	}
	return text, nil
}

func (r *reader) tooLong(line int64) error {
	return r.file.Errorf(line, "a pattern may have %d letters, and this is longer; is it a genome?", r.Longest)
}

// The first lines of formats that have letters in them, but are no tables of patterns.
var (
	regionsFormat = lazy.Regexp(`^##(fileformat=VCF|gff-version)`)
	otherFormat   = lazy.Regexp(`^(LOCUS {3}|ID {3}.*;|[\[{]\s*($|["{]))`)
)

// read finds the file's form from its first line that is no comment, reads it,
// and says where the patterns came from.
func (r *reader) read() (from string, err error) {
	var comments []line // the last few, of which one may be a table's header
	for len(r.peek(1)) > 0 {
		first := r.peek(3)
		text := trim(first[0].text)
		switch {
		case strings.HasPrefix(text, ">"):
			return "FASTA", r.readFASTA()
		case strings.HasPrefix(text, "@") && isFASTQ(r.peek(sampleLines)):
			return "FASTQ", r.readFASTQ()
		case r.Alphabet == index.Bytes && r.Columns == nil:
			return "its lines", r.readLiteral()
		case regionsFormat().MatchString(text):
			return "", r.noSequences()
		case otherFormat().MatchString(text):
			return "", r.file.Errorf(first[0].number, "%s, and this looks like GenBank, EMBL or JSON", expected)
		case isNote(text):
			if !r.hasOligo(text) && strings.Count(text, `"`)%2 == 0 {
				comments = append(comments[max(len(comments)-mostTitles, 0):], line{strings.TrimLeft(text, "#"), first[0].number})
			}
		case len(first) > 1 && strings.HasPrefix(first[1].text, ">") && !r.accepts(text, r.kindOf(text), false):
			r.file.WarnOfTitle(first[0].number, text, 0)
		default:
			return r.readSheet(comments)
		}
		r.next()
	}
	return "", nil
}

func (r *reader) noSequences() error {
	return fmt.Errorf("%s has no sequences; for regions use -R, or else name their column with --pattern-columns", r.file.Name)
}

// readLiteral reads patterns of bytes, in which every character counts. A tab
// separates a name from its pattern, if each of the first lines has one.
func (r *reader) readLiteral() error {
	const firstLines = 200
	named := true
	for _, l := range r.peek(firstLines) {
		named = named && strings.Index(l.text, "\t") > 0
	}
	for l, ok := r.next(); ok; l, ok = r.next() {
		name, letters := "", l.text
		if named {
			name, letters, _ = strings.Cut(l.text, "\t")
		}
		if err := r.emitRecord(name, letters, l.number); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) emitRecord(name, letters string, line int64) error {
	return r.emit(Pattern{Name: name, Letters: letters, Line: line, RowName: name})
}

// emit cleans and checks a pattern, and hands it on.
func (r *reader) emit(p Pattern) error {
	p.Letters = Clean(p.Letters, r.Alphabet)
	if len(p.Letters) > r.Longest {
		return r.tooLong(p.Line)
	}
	if fault := Check(p.Letters, r.Alphabet); fault != nil {
		err := r.file.Errorf(p.Line, "pattern %s: %v", table.Quote(cmp.Or(p.Name, p.Letters)), fault)
		if r.Skip != nil && r.Skip(err) {
			r.skipped = true
			return nil
		}
		return fmt.Errorf("%w; --keep-going skips such patterns", err)
	}
	if r.Alphabet == index.DNA && isTemplate(p.Letters) {
		r.file.Warnf("line %d: %s is nearly all N, so it is no oligo and was skipped; -p would search for it", p.Line, table.Quote(p.Letters))
		return nil
	}
	r.checkName(p)
	r.patterns++
	return r.use(p)
}

func (r *reader) checkName(p Pattern) {
	if p.Name == "" {
		return
	}
	if !utf8.ValidString(p.Name) {
		r.file.WarnOnce(p.Line, `a name is not UTF-8, so some of its bytes are written as \xNN; save the file as UTF-8`)
	}
	name, letters := maphash.String(r.seed, p.Name), maphash.String(r.seed, p.Letters)
	if before, ok := r.named[name]; ok && before != letters && !r.NamesMayRepeat {
		r.file.WarnOnce(p.Line, "different patterns have the same name, such as %s; in a table, --label-column chooses the names", table.Quote(p.Name))
	}
	r.named[name] = letters
}
