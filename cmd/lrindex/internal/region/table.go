package region

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// maxColumns is how many of a table's columns are looked at.
const maxColumns = 256

// A convention is how a table counts positions.
type convention uint8

const (
	unknown   convention = iota
	zeroBased            // and half-open, like BED
	oneBased             // and inclusive
)

// A table is the layout that a header line gives. A column it lacks is -1.
type table struct {
	separator                      byte
	columns                        int
	name, start, end, width, label int
	convention                     convention

	// bedLike is whether it is the header that BED may have: its first three
	// columns, with nothing that points to R or a spreadsheet.
	bedLike bool
}

// The headings of columns, as heading gives them.
var (
	nameHeadings = []string{"chrom", "chr", "chromosome", "seqnames", "seqname", "seqid", "contig", "scaffold",
		"genoname", "chromosomename", "chromosomescaffoldname", "chrname", "chromname", "sequence", "seq", "record"}
	zeroBasedStarts = []string{"chromstart", "txstart", "genostart", "start0", "start0based"}
	oneBasedStarts  = []string{"start1", "start1based"}
	startHeadings   = slices.Concat(zeroBasedStarts, oneBasedStarts,
		[]string{"start", "begin", "beg", "from", "startpos", "startposition", "chrstart", "genestartbp"})
	endHeadings = []string{"chromend", "txend", "genoend", "end", "stop", "to", "endpos", "endposition", "chrend",
		"geneendbp", "end0", "end1", "end0based", "end1based", "chromstop"}
)

// heading is a column's title in lower case, less all but letters and digits.
func heading(field []byte) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, string(field))
}

// parseHeader returns the layout of a header line, or nil for any other line.
func (r *Reader) parseHeader(line []byte) *table {
	line = bytes.TrimLeft(line, "# ")
	for _, separator := range []byte{'\t', ',', ';', blanks} {
		fields := r.split(line, separator, maxColumns)
		if t := layout(fields); t != nil {
			t.separator = separator
			t.bedLike = t.bedLike && (separator == '\t' || separator == blanks) && !isQuoted(fields[0])
			return t
		}
	}
	return nil
}

func layout(fields [][]byte) *table {
	headings := make([]string, len(fields))
	for i, f := range fields {
		headings[i] = heading(f)
	}
	find := func(titles ...string) int {
		return slices.IndexFunc(headings, func(h string) bool { return slices.Contains(titles, h) })
	}
	t := &table{columns: len(fields), name: find(nameHeadings...), start: find(startHeadings...), end: find(endHeadings...),
		width: find("width", "length"), label: find("name", "id", "label", "names")}
	if t.name < 0 && t.start == 1 {
		t.name = 0
	}
	if t.name < 0 || t.start < 0 || t.end < 0 {
		return nil
	}
	if t.label == t.name {
		t.label = -1
	}
	switch start := headings[t.start]; {
	case slices.Contains(zeroBasedStarts, start):
		t.convention = zeroBased
	case slices.Contains(oneBasedStarts, start) && find("start2") < 0: // BEDPE numbers its two starts.
		t.convention = oneBased
	}
	t.bedLike = t.name == 0 && t.start == 1 && t.end == 2 && headings[0] != "seqnames" && headings[1] != "genestartbp"
	return t
}

// detectUnderHeader settles the format at the first row under a header.
func (r *Reader) detectUnderHeader(line []byte) error {
	t := r.header
	f := r.split(line, t.separator, maxColumns)
	if r.hasRowNames(f) {
		t.skipRowNames()
	}
	if t.convention != unknown {
		t.width = -1
	} else if t.convention = r.conventionByWidth(t, f); t.convention == unknown && !t.bedLike {
		return r.uncertain("the header shows that this table is not BED")
	}
	if t.bedLike && t.convention != oneBased {
		if t.convention == unknown && len(f) > 0 && isQuoted(f[0]) {
			return r.uncertain("quotes show that a spreadsheet or R saved this table")
		}
		switch {
		case slices.ContainsFunc(f[:min(len(f), 3)], isQuoted):
		case t.convention == unknown:
			return r.detectBED(line)
		default:
			r.useBED()
			return nil
		}
	}
	if t.bedLike && t.width >= 0 && t.convention == oneBased {
		r.warnOnce("the table is read as 1-based and not as BED, because its widths count both the start and the end")
	}
	r.row = r.tableRow
	return nil
}

// hasRowNames reports whether the first row starts with the number that R gives
// it, under no heading. A row of BED may have a column more than its header too.
func (r *Reader) hasRowNames(f [][]byte) bool {
	t := r.header
	if len(f) != t.columns+1 || !isNumeric(r.cell(f, 0)) || !isNumeric(r.cell(f, t.end+1)) {
		return false
	}
	shifted, _ := r.names.find(r.cell(f, t.name+1)) // The row meets the same error.
	return shifted != nil || !t.bedLike
}

// skipRowNames allows for the column that R writes first, with no heading.
func (t *table) skipRowNames() {
	for _, column := range []*int{&t.name, &t.start, &t.end, &t.width, &t.label} {
		if *column >= 0 {
			*column++
		}
	}
	t.columns++
	t.bedLike = false
}

// conventionByWidth returns the convention under which the row's width is right.
func (r *Reader) conventionByWidth(t *table, f [][]byte) convention {
	start, v1 := number(r.cell(f, t.start), 0)
	end, v2 := number(r.cell(f, t.end), 0)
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

// cell returns a column of the row, which is empty if the row lacks it.
func (r *Reader) cell(f [][]byte, column int) []byte {
	if column < 0 || column >= len(f) {
		return nil
	}
	return r.unquote(f[column])
}

// tableRow reads a row of a table whose convention is certain.
func (r *Reader) tableRow(line []byte) (Region, error) {
	if isNote(line) {
		return Region{}, errSkip
	}
	t := r.header
	f := r.split(line, t.separator, maxColumns)
	if t.separator == ',' && len(f) > t.columns && len(f[t.columns]) > 0 {
		return Region{}, faultf("the row has more columns than the header; numbers with commas in them need quotes")
	}
	rec, start, end, err := r.triple(r.cell(f, t.name), r.cell(f, t.start), r.cell(f, t.end))
	if err != nil {
		return Region{}, err
	}
	if t.width >= 0 && r.conventionByWidth(t, f) != t.convention {
		return Region{}, faultf("the width %s does not follow from the start and end as it does in the first row", quote(r.cell(f, t.width)))
	}
	place := rec.zeroBased
	if t.convention == oneBased {
		place = rec.oneBased
	}
	region, err := place(start, end)
	region.Label = r.cell(f, t.label)
	return region, err
}
