package region

import "bytes"

// plainBEDRow reads the line that nearly all of BED is: a known name and two
// plain numbers, between tabs, that give positions in the record. It reports
// false for any other line, which is then left to bedRow.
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
	rec, _ := r.names.find(line[:tab]) // bedRow meets the same error.
	if rec == nil || end > rec.length || rec.backslash {
		return false
	}
	dst.Record, dst.Start, dst.End, dst.Label = rec.number, start, end, nil
	if n < len(rest) && !r.SkipLabels {
		label, _, _ := cutField(rest[n+1:], '\t')
		dst.Label = r.unquote(label)
		r.checkLabel(dst.Label)
	}
	return true
}

// useBED settles the format as BED.
func (r *Reader) useBED() { r.row, r.isBED = r.bedRow, !r.depth.watching }

// bedRow reads any line of BED.
func (r *Reader) bedRow(line []byte) (Region, error) {
	name, isRow := r.leadingRecord(line)
	if !isRow && (isNote(line) || isBrowserLine(line)) {
		return Region{}, r.passNote(line)
	}
	separator := r.bedSeparator(line)
	if isRow && bytes.Count(line, []byte("\t")) > 1 {
		separator = '\t'
	}
	f := r.split(line, separator, 4)
	if len(f) < 3 {
		return Region{}, faultf("BED needs a name, a start and an end, and the line is %s", quote(line))
	}
	if !isRow {
		name = f[0]
	}
	rec, start, end, err := r.triple(name, f[1], f[2])
	if r.depth.watching && r.depth.rows == 0 && isNumeric(f[1]) && (err == nil && end < start || len(f[2]) > 0 && !startsLikeNumber(f[2]) && !isNumeric(f[2])) {
		r.assume(asBED, "column 3 of the first row is no end, as if column 2 were a position")
	}
	if err != nil {
		return Region{}, err
	}
	if r.depth.watching {
		r.watchDepth(start, end)
	}
	region, err := r.halfOpen(rec, start, end)
	if len(f) > 3 {
		region.Label = r.unquote(f[3])
	}
	return region, err
}

// bedSeparator returns a tab if tabs part the first three columns, and otherwise
// blanks. So a name may hold spaces, and "1 200" is never two columns.
func (r *Reader) bedSeparator(line []byte) byte {
	f := r.split(line, '\t', 3)
	if len(f) < 3 || len(f[2]) == 0 && (bytes.IndexByte(f[0], ' ') >= 0 || bytes.IndexByte(f[1], ' ') >= 0) {
		return blanks
	}
	if f = r.split(f[0], blanks, 3); len(f) == 3 && isNumeric(f[1]) && isNumeric(f[2]) {
		return blanks
	}
	return '\t'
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
