package region

import (
	"bytes"
	"fmt"
	"slices"
)

// detect settles the format at the first row: it sets r.row, for this line and
// all that follow, or returns an error.
func (r *Reader) detect(line []byte) (err error) {
	t := r.header
	if t != nil && t.mayBeProse(line) && !r.heads(t, line) {
		if !t.commented {
			r.title = r.headerLine
		} else if r.comment.text == nil && t.holdsStrings() {
			r.comment = r.headerLine
		}
		t = nil
	}
	_, isRow := r.leadingRecord(line)
	switch {
	case !isRow && (t == nil || t.commented) && r.isRegionString(line):
		r.row = r.stringRow
	case (t == nil || t.convention == unknown) && r.isGFF(line):
		r.row = r.gffRow
	case t != nil:
		err = r.detectUnderHeader(t, line)
	default:
		err = r.detectWithoutHeader(line)
	}
	if r.title.text != nil && err == nil {
		r.warnAt(r.title.number, "skipped "+quote(r.title.text)+" as a title")
	}
	return err
}

// detectUnderHeader settles how the table that a header describes counts.
func (r *Reader) detectUnderHeader(t *table, line []byte) error {
	if t.separator == '\t' && bytes.IndexByte(line, '\t') < 0 {
		t.separator = blanks
	}
	f := r.split(line, t.separator, maxColumns)
	hasRowNames := r.skipRowNames(t, f)
	_, isRow := r.leadingRecord(line)
	saved := t.separator == ',' || t.separator == ';' || t.quoted || hasRowNames || !isRow && hasQuotes(f)
	if r.Format != Auto && !t.holdsStrings() {
		r.useFormat(t, saved)
		return nil
	}
	l, byWidth := t.layout, r.conventionByWidth(t, f)
	switch {
	case t.convention != unknown && !l.likely:
		if t.width = none; t.convention == oneBased && t.commented && t.headedAsBED {
			r.assume(t.reading(), "the header starts as BED's does, but goes on like that of "+l.writer)
		}
	case byWidth == oneBased, byWidth == zeroBased && !l.own:
		if t.convention = byWidth; byWidth == oneBased && l.plainBED && !saved {
			r.warnOnce("the table is read as 1-based and not as BED, because its widths count both the start and the end")
		}
	case r.dictionary:
		t.convention, t.width = oneBased, none
	case saved:
		return r.uncertain("commas, semicolons, quotes or row numbers show that a spreadsheet or R saved this table")
	case l.likely:
		t.width = none
		r.assume(t.reading(), "the header is like that of "+l.writer)
	default:
		if !l.plainBED {
			r.assume(asBED, "the header is not BED's, and does not show how it counts")
		}
		if t.convention, t.width = zeroBased, none; t.hasBEDColumns() {
			return r.assumeBED(line)
		}
		r.countsPoints = true
	}
	r.doubtPositions(t, line)
	r.use(t, saved)
	return nil
}

// doubtPositions warns if a header's positions may hide a row of BED.
func (r *Reader) doubtPositions(t *table, line []byte) {
	p := t.places[0]
	if p.start != p.end || t.holdsStrings() || !hasKinds(r.split(line, '\t', 3), "any int int") {
		return
	}
	if t.separator != '\t' {
		r.assume(t.reading(), "a line without tabs is taken for the header")
	} else if p.name == 0 && p.start > 2 {
		r.assume(t.reading(), "the header names a position, but the rows start as BED does")
	}
}

// use settles on a table, or on the faster reader of BED if that will do. saved
// is whether the table has a spreadsheet's separators or quotes.
func (r *Reader) use(t *table, saved bool) {
	if t.convention == zeroBased && t.hasBEDColumns() && !saved {
		r.useBED()
	} else {
		r.useTable(t)
	}
}

// useFormat settles on the counting that the user chose. The table gives only
// the columns.
func (r *Reader) useFormat(t *table, saved bool) {
	t.convention, t.width, t.ref = oneBased, none, none
	if t.label == none && t.hasBEDColumns() && r.Format != Positions {
		t.label = 3
	}
	if r.Format == BED {
		t.convention = zeroBased
	}
	t.places = slices.Clone(t.places)
	for i := range t.places {
		if p := &t.places[i]; r.Format == Positions {
			p.end = p.start
		} else if p.end == p.start {
			p.end = p.start + 1
		}
	}
	r.use(t, saved)
}

