package region

import (
	"bytes"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// plainBEDRow reads the line that nearly all of BED is: a known name and two
// plain numbers, between tabs, that give positions in the record. It reports
// false for any other line, which is then left to tableRow.
func (r *Reader) plainBEDRow(line []byte, dst *Region) bool {
	tab := 0 // A name is too short to repay a call of bytes.IndexByte.
	for tab < len(line) && line[tab] != '\t' {
		tab++
	}
	if tab == 0 || tab == len(line) || line[0] == '#' {
		return false
	}
	rest := line[tab+1:]
	start, n := quickDigits(rest)
	if n == 0 || n == len(rest) || rest[n] != '\t' {
		return false
	}
	rest = rest[n+1:]
	end, n := quickDigits(rest)
	if end <= start || n < len(rest) && rest[n] != '\t' {
		return false
	}
	rec, _ := r.names.find(line[:tab]) // tableRow meets the same error.
	if rec == nil || end > rec.length || rec.backslash {
		return false
	}
	dst.Record, dst.Start, dst.End, dst.Label = rec.number, start, end, nil
	if n < len(rest) && !r.SkipLabels {
		label, _, _ := table.Cut(rest[n+1:], '\t')
		dst.Label = r.unquote(label)
		r.checkLabel(dst.Label)
	}
	return true
}

// stringRow reads a line that is a region string.
func (r *Reader) stringRow(line []byte) (Region, error) {
	if table.IsNote(line) && !r.isRegionString(line) {
		return Region{}, errSkip
	}
	return r.names.parse(r.regionString(line))
}

// tableRow reads any line of a table.
func (r *Reader) tableRow(line []byte) (Region, error) {
	p := r.plan
	name, isRow := r.leadingRecord(line)
	if !isRow && (table.IsNote(line) || isBrowserLine(line)) {
		if r.detector.restart(line) {
			r.tellDoubts(true)
			r.plan = nil
		}
		return Region{}, errSkip
	}
	separator := p.separator
	switch { // BED allows a row that was added by hand, with spaces.
	case p.isBED && isRow && bytes.Count(line, []byte("\t")) > 1:
		separator = '\t'
	case p.isBED:
		separator = r.bedSeparator(line)
	case p.dialect == nil && separator == '\t' && bytes.IndexByte(line, '\t') < 0:
		separator = blanks
	}
	f := r.split(line, separator, p.limit)
	switch extra := len(r.cell(f, p.columns)) > 0; {
	case p.isBED && len(f) < 3:
		return Region{}, faultf("BED needs a name, a start and an end, and the line is %s", quote(line))
	case extra && separator == ',':
		return Region{}, faultf("the row has more columns than the first line; numbers with commas in them need quotes")
	case extra && p.twoColumns:
		return Region{}, faultf("the row has a third column, but the first row had only a name and a position")
	}
	if p.isBED && !isRow {
		name = f[0] // BED has no quotes.
	} else if !isRow || p.places[0].name != 0 || separator != '\t' {
		name = r.cell(f, p.places[0].name)
	}
	region, err := r.regionAt(f, name, p.places[0])
	if len(p.places) == 1 {
		return region, err
	}
	mate := p.places[1]
	if name = r.cell(f, mate.name); err == errSkip && isUnplaced(name, r.cell(f, mate.start)) {
		return Region{}, faultf("neither end of the pair has a place")
	}
	r.enqueue(region, err)
	return r.regionAt(f, name, mate)
}

// isUnplaced reports whether a name and a start are BEDPE's for an unknown end.
func isUnplaced(name, start []byte) bool { return string(name) == "." || string(start) == "-1" }

// regionAt reads one region of a row.
func (r *Reader) regionAt(f [][]byte, name []byte, at place) (region Region, err error) {
	p := r.plan
	switch {
	case p.holdsStrings():
		region, err = r.names.parse(name)
	case len(p.places) == 2 && isUnplaced(name, r.cell(f, at.start)):
		return Region{}, errSkip
	default:
		region, err = r.countedRegion(f, name, at)
	}
	if region.Label = r.cell(f, p.label); p.hasEscapes() && p.label != none && p.label < len(f) {
		region.Label = r.unescape(f[p.label])
	}
	return region, err
}

func (r *Reader) countedRegion(f [][]byte, name []byte, at place) (Region, error) {
	p := r.plan
	from, to := r.cell(f, at.start), r.cell(f, at.end)
	if p.dialect != nil && p.dialect.start == anyPosition && (string(to) == "." || string(to) == "NA") {
		to = from // Most variants have no END.
	}
	rec, start, end, err := r.triple(name, from, to)
	switch {
	case err != nil:
		return Region{}, err
	case p.width != none && r.conventionByWidth(p, f) != p.convention:
		return Region{}, faultf("the width %s does not follow from the start and end as it does in the first row", quote(r.cell(f, p.width)))
	case p.twoColumns && len(r.evidence.rows) == 0 && start == rec.length:
		return Region{}, r.fatalf("%d is the length of %s, so this looks like a list of records and their lengths; "+
			"for whole records keep only the names, and for positions give --region-format positions", start, quote(rec.name))
	}
	r.evidence.see(sighting{rec, start, end}, r.file.Line)
	if ref := r.cell(f, p.ref); isNucleotides(ref) {
		end += int64(len(ref)) - 1
	}
	switch {
	case p.convention == zeroBased:
		return rec.zeroBased(start, end)
	case p.convention == zeroBasedClosed:
		return rec.oneBased(start+1, end+1)
	case end == start-1 && (rec.length == 0 || bytes.HasPrefix(r.cell(f, at.end+1), []byte("-/"))):
		return rec.zeroBased(end, end) // an empty record, or an insertion as VEP takes it
	}
	return rec.oneBased(start, end)
}

// conventionByWidth returns the convention under which the row's width is right.
func (s *source) conventionByWidth(p *plan, f [][]byte) convention {
	start, v1 := number(s.cell(f, p.places[0].start), 0)
	end, v2 := number(s.cell(f, p.places[0].end), 0)
	width, v3 := number(s.cell(f, p.width), 0)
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

// triple reads the three columns that every table of regions has.
func (r *Reader) triple(name, from, to []byte) (rec *record, start, end int64, err error) {
	if len(name) == 0 {
		return nil, 0, 0, faultf("the record's name is missing")
	}
	if start, err = coordinate("the start", from); err != nil {
		return nil, 0, 0, err
	}
	if end, err = coordinate("the end", to); err != nil {
		return nil, 0, 0, err
	}
	rec, err = r.resolve(name)
	return rec, start, end, err
}

// resolve finds the record that a table names. Only lrindex writes names with
// escapes, and its BED has no header to say so.
func (r *Reader) resolve(name []byte) (*record, error) {
	if bytes.IndexByte(name, '\\') < 0 || r.names.unindexed() {
		return r.names.resolve(name)
	}
	decoded, _ := r.names.find(r.unescape(name))
	if decoded == nil {
		return r.names.resolve(name)
	}
	literal, err := r.names.find(name)
	if literal != nil && literal.number != decoded.number && !r.plan.hasEscapes() {
		return nil, faultf("the name %s is ambiguous: it is one record's, and with its escapes undone another's", quote(name))
	}
	return decoded, err
}
