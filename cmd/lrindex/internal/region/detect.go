package region

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// detect says what the file is, from its first row and what stood above that.
func (d *detector) detect(row []byte) (p *plan, err error) {
	h := d.header
	mayBeProse := h != nil && (h.commented || h.holdsStrings() || h.separator == blanks && bytes.IndexByte(row, '\t') >= 0)
	if mayBeProse && d.Columns == nil && !d.heads(h, row) {
		if !h.commented { // It only has a header's words.
			d.title = h.line
		} else if d.comment.text == nil && h.holdsStrings() {
			d.comment = h.line
		}
		h, d.header = nil, nil
	}
	_, isRow := d.leadingRecord(row)
	switch {
	case d.declared != tableSyntax:
		p = &plan{syntax: d.declared}
	case !isRow && (h == nil || h.commented) && d.isRegionString(row):
		p = &plan{syntax: stringSyntax}
	case d.Columns != nil:
		p, err = d.chosenPlan(row)
	case (h == nil || h.convention == unknown) && d.isGFF(row):
		p = &plan{syntax: gffSyntax}
	case h != nil:
		p, err = d.planUnder(h, row)
	default:
		p, err = d.planWithoutHeader(row)
	}
	if err != nil {
		return nil, err
	}
	if d.title.text != nil && d.Columns == nil && !d.titleDoubted {
		d.file.WarnOfTitle(d.title.number, string(d.title.text), 0)
	}
	if p.syntax != tableSyntax {
		if d.Columns != nil || d.Label != "" {
			d.file.Warnf("this is VCF, GFF or region strings, so the choice of columns does not apply to it")
		}
		return p, nil
	}
	if d.Label != "" {
		label, err := d.choose("--label-column", []string{d.Label}, row, p.separator)
		if err != nil {
			return nil, err
		}
		p.label = label[0]
	}
	if p.limit = max(maxColumns, p.columns+1, p.label+1); p.isBED {
		p.limit = max(bedLabel, p.label) + 1
	}
	return p, nil
}

// planUnder settles how the table under a known header counts.
func (d *detector) planUnder(h *header, row []byte) (*plan, error) {
	p, l := h.plan, h.dialect
	if p.separator == '\t' && bytes.IndexByte(row, '\t') < 0 {
		p.separator = blanks
	}
	_, isRow := d.leadingRecord(row)
	startsAsBED := hasKinds(d.split(row, '\t', 3), "any int int")
	f := d.split(row, p.separator, maxColumns)
	hasRowNames := d.skipRowNames(h, f)
	d.findRecords(h, f)
	saved := p.separator == ',' || p.separator == ';' || h.line.text[0] == '"' || hasRowNames || !isRow && hasQuotes(f)
	switch byWidth := d.conventionByWidth(p, f); {
	case d.Format != Auto && !p.holdsStrings():
		d.useFormat(p)
	case p.convention != unknown && !l.likely:
		bed, _ := h.headings.place(&bedDialect)
		if p.width = none; p.convention == oneBased && h.commented && bed == bedColumns && p.places[0] == bed {
			p.assume("the header starts as BED's does, but goes on like that of " + l.writer)
		}
	case byWidth == oneBased, byWidth == zeroBased && !l.own:
		if p.convention = byWidth; byWidth == oneBased && l.plainBED && !saved {
			d.warnOnce("the table is read as 1-based and not as BED, because its widths count both the start and the end")
		}
	case d.dictionary:
		p.convention, p.width = oneBased, none
	case saved && !(l.likely && p.convention == zeroBased):
		return nil, d.uncertain("commas, semicolons, quotes or row numbers show that a spreadsheet or R saved this table")
	case l.likely:
		p.width = none
		p.assume("the header is like that of " + l.writer)
	default:
		if p.convention, p.width, p.countsPoints = zeroBased, none, true; !l.plainBED {
			p.assume("the header is not BED's, and does not show how it counts")
		}
		if p.hasBEDColumns() {
			return d.assumeBED(p, row)
		}
	}
	// A header's positions may hide a row of BED.
	if at := p.places[0]; at.start == at.end && !p.holdsStrings() && startsAsBED {
		if p.separator != '\t' {
			p.assume("a line without tabs is taken for the header")
		} else if at.name == 0 && at.start > 2 {
			p.assume("the header names a position, but the rows start as BED does")
		}
	}
	return settle(p, saved), nil
}

// settle makes a table BED if it has BED's columns and convention, unless it was
// saved with a spreadsheet's separators or quotes.
func settle(p *plan, saved bool) *plan {
	if p.convention == zeroBased && p.hasBEDColumns() && !saved {
		p.isBED, p.label, p.width = true, bedLabel, none
	}
	return p
}

