package region

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/lazy"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// maxHeld is the most lines of title that a file may have.
const maxHeld = 10

// A detector keeps what stands above the first row.
type detector struct {
	*source
	declared     syntax   // by a line such as ##fileformat=VCF
	header       *header  // the last line that is one, or may be
	comment      heldLine // the last, if it is no known header
	dictionary   bool     // whether there were SAM's @ lines, as Picard and GATK write
	held         []heldLine
	title        heldLine // the last that was skipped, which may be an unknown header
	titleDoubted bool     // whether the plan's doubt tells of that
}

// A heldLine is a line that is not understood. Only what follows shows whether
// it is a title or a bad row.
type heldLine struct {
	text   []byte
	number int64
}

func (d *detector) hold(line []byte) heldLine { return heldLine{bytes.Clone(line), d.file.Line} }

// foreignFormats hold no regions, and are known by the start of a line.
var foreignFormats = map[string]func() *regexp.Regexp{
	"a sequence file": lazy.Regexp(`^(>|LOCUS  )`),
	"WIG":             lazy.Regexp(`^(fixed|variable)Step\b`),
	"JSON":            lazy.Regexp(`^(\{"|\[\{|[\[{]$)`),
}

// take returns nil for the first row, errSkip for a line above it, or an error.
func (d *detector) take(line []byte) error {
	if d.declared != tableSyntax {
		return nil
	}
	if err := d.file.CheckText(line, d.file.Line); err != nil && !table.IsNote(line) {
		return err
	}
	text, bare := d.regionString(line), bytes.TrimLeft(line, `" `)
	_, isRow := d.leadingRecord(line)
	switch {
	case d.Columns != nil && table.Heads(d.texts(line, plainSeparator(line)), d.Columns):
		d.skipTitles()
		d.title = d.hold(line)
	case slices.Contains(strings.Fields(anyLocus), strings.ToLower(string(text))) && !d.isRecord(text):
		d.declared = stringSyntax
	case isRow || d.isRegionString(line):
		return nil
	case bytes.HasPrefix(bare, []byte("##fileformat=VCF")), bytes.HasPrefix(bytes.TrimPrefix(bare, []byte("#")), []byte("CHROM\tPOS\tID\tREF\tALT")):
		d.declared = vcfSyntax
	case bytes.HasPrefix(bare, []byte("##gff-version")):
		d.declared = gffSyntax
	case table.IsNote(line):
		return d.takeComment(line)
	case isDictionaryLine(line):
		d.dictionary = true
	case d.isGFF(line):
		return nil
	case !isBrowserLine(line) && !table.NamesSeparator(line):
		return d.takeHeaderOrTitle(line)
	}
	if d.declared != tableSyntax {
		d.skipTitles()
	}
	return errSkip
}

func isDictionaryLine(line []byte) bool {
	tag, _, _ := bytes.Cut(line, []byte("\t"))
	return slices.Contains([]string{"@HD", "@SQ", "@RG", "@PG", "@CO"}, string(tag))
}

func (d *detector) takeComment(line []byte) error {
	if bytes.IndexByte(line, '#') < 0 {
		return errSkip
	}
	if h := d.parseHeader(line); h != nil && (d.header == nil || d.header.commented || d.header.separator == blanks && h.separator == '\t') {
		return d.takeHeader(h)
	}
	d.comment = d.hold(line)
	return errSkip
}

func (d *detector) takeHeader(h *header) error {
	if l := h.dialect; l.refusal != "" && d.Columns == nil && (d.Format == Auto || l.own) {
		return d.fatalf("this is %s, from %s; %s", l.refusal, l.writer, expected)
	}
	if d.header != nil && !d.header.commented {
		d.held = append(d.held, d.header.line) // It was a title, with a header's words.
	}
	if h.dialect.byShape {
		*d = detector{source: d.source}
		return errSkip
	}
	d.skipTitles()
	d.header, d.comment = h, heldLine{}
	return errSkip
}

// restart reports whether a comment between rows starts a new table, as when
// files are joined with cat. It must be a header that shows how it counts.
func (d *detector) restart(line []byte) bool {
	if bytes.IndexByte(line, '\t') < 0 || !table.IsNote(line) || d.Columns != nil {
		return false
	}
	h := d.parseHeader(line)
	if h == nil || h.separator != '\t' || h.holdsStrings() || h.convention == unknown && !h.dialect.own {
		return false
	}
	*d = detector{source: d.source, header: h}
	return true
}

// takeHeaderOrTitle is take for a line of no special form.
func (d *detector) takeHeaderOrTitle(line []byte) error {
	for what, start := range foreignFormats {
		if start().Match(line) {
			return d.fatalf("this is %s; %s", what, expected)
		}
	}
	old := d.header
	if d.Columns != nil && (d.title.text != nil || d.hasChosenStart(line)) ||
		old != nil && d.heads(old, line) && (old.holdsStrings() || isNumeric(d.cell(d.split(line, old.separator, maxColumns), old.places[0].start))) {
		return nil
	}
	if h := d.parseHeader(line); h != nil && (old == nil || old.commented || !h.holdsStrings()) {
		return d.takeHeader(h)
	}
	f := d.split(line, d.separator(line), maxColumns)
	isRow := len(f) >= 3 && isNumeric(d.cell(f, 1)) && isNumeric(d.cell(f, 2)) || isVariant(f) || d.findShape(shapes, f) != nil
	if isRow || old != nil && (!old.commented || d.heads(old, line) && d.mayBeRow(line, nil)) {
		return nil
	}
	if len(d.held) == maxHeld {
		return d.refuseHeld()
	}
	d.held = append(d.held, d.hold(line))
	return errSkip
}

// mayBeRow reports whether a line that is not understood could be a bad row, or
// one of an unknown record, like the given row if there is one.
func (d *detector) mayBeRow(line, like []byte) bool {
	columns := 1
	if like != nil && !d.isRegionString(like) {
		columns = len(d.split(like, d.separator(like), maxColumns))
	}
	f := d.split(line, d.separator(line), maxColumns)
	return d.isRecord(d.cell(f, 0)) || (like == nil || len(f) == columns) && (len(f) <= 1 || slices.ContainsFunc(f[1:], isNumeric))
}

// skipTitles drops the held lines, which a header has shown to be titles.
func (d *detector) skipTitles() {
	if len(d.held) > 0 {
		d.file.WarnOfTitle(d.held[0].number, string(d.held[0].text), len(d.held)-1)
	}
	d.held = nil
}

// release deals with the held lines once a row has come, and no header, or with a
// nil row at the end. It returns them from the first that may be a row.
func (d *detector) release(row []byte) (rows []heldLine) {
	rows, d.held = d.held, nil
	for len(rows) > 0 && !d.mayBeRow(rows[0].text, row) {
		d.title, rows = rows[0], rows[1:]
	}
	return rows
}

// refuseHeld fails if lines are held, of which none may be a row.
func (d *detector) refuseHeld() error {
	if len(d.held) == 0 || slices.ContainsFunc(d.held, func(l heldLine) bool { return d.mayBeRow(l.text, nil) }) {
		return nil
	}
	if d.title = d.held[0]; d.Columns != nil { // The user's headings may be misspelled.
		if _, err := d.chosenPlan(d.title.text); err != nil {
			return err
		}
	}
	return d.file.Errorf(d.held[0].number, notARow, quote(d.held[0].text))
}

const notARow = "%s is not a row of BED, VCF, GFF3, GTF, a known table or region strings; " + chooseColumns

const chooseColumns = "--region-columns NAME,START,END says which columns to read"
