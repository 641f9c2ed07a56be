package region

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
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

// Options adjust a Reader. Columns are given by heading, or by number from 1.
type Options struct {
	Format      Format               // of a table; VCF, GFF and region strings count in their own way
	Columns     []string             // of a table: the record's name, the start and perhaps the end
	Label       string               // the column of a table's labels
	SkipLabels  bool                 // Labels are not needed, and may be left empty.
	SkipUnknown bool                 // Regions of unknown records are passed over: see Reader.Unknown.
	Warn        func(message string) // It may be nil.
}

const expected = "regions must be BED, VCF, GFF3, GTF, a table or region strings"

// A Reader streams the regions of a file, in order and in constant memory. It
// finds the compression, encoding and format from the content.
type Reader struct {
	source
	detector detector
	plan     *plan // nil above the first row

	evidence evidence
	assembly assemblyCheck
	circular map[int]bool // the records that GFF3 has called so

	// A line may give two regions, or bring out the faults of those above it, so
	// results wait in a queue. It is empty before the next line is read.
	queue   []result
	pending error // It follows the rows last returned.

	unknown      int64
	firstUnknown error
}

type result struct {
	region Region
	err    error
}

// errSkip is the result for a line that holds no region.
var errSkip = errors.New("not a row")

// NewReader returns a Reader of r, which messages call name. It waits for the
// first bytes, to refuse files that cannot hold regions.
func NewReader(r io.Reader, name string, c Catalog, o Options) (_ *Reader, err error) {
	rd := &Reader{source: source{Options: o, names: newResolver(c)}, circular: map[int]bool{}}
	rd.detector.source = &rd.source
	rd.file, err = table.Open(r, name, table.Options{Expected: expected, Admit: isDictionaryLine, Warn: o.Warn, Long: rd.long.abridge})
	if err != nil {
		return nil, err
	}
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
			if dst[n], r.pending = r.queue[0].region, r.queue[0].err; r.pending == nil {
				n++
			}
			r.queue = append(r.queue[:0], r.queue[1:]...)
			continue
		}
		line, ok := r.file.Buffered()
		quick := r.plan != nil && r.plan.isBED && r.plan.label == bedLabel && len(r.evidence.rows) == evidenceRows
		for ok && quick && r.plainBEDRow(line, &dst[n]) {
			if n++; n == len(dst) {
				break rows
			}
			line, ok = r.file.Buffered()
		}
		if !ok && n > 0 {
			break
		}
		if !ok {
			if line, err = r.file.Next(); err != nil {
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
	if r.pending != nil || r.file.Line > doubtsWait {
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

// enqueue takes the result for the line that was last read.
func (r *Reader) enqueue(region Region, err error) {
	if err == errSkip {
		return
	}
	if e, ok := errors.AsType[*Error](err); ok {
		e.File, e.Line = r.file.Name, r.file.Line
	}
	if r.SkipUnknown && IsUnknown(err) {
		if r.unknown++; r.unknown == 1 {
			r.firstUnknown, r.names.terse = err, true
		}
		return
	}
	r.checkLabel(region.Label)
	r.queue = append(r.queue, result{region, err})
}

func (r *Reader) parseLine(line []byte) (Region, error) {
	if r.plan == nil {
		r.checkDeclaredLength(line)
		if err := r.detector.take(line); err != nil {
			return Region{}, err
		}
		r.parseHeld(r.detector.release(line))
	}
	return r.parseRow(line)
}

// parseHeld reads lines that turned out to be no titles, so that their faults are told.
func (r *Reader) parseHeld(lines []heldLine) {
	now := r.file.Line
	for _, line := range lines {
		r.file.Line = line.number
		r.enqueue(r.parseRow(line.text))
	}
	r.file.Line = now
}

func (r *Reader) parseRow(line []byte) (region Region, err error) {
	if r.plan == nil {
		if r.plan, err = r.detector.detect(line); err != nil {
			return Region{}, err
		}
		r.evidence = evidence{plan: r.plan, rows: make([]sighting, 0, evidenceRows)}
	}
	switch r.plan.syntax {
	case tableSyntax:
		region, err = r.tableRow(line)
	case vcfSyntax:
		region, err = r.vcfRow(line)
	case gffSyntax:
		region, err = r.gffRow(line)
	case stringSyntax:
		region, err = r.stringRow(line)
	}
	if r.file.Long && !r.SkipLabels && len(region.Label) > keptItem/4 {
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

// finish queues the error with which the file ends.
func (r *Reader) finish(err error) {
	if err == io.EOF {
		if r.file.Line == 0 {
			r.file.Warnf("the file is empty")
		}
		if fault := r.detector.refuseHeld(); fault != nil {
			err = fault
		} else {
			r.parseHeld(r.detector.release(nil))
		}
	}
	r.enqueue(Region{}, err)
}