// useFormat takes the counting that the user chose. The table gives only the columns.
func (d *detector) useFormat(p *plan) {
	p.convention, p.width, p.ref = oneBased, none, none
	if p.label == none && p.hasBEDColumns() && d.Format != Positions {
		p.label = bedLabel
	}
	if d.Format == BED {
		p.convention = zeroBased
	}
	p.places = slices.Clone(p.places)
	for i := range p.places {
		if at := &p.places[i]; d.Format == Positions {
			at.end = at.start
		} else if at.end == at.start {
			at.end = at.start + 1
		}
	}
}

// skipRowNames allows for the number that R writes first in each row, under no
// heading, if it is there. A row of BED may have a column more than its header too.
func (d *detector) skipRowNames(h *header, f [][]byte) bool {
	at := h.places[0]
	if h.commented || h.dialect.ragged || h.holdsStrings() || len(f) != h.columns+1 || !isNumeric(d.cell(f, 0)) || !isNumeric(d.cell(f, at.end+1)) ||
		at.name == 0 && at.start == 1 && !d.isRecord(d.cell(f, 1)) && isNumeric(f[1]) {
		return false
	}
	h.headings = append(make(headings, 1), h.headings...)
	columns := []*int{&h.width, &h.label, &h.ref, &h.columns}
	for i := range h.places {
		columns = append(columns, &h.places[i].name, &h.places[i].start, &h.places[i].end)
	}
	for _, column := range columns {
		if *column != none {
			*column++
		}
	}
	return true
}

// findRecords chooses among several columns that are headed like a record's name:
// the one that has a record in this row and, of equals, the last before the start.
func (d *detector) findRecords(h *header, f [][]byte) {
	at := &h.places[0]
	if len(h.places) > 1 || h.holdsStrings() || h.dialect.name != "" {
		return
	}
	const wanted = anyName + " " + vagueName
	for i := h.headings.find(wanted, 0); i != none; i = h.headings.find(wanted, i+1) {
		is, was := d.isRecord(d.cell(f, i)), d.isRecord(d.cell(f, at.name))
		if is && !was || is == was && at.name < i && i < at.start && h.headings.find(anyName, i) == i {
			at.name = i
		}
	}
}

// planWithoutHeader goes by the first row alone.
func (d *detector) planWithoutHeader(row []byte) (*plan, error) {
	if f := d.split(row, '\t', vcfINFO+1); isVariant(f) && (d.Format == Auto || !isNumeric(f[vcfID])) {
		return d.planVariant(f)
	}
	separator := d.separator(row)
	_, isRow := d.leadingRecord(row)
	f := d.split(row, separator, maxColumns)
	for len(f) > 0 && len(f[len(f)-1]) == 0 {
		f = f[:len(f)-1]
	}
	if len(f) < 2 {
		_, err := d.names.parse(d.regionString(row)) // It is a bad region string, so the format stays open.
		return nil, err
	}
	saved := separator == ',' || separator == ';' || !isRow && hasQuotes(f)
	p, s := newPlan(zeroBased, bedColumns), d.findShape(shapes, f)
	if s != nil && d.Format != Auto && (s.places == nil || s.places[0].start == 1) && isNumeric(f[1]) {
		s = nil // The user says that it starts as a plain table does.
	}
	hasStart := isNumeric(d.cell(f, 1))
	record := 1 + slices.IndexFunc(f[1:], func(field []byte) bool { return d.isRecord(d.unquote(field)) })
	switch odd := d.findShape(oddities, f); {
	case s != nil && s.places == nil:
		return nil, d.fatalf("this looks like %s; %s", s.what, expected)
	case s != nil:
		p = s.plan()
	case record > 0 && !d.SkipUnknown && d.title.text != nil && !d.isRecord(d.cell(f, 0)), record > 0 && !hasStart && isNumeric(d.cell(f, record+1)):
		return nil, d.fatalf("the record's name is in column %d, under no known header; %s", record+1, chooseColumns)
	case !hasStart && !startsLikeNumber(f[1]) && (d.title.text != nil || !isNumeric(d.cell(f, 2))):
		return nil, faultf(notARow, quote(row))
	case d.Format != Positions && odd != nil:
		p.label = odd.label
	case d.Format != Positions:
		p.label = bedLabel
	}
	p.separator, p.columns = separator, len(f)
	switch {
	case d.Format != Auto:
		d.useFormat(p)
		return settle(p, saved), nil
	case saved:
		return nil, d.uncertain("commas, semicolons or quotes show that a spreadsheet or R saved this table")
	case s != nil && s.likely:
		p.assume("the first row looks like " + s.what)
	case s == nil && len(f) == 2:
		if p.places, p.convention, p.twoColumns = []place{{0, 1, 1}}, oneBased, true; d.names.unindexed() {
			p.assume("a name and a number could also be a record and its length")
		}
	case s == nil && d.dictionary: // Picard's interval list
		if p.convention = oneBased; !hasKinds(f, "any num num strand") {
			p.assume("there are the @ lines of an interval list, but no strands")
		}
	}
	skipped := d.title
	if d.comment.text != nil && d.mayHead(d.comment.text, row) {
		skipped = d.comment
	}
	if skipped.text != nil && p.doubt == "" {
		d.titleDoubted = true
		p.assume(fmt.Sprintf("line %d, %s, is skipped as a title or an unknown header (%s)", skipped.number, quote(skipped.text), chooseColumns))
	}
	if p.convention == zeroBased && p.hasBEDColumns() {
		return d.assumeBED(p, row)
	}
	return p, nil
}