// skipRowNames allows for the number that R writes first in each row, under no
// heading, if it is there. A row of BED may have a column more than its header too.
func (r *Reader) skipRowNames(t *table, f [][]byte) bool {
	p := t.places[0]
	if t.commented || t.layout.ragged || t.holdsStrings() || len(f) != t.columns+1 || !isNumeric(r.cell(f, 0)) || !isNumeric(r.cell(f, p.end+1)) {
		return false
	}
	name := r.cell(f, p.name+1)
	if p.name == 0 && p.start == 1 && !r.isRecord(name) && isNumeric(f[1]) {
		return false
	}
	columns := []*int{&t.width, &t.label, &t.ref, &t.columns}
	for i := range t.places {
		columns = append(columns, &t.places[i].name, &t.places[i].start, &t.places[i].end)
	}
	for _, column := range columns {
		if *column != none {
			*column++
		}
	}
	return true
}

// detectWithoutHeader finds the format from the first row alone.
func (r *Reader) detectWithoutHeader(line []byte) error {
	if f := r.split(line, '\t', vcfINFO+1); isVariant(f) && (r.Format == Auto || !isNumeric(f[vcfID])) {
		return r.detectVariant(f)
	}
	separator := r.separator(line)
	_, isRow := r.leadingRecord(line)
	f := r.split(line, separator, maxColumns)
	for len(f) > 0 && len(f[len(f)-1]) == 0 {
		f = f[:len(f)-1]
	}
	if len(f) < 2 {
		_, err := r.names.parse(r.regionString(line)) // It is a bad region string, so the format stays open.
		return err
	}
	saved := separator == ',' || separator == ';' || !isRow && hasQuotes(f)
	t, s := newTable(zeroBased, bedColumns), r.findShape(shapes, f)
	if s != nil && r.Format != Auto && (s.places == nil || s.places[0].start == 1) && isNumeric(f[1]) {
		s = nil // The user says that it starts as a plain table does.
	}
	switch odd := r.findShape(oddities, f); {
	case s != nil && s.places == nil:
		return r.fatalf("this looks like %s; regions must be %s", s.what, formats)
	case s != nil:
		t = s.table()
	case !saved && !isNumeric(f[1]) && r.isRecord(f[1]) && isNumeric(r.cell(f, 2)):
		return r.fatalf("the record's name is in column 2; give the table a header, such as id, chrom, start, end, or cut off column 1")
	case !saved && !startsLikeNumber(f[1]) && !isNumeric(f[1]) && !isNumeric(r.cell(f, 2)):
		return faultf("%s is not a row of %s", quote(line), formats)
	case r.Format != Positions && odd != nil:
		t.label = odd.label
	case r.Format != Positions:
		t.label = 3
	}
	t.separator, t.columns = separator, len(f)
	switch {
	case r.Format != Auto:
		r.useFormat(t, saved)
		return nil
	case saved:
		return r.uncertain("commas, semicolons or quotes show that a spreadsheet or R saved this table")
	case s == nil:
		r.countPlainTable(t, f)
	case s.likely:
		r.assume(t.reading(), "the first row looks like "+s.what)
	}
	r.doubtSkippedLine(t, line)
	if t.convention == zeroBased && t.hasBEDColumns() {
		r.depth.watching = true
		return r.assumeBED(line)
	}
	r.useTable(t)
	return nil
}

// countPlainTable finds the two tables of no special shape that count from 1: a
// list of positions, and Picard's interval list.
func (r *Reader) countPlainTable(t *table, f [][]byte) {
	switch {
	case len(f) == 2:
		t.places, t.convention, t.twoColumns, t.mayBeLengths = []place{{0, 1, 1}}, oneBased, true, true
		r.sizes.watching = true
		if r.names.unindexed() {
			r.assume(t.reading(), "a name and a number could also be a record and its length")
		}
	case r.dictionary:
		if t.convention = oneBased; !hasKinds(f, "any num num strand") {
			r.assume(t.reading(), "there are the @ lines of an interval list, but no strands")
		}
	}
}

