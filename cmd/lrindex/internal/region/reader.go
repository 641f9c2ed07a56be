package region

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/lrindex/lrindex/builder/input"
)

// A Format says how the columns of a table count.
type Format uint8

// The formats.
const (
	Auto      Format = iota // as the header shows, or else as BED
	BED                     // name, start and end: 0-based and half-open
	OneBased                // name, start and end: 1-based and inclusive
	Positions               // name and one 1-based position
)

// String returns the format's name in lower case.
func (f Format) String() string { return [...]string{"auto", "bed", "one-based", "positions"}[f] }

// Options adjust a Reader.
type Options struct {
	Format     Format
	SkipLabels bool                 // Labels are not needed, and may be left empty.
	Warn       func(message string) // It may be nil.
}

// A Reader streams the regions of a file, in order and in constant memory. It
// finds the compression, encoding and format from the content.
type Reader struct {
	Options
	name    string
	content *input.Reader
	lines   lineReader
	names   *resolver

	// row reads one line of the file's format. It is nil until that is known.
	row    func(line []byte) (Region, error)
	isBED  bool
	header *table // from a header line, until the first row settles the format
	remark *table // from a comment that may be a header, likewise

	fields  [][]byte
	decoded []byte // text of this batch that is not in the file as it stands
	warned  map[string]bool
	pending error // It follows the rows last returned.
}

// errSkip is a row function's result for a line that holds no region.
var errSkip = errors.New("not a row")

// NewReader returns a Reader of r, which messages call name. It waits for the
// first bytes, to refuse files that cannot hold regions.
func NewReader(r io.Reader, name string, c Catalog, o Options) (*Reader, error) {
	rd := &Reader{Options: o, name: name, content: input.NewReader(r, 1), names: newResolver(c), warned: map[string]bool{}}
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.IsDir() {
			return nil, fmt.Errorf("%s: this is a folder, not a file of regions", name)
		}
	}
	src := bufio.NewReader(rd.content)
	if _, err := src.Peek(1); err != nil && err != io.EOF {
		return nil, rd.inFile(err)
	}
	head, _ := src.Peek(src.Buffered())
	if what := input.Identify(head); what != "" {
		return nil, fmt.Errorf("%s: regions must be BED, VCF, GFF3, GTF or region strings, and this is %s", name, what)
	}
	// The store has a spare byte for the line end that the last line may lack.
	rd.lines = lineReader{r: input.Text(src), store: make([]byte, bufferSize, bufferSize+1)}
	return rd, nil
}

// Read fills dst with the next regions, and returns either some or an error. It
// waits for input only while it has none to return. Labels are valid until the
// next Read. After an *Error, reading can go on; any other error, io.EOF among
// them, is final.
func (r *Reader) Read(dst []Region) (n int, err error) {
	r.decoded = r.decoded[:0]
	for n < len(dst) && r.pending == nil {
		line, ok := r.lines.buffered()
		if ok && r.isBED && r.plainBEDRow(line, &dst[n]) {
			n++
			continue
		}
		if !ok && n > 0 {
			break
		}
		if !ok {
			if line, err = r.lines.wait(); err != nil {
				r.pending = r.finish(err)
				break
			}
		}
		if dst[n], err = r.parseLine(line); err == nil {
			n++
		} else if err != errSkip {
			r.pending = r.locate(err)
		}
	}
	if n > 0 {
		return n, nil
	}
	err = r.pending
	if _, ok := errors.AsType[*Error](err); ok {
		r.pending = nil
	}
	return 0, err
}

func (r *Reader) parseLine(line []byte) (Region, error) {
	if r.row == nil {
		if err := r.detect(line); err != nil {
			return Region{}, err
		}
	}
	region, err := r.row(line)
	if r.lines.long.active && !r.SkipLabels && len(region.Label) > keptItem/4 {
		return Region{}, faultf("the label %s is longer than %d bytes, on a very long line", quote(region.Label), keptItem/4)
	}
	return region, err
}

// locate gives a row's fault its place.
func (r *Reader) locate(err error) error {
	if e, ok := errors.AsType[*Error](err); ok {
		e.File, e.Line = r.name, r.lines.number
	}
	return err
}

// fatalf returns an error that is about the whole file, found at this line.
func (r *Reader) fatalf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", r.name, r.lines.number, fmt.Sprintf(format, args...))
}

// finish returns the error with which the file ends.
func (r *Reader) finish(err error) error {
	if err != io.EOF {
		return r.inFile(err)
	}
	warnings := r.content.Warnings()
	if r.lines.number == 0 {
		warnings = append(warnings, "the file is empty")
	}
	for _, w := range warnings {
		if r.Warn != nil {
			r.Warn(r.name + ": " + w)
		}
	}
	return err
}

func (r *Reader) inFile(err error) error {
	if _, named := errors.AsType[*fs.PathError](err); named {
		return err
	}
	return fmt.Errorf("%s: %w", r.name, err)
}

// warnOnce gives a warning at the first line that earns it.
func (r *Reader) warnOnce(message string) {
	if r.Warn != nil && !r.warned[message] {
		r.warned[message] = true
		r.Warn(fmt.Sprintf("%s: line %d: %s", r.name, r.lines.number, message))
	}
}

// isNote reports whether the line is blank or a comment. A spreadsheet saves an
// empty row as separators alone, and may put a comment in quotes.
func isNote(line []byte) bool {
	for _, c := range line {
		switch c {
		case ' ', '\t', ',', ';', '"', '\f', '\v':
		default:
			return c == '#'
		}
	}
	return true
}

// isBrowserLine reports whether the line is a setting for a genome browser.
func isBrowserLine(line []byte) bool {
	word, rest := cutWord(bytes.TrimLeft(line, `" `))
	next, _ := cutWord(rest)
	return (string(word) == "track" || string(word) == "browser") && !isNumeric(next)
}
