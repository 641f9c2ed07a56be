package region

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"unicode/utf8"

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
	Format      Format               // of a table; VCF, GFF and region strings count in their own way
	SkipLabels  bool                 // Labels are not needed, and may be left empty.
	SkipUnknown bool                 // Regions of unknown records are passed over: see Reader.Unknown.
	Warn        func(message string) // It may be nil.
}

// formats is what a file may hold, for messages.
const formats = "BED, VCF, GFF3, GTF, a table or region strings"

// A Reader streams the regions of a file, in order and in constant memory. It
// finds the compression, encoding and format from the content.
type Reader struct {
	Options
	name    string
	content *input.Reader
	lines   lineReader
	names   *resolver

	// row reads one line of the file's format. It is nil until that is known.
	row   func(line []byte) (Region, error)
	isBED bool   // whether plainBEDRow may be tried first
	table *table // for tableRow

	preamble
	doubts
	depth    depthWatch
	sizes    sizesWatch
	assembly assemblyCheck
	circular map[int]bool // the records that GFF3 has called so

	fields  [][]byte
	decoded []byte // text of this batch that is not in the file as it stands
	warned  map[string]bool

	// A line may give two regions, or bring out the faults of those above it, so
	// results wait in a queue. It is empty before the next line is read.
	queue   []result
	next    int   // in queue
	pending error // It follows the rows last returned.

	unknown      int64
	firstUnknown error
}

type result struct {
	region Region
	err    error
}

// errSkip is a row function's result for a line that holds no region.
var errSkip = errors.New("not a row")

// NewReader returns a Reader of r, which messages call name. It waits for the
// first bytes, to refuse files that cannot hold regions.
func NewReader(r io.Reader, name string, c Catalog, o Options) (*Reader, error) {
	rd := &Reader{Options: o, name: name, content: input.NewReader(r, 1), names: newResolver(c)}
	rd.warned, rd.circular = map[string]bool{}, map[int]bool{}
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
	if what := input.Identify(head); what != "" && !isDictionaryLine(head) {
		return nil, fmt.Errorf("%s: regions must be %s, and this is %s", name, formats, what)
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
	if len(r.queue) == 0 {
		r.decoded = r.decoded[:0]
	}
rows:
	for n < len(dst) && r.pending == nil {
		if len(r.queue) > 0 {
			if dst[n], r.pending = r.dequeue(); r.pending == nil {
				n++
			}
			continue
		}
		line, ok := r.lines.buffered()
		for ok && r.isBED && r.plainBEDRow(line, &dst[n]) {
			if n++; n == len(dst) {
				break rows
			}
			line, ok = r.lines.buffered()
		}
		if !ok && n > 0 {
			break
		}
		if !ok {
			if line, err = r.lines.wait(); err != nil {
				r.finish(err)
				continue
			}
		}
		if dst[n], err = r.parseLine(line); err == nil && len(r.queue) == 0 {
			r.checkLabel(dst[n].Label)
			n++
		} else {
			r.enqueue(dst[n], err)
		}
	}
	if r.pending != nil || r.lines.number > doubtsWait {
		r.tellDoubts(r.pending == io.EOF)
	}
	if r.pending != nil {
		r.judgeREFs()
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

// Unknown returns how many regions SkipUnknown has passed over, and the fault of
// the first.
func (r *Reader) Unknown() (count int64, first error) { return r.unknown, r.firstUnknown }

// enqueue takes what a row function returns for the line that was last read.
func (r *Reader) enqueue(region Region, err error) {
	switch {
	case err == errSkip:
		return
	case err == nil:
		r.checkLabel(region.Label)
	case r.SkipUnknown && IsUnknown(err):
		if r.unknown++; r.unknown == 1 {
			r.firstUnknown, r.names.terse = r.locate(err), true
		}
		return
	default:
		err = r.locate(err)
	}
	r.queue = append(r.queue, result{region, err})
}

func (r *Reader) dequeue() (Region, error) {
	first := r.queue[r.next]
	if r.next++; r.next == len(r.queue) {
		r.queue, r.next = r.queue[:0], 0
	}
	return first.region, first.err
}

func (r *Reader) parseLine(line []byte) (Region, error) {
	if r.row == nil {
		if err := r.readPreamble(line); err != nil {
			return Region{}, err
		}
		r.release(line)
	}
	return r.parseRow(line)
}

func (r *Reader) parseRow(line []byte) (Region, error) {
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

// checkLabel warns of a label in a legacy code page. None is guessed at.
func (r *Reader) checkLabel(label []byte) {
	var all byte // Labels are short and ASCII, which this shows sooner than utf8.Valid.
	for _, c := range label {
		all |= c
	}
	if all >= utf8.RuneSelf && !r.SkipLabels && !utf8.Valid(label) {
		r.warnOnce(`a label is not UTF-8, so its odd bytes are written as \xNN (U+FFFD in JSON); save the file as UTF-8`)
	}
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

// finish queues the error with which the file ends.
func (r *Reader) finish(err error) {
	if err != io.EOF {
		r.enqueue(Region{}, r.inFile(err))
		return
	}
	for _, w := range r.content.Warnings() {
		r.warn(w)
	}
	if r.lines.number == 0 {
		r.warn("the file is empty")
	}
	if fault := r.releaseLast(); fault != nil {
		err = fault
	}
	r.enqueue(Region{}, err)
}

func (r *Reader) inFile(err error) error {
	if _, named := errors.AsType[*fs.PathError](err); named {
		return err
	}
	return fmt.Errorf("%s: %w", r.name, err)
}

func (r *Reader) warn(message string) {
	if r.Warn != nil {
		r.Warn(r.name + ": " + message)
	}
}

func (r *Reader) warnAt(line int64, message string) {
	r.warn(fmt.Sprintf("line %d: %s", line, message))
}

// warnOnce gives a warning at the first line that earns it.
func (r *Reader) warnOnce(message string) {
	if !r.warned[message] {
		r.warned[message] = true
		r.warnAt(r.lines.number, message)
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