// doubtSkippedLine warns if a line above the row could be a header that is not known.
func (r *Reader) doubtSkippedLine(t *table, row []byte) {
	skipped := r.title
	if r.comment.text != nil && r.mayHead(r.comment.text, row) {
		skipped = r.comment
	}
	if skipped.text != nil && r.reading == "" {
		r.assume(t.reading(), fmt.Sprintf("line %d, %s, is skipped as a title or an unknown header", skipped.number, quote(skipped.text)))
		r.title = heldLine{}
	}
}

// detectVariant decides on a row with alleles where VCF has them.
func (r *Reader) detectVariant(f [][]byte) error {
	start, _ := number(f[vcfPOS], 0)
	switch end, v := number(f[vcfID], 0); {
	case v != "":
		r.row = r.vcfRow
	case end-start == int64(len(f[vcfREF])):
		r.useBED()
	default:
		return r.fatalf("this could be BED, a 1-based table of variants, or VCF with numbers for IDs; " +
			"keep the header of VCF, or give --region-format bed or one-based")
	}
	return nil
}

// assumeBED settles on BED where nothing shows that for certain. It refuses a
// variant as ANNOVAR writes them: a start, an end and two alleles, the first as
// long as a 1-based interval.
func (r *Reader) assumeBED(line []byte) error {
	f := r.split(line, r.separator(line), maxColumns)
	if len(f) > vcfALT && isNucleotides(f[vcfREF]) && (isNucleotides(f[vcfALT]) || string(f[vcfALT]) == "-") &&
		value(f[2])-value(f[1])+1 == int64(len(f[vcfREF])) {
		return r.uncertain("the allele in column 4 is a base longer than the row would be as BED")
	}
	if odd := r.findShape(oddities, f); odd != nil {
		r.assume(asBED, odd.what)
	}
	r.countsPoints = true
	r.useBED()
	return nil
}

// uncertain refuses a table that does not show how it counts.
func (r *Reader) uncertain(why string) error {
	r.doubts = doubts{}
	return r.fatalf("%s, and nothing shows whether its starts count from 0 or from 1; "+
		"if from 0, give --region-format bed or call that column chromStart; "+
		"if from 1, give --region-format one-based or call it start1", why)
}

// separator returns what parts the columns of a row that has no header.
func (r *Reader) separator(line []byte) byte {
	if _, isRow := r.leadingRecord(line); isRow {
		return '\t'
	}
	plain := r.bedSeparator(line)
	if f := r.split(line, plain, 3); len(f) == 3 && startsLikeNumber(f[1]) && startsLikeNumber(f[2]) {
		return plain
	}
	// A region string has commas too, but only after its colon.
	for _, separator := range []byte(",;") {
		f := r.split(line, separator, 3)
		if !bytes.ContainsAny(f[0], ":\t") && (isNumeric(r.cell(f, 2)) || isNumeric(r.cell(f, 1)) && r.isRecord(r.cell(f, 0))) {
			return separator
		}
	}
	return plain
}

// hasQuotes reports whether any of a row's first three columns is in quotes.
func hasQuotes(f [][]byte) bool { return slices.ContainsFunc(f[:min(len(f), 3)], isQuoted) }

func startsLikeNumber(field []byte) bool { return len(field) > 0 && isDigit(field[0]) }

func isVCFHeader(line []byte) bool {
	return bytes.HasPrefix(bytes.TrimPrefix(line, []byte("#")), []byte("CHROM\tPOS\tID\tREF\tALT"))
}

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

func (r *Reader) isGFF(line []byte) bool {
	f := r.split(line, '\t', gffAttributes)
	return len(f) == gffAttributes && !isNumeric(f[2]) && isNumeric(f[gffStart]) && isNumeric(f[gffEnd]) &&
		len(f[gffStrand]) == 1 && bytes.ContainsAny(f[gffStrand], "+-.?")
}

// isRegionString reports whether the line is a good region string. Where any
// name is good, a word that could be a header or a comment is not taken for one.
func (r *Reader) isRegionString(line []byte) bool {
	text := r.regionString(line)
	if isNote(line) && (r.names.unindexed() || bytes.IndexByte(text, '#') < 0) {
		return false
	}
	return r.names.parses(text)
}

// stringRow reads a line that is a region string.
func (r *Reader) stringRow(line []byte) (Region, error) {
	if isNote(line) && !r.isRegionString(line) {
		return Region{}, errSkip
	}
	return r.names.parse(r.regionString(line))
}

func (r *Reader) regionString(line []byte) []byte { return r.unquote(bytes.TrimSpace(line)) }
