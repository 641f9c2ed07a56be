package region

import (
	"bytes"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
)

const (
	maxColumns = 256 // how many of a table's columns are looked at
	none       = -1  // a column that a table lacks
)

// A convention is how a table counts positions.
type convention uint8

const (
	unknown         convention = iota
	zeroBased                  // and half-open, like BED
	oneBased                   // and inclusive
	zeroBasedClosed            // from 0, and inclusive
)

// A place is the columns of one region. A single position is its own end, and a
// region string has only a name.
type place struct{ name, start, end int }

var bedColumns = place{0, 1, 2}

// A table says where a file's rows have their regions, and how they count.
type table struct {
	separator  byte
	places     []place // two for a table of pairs
	convention convention
	label      int
	width      int // It must be right in every row.
	ref        int // an allele, which a position reaches to the end of
	columns    int // as many as the header has, or the first row

	// Of the header, if there is one.
	layout            *layout
	commented, quoted bool
	headedAsBED       bool // whether its first three headings are a spelling of BED's

	// Of a name and a number with no header, which are taken for positions.
	twoColumns   bool
	mayBeLengths bool // until the first row shows that the numbers are not the records' lengths
}

func newTable(c convention, places ...place) *table {
	return &table{convention: c, places: places, label: none, width: none, ref: none}
}

func (t *table) holdsStrings() bool  { return t.places[0].start == none }
func (t *table) hasBEDColumns() bool { return len(t.places) == 1 && t.places[0] == bedColumns }
func (t *table) hasEscapes() bool    { return t.layout != nil && t.layout.own }

// useTable settles the format as a table.
func (r *Reader) useTable(t *table) { r.row, r.table = r.tableRow, t }

// cell returns a column of the row, which is empty if the row lacks it.
func (r *Reader) cell(f [][]byte, column int) []byte {
	if column < 0 || column >= len(f) {
		return nil
	}
	return r.unquote(f[column])
}

// tableRow reads a row of any table but BED.
func (r *Reader) tableRow(line []byte) (Region, error) {
	t := r.table
	name, isRow := r.leadingRecord(line)
	if !isRow && (isNote(line) || isBrowserLine(line)) {
		return Region{}, r.passNote(line)
	}
	separator := t.separator
	if t.layout == nil && separator == '\t' && bytes.IndexByte(line, '\t') < 0 {
		separator = blanks // a row added by hand, as BED allows
	}
	f := r.split(line, separator, maxColumns)
	switch extra := len(r.cell(f, t.columns)) > 0; {
	case extra && t.separator == ',':
		return Region{}, faultf("the row has more columns than the first line; numbers with commas in them need quotes")
	case extra && t.twoColumns:
		return Region{}, faultf("the row has a third column, but the first row had only a name and a position")
	}
	p := t.places[0]
	if !isRow || p.name != 0 || t.separator != '\t' {
		name = r.cell(f, p.name)
	}
	region, err := r.regionAt(f, name, p)
	if len(t.places) == 2 {
		p = t.places[1]
		if name = r.cell(f, p.name); err == errSkip && isUnplaced(name, r.cell(f, p.start)) {
			return Region{}, faultf("neither end of the pair has a place")
		}
		r.enqueue(region, err)
		return r.regionAt(f, name, p)
	}
	return region, err
}

// isUnplaced reports whether a name and a start are BEDPE's for an unknown end.
func isUnplaced(name, start []byte) bool { return string(name) == "." || string(start) == "-1" }

// regionAt reads one region of a row.
func (r *Reader) regionAt(f [][]byte, name []byte, p place) (region Region, err error) {
	t := r.table
	switch {
	case t.holdsStrings():
		region, err = r.names.parse(name)
	case len(t.places) == 2 && isUnplaced(name, r.cell(f, p.start)):
		return Region{}, errSkip
	default:
		region, err = r.countedRegion(f, name, p)
	}
	if region.Label = r.cell(f, t.label); t.hasEscapes() && t.label != none && t.label < len(f) {
		region.Label = r.unescape(f[t.label])
	}
	return region, err
}