// planVariant decides on a row with alleles where VCF has them.
func (d *detector) planVariant(f [][]byte) (*plan, error) {
	end, v := number(f[vcfID], 0)
	if v != "" {
		return &plan{syntax: vcfSyntax}, nil
	}
	if end-value(f[vcfPOS]) != int64(len(f[vcfREF])) {
		return nil, d.fatalf("this could be BED, a 1-based table of variants, or VCF with numbers for IDs; " +
			"keep the header of VCF, or give --region-format bed or one-based")
	}
	p := newPlan(zeroBased, bedColumns)
	p.separator = '\t'
	return settle(p, false), nil
}

// assumeBED settles on BED where nothing shows that for certain. It refuses a
// variant as ANNOVAR writes them: a start, an end and two alleles, the first as
// long as a 1-based interval.
func (d *detector) assumeBED(p *plan, row []byte) (*plan, error) {
	f := d.split(row, d.separator(row), maxColumns)
	if len(f) > vcfALT && isNucleotides(f[vcfREF]) && (isNucleotides(f[vcfALT]) || string(f[vcfALT]) == "-") &&
		value(f[2])-value(f[1])+1 == int64(len(f[vcfREF])) {
		return nil, d.uncertain("the allele in column 4 is a base longer than the row would be as BED")
	}
	if odd := d.findShape(oddities, f); odd != nil {
		p.assume(odd.what)
	}
	p.countsPoints = true
	return settle(p, false), nil
}

// uncertain refuses a table that does not show how it counts.
func (d *detector) uncertain(why string) error {
	return d.fatalf("%s, and nothing shows whether its starts count from 0 or from 1; "+
		"if from 0, give --region-format bed or call that column chromStart; "+
		"if from 1, give --region-format one-based or call it start1", why)
}

// separator returns that of a row that has no header.
func (d *detector) separator(row []byte) byte {
	if _, isRow := d.leadingRecord(row); isRow {
		return '\t'
	}
	plain := d.bedSeparator(row)
	if f := d.split(row, plain, maxColumns); len(f) > 2 && startsLikeNumber(f[1]) && startsLikeNumber(f[2]) || d.findShape(shapes, f) != nil {
		return plain
	}
	// A region string has commas too, but only after its colon.
	for _, separator := range []byte(",;") {
		f := d.split(row, separator, maxColumns)
		isWide := len(f) > 3 && !bytes.ContainsAny(f[0], " ")
		if !bytes.ContainsAny(f[0], ":\t") && (isWide || isNumeric(d.cell(f, 2)) || isNumeric(d.cell(f, 1)) && d.isRecord(d.cell(f, 0))) {
			return separator
		}
	}
	return plain
}

// hasQuotes reports whether any of a row's first three columns is in quotes.
func hasQuotes(f [][]byte) bool { return slices.ContainsFunc(f[:min(len(f), 3)], table.IsQuoted) }

func startsLikeNumber(field []byte) bool { return len(field) > 0 && isDigit(field[0]) }

func isVariant(f [][]byte) bool {
	if len(f) <= vcfALT || !isNumeric(f[vcfPOS]) || !isNucleotides(f[vcfREF]) || isNucleotides(f[vcfID]) {
		return false
	}
	alt, _, _ := bytes.Cut(f[vcfALT], []byte(","))
	named := !isNumeric(f[vcfID]) // Then it is not BED, whose score may be ".".
	return isNucleotides(alt) || bytes.ContainsAny(alt, "<[]*") || named && bytes.Contains(alt, []byte("."))
}

func isNucleotides(text []byte) bool {
	return len(text) > 0 && len(bytes.Trim(text, "ACGTNacgtn")) == 0
}

func (d *detector) isGFF(line []byte) bool {
	f := d.split(line, '\t', gffAttributes)
	return len(f) == gffAttributes && !isNumeric(f[2]) && isNumeric(f[gffStart]) && isNumeric(f[gffEnd]) &&
		len(f[gffStrand]) == 1 && bytes.ContainsAny(f[gffStrand], "+-.?")
}