func (r *Reader) countedRegion(f [][]byte, name []byte, p place) (Region, error) {
	t := r.table
	from, to := r.cell(f, p.start), r.cell(f, p.end)
	if t.layout != nil && t.layout.start == anyPosition && (string(to) == "." || string(to) == "NA") {
		to = from // Most variants have no END.
	}
	rec, start, end, err := r.triple(name, from, to)
	switch {
	case err != nil:
		return Region{}, err
	case t.width != none && r.conventionByWidth(t, f) != t.convention:
		return Region{}, faultf("the width %s does not follow from the start and end as it does in the first row", quote(r.cell(f, t.width)))
	case t.mayBeLengths && start == rec.length:
		return Region{}, r.fatalf("%d is the length of %s, so this looks like a list of records and their lengths; "+
			"for whole records keep only the names, and for positions give --region-format positions", start, quote(rec.name))
	}
	t.mayBeLengths = false
	if r.sizes.watching {
		r.watchSizes(t, rec, start)
	}
	if ref := r.cell(f, t.ref); isNucleotides(ref) {
		end += int64(len(ref)) - 1
	}
	switch {
	case t.convention == zeroBased:
		return r.halfOpen(rec, start, end)
	case t.convention == zeroBasedClosed:
		return rec.oneBased(start+1, end+1)
	case end == start-1 && (rec.length == 0 || bytes.HasPrefix(r.cell(f, p.end+1), []byte("-/"))):
		return rec.zeroBased(end, end) // an empty record, or an insertion as VEP takes it
	}
	return rec.oneBased(start, end)
}

// conventionByWidth returns the convention under which the row's width is right.
func (r *Reader) conventionByWidth(t *table, f [][]byte) convention {
	start, v1 := number(r.cell(f, t.places[0].start), 0)
	end, v2 := number(r.cell(f, t.places[0].end), 0)
	width, v3 := number(r.cell(f, t.width), 0)
	switch {
	case v1 != "" || v2 != "" || v3 != "":
		return unknown
	case width == end-start:
		return zeroBased
	case width == end-start+1:
		return oneBased
	}
	return unknown
}

// passNote passes over a line between rows. A header that shows how it counts
// starts a new table, as when files are joined with cat.
func (r *Reader) passNote(line []byte) error {
	if bytes.IndexByte(line, '\t') < 0 || !isNote(line) {
		return errSkip
	}
	if t := r.parseHeader(line); t != nil && t.separator == '\t' && !t.holdsStrings() && (t.convention != unknown || t.layout.own) {
		r.row, r.table, r.isBED, r.preamble = nil, nil, false, preamble{header: t}
	}
	return errSkip
}

// leadingRecord returns the text before the line's first tab, if that is a
// record's name and a number follows. Such a line is a row, even if the name
// makes it look like a comment, a setting or text in quotes.
func (r *Reader) leadingRecord(line []byte) (name []byte, ok bool) {
	tab := bytes.IndexByte(line, '\t')
	if tab < 0 {
		return nil, false
	}
	rest := line[tab+1:]
	_, n := digits(rest)
	return line[:tab], n > 0 && (n == len(rest) || rest[n] == '\t') && r.isRecord(line[:tab])
}

// isRecord reports whether the name is known to be a record's. It drops the
// catalog's errors, which a row with that name meets again.
func (r *Reader) isRecord(name []byte) bool {
	if r.names.unindexed() {
		return false
	}
	rec, _ := r.names.find(name)
	if rec == nil && bytes.IndexByte(name, '\\') >= 0 {
		rec, _ = r.names.find(r.unescape(name))
	}
	return rec != nil
}

// resolve finds the record that a table names. Only lrindex writes names with
// escapes, and its BED has no header to say so.
func (r *Reader) resolve(name []byte) (*record, error) {
	if bytes.IndexByte(name, '\\') < 0 || r.names.unindexed() {
		return r.names.resolve(name)
	}
	decoded, err := r.names.find(r.unescape(name))
	if err != nil {
		return nil, err
	}
	if decoded == nil {
		return r.names.resolve(name)
	}
	literal, err := r.names.find(name)
	if literal != nil && literal.number != decoded.number && (r.table == nil || !r.table.hasEscapes()) {
		return nil, faultf("the name %s is ambiguous: it is one record's, and with its escapes undone another's", quote(name))
	}
	return decoded, err
}

func (r *Reader) unescape(text []byte) []byte {
	start := len(r.decoded)
	r.decoded = row.AppendUnescaped(r.decoded, text)
	return r.decoded[start:]
}
