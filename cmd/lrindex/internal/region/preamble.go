package region

import (
	"bytes"
	"slices"
	"strings"
)

// maxHeld is the most lines of title that a file may have.
const maxHeld = 10

// A preamble is what has been seen above the first row.
type preamble struct {
	header     *table // from the last line that is a header, or may be one
	headerLine heldLine
	comment    heldLine // the last, if it is no known header
	dictionary bool     // whether there were SAM's @ lines, as Picard and GATK write
	held       []heldLine
	title      heldLine // the last that was skipped, until a warning tells of it
}

// A heldLine is a line that is not understood. Only what follows shows whether
// it is a title or a bad row.
type heldLine struct {
	text   []byte
	number int64
}

func (r *Reader) hold(line []byte) heldLine {
	return heldLine{text: bytes.Clone(line), number: r.lines.number}
}

// readPreamble looks at a line while the format is unknown. It returns nil for
// a row, errSkip for a line above the rows, or an error.
func (r *Reader) readPreamble(line []byte) error {
	if bytes.IndexByte(line, 0) >= 0 && !isNote(line) {
		return r.fatalf("there is a zero byte, so the file is damaged or is not text; regions must be %s", formats)
	}
	if text := r.regionString(line); slices.Contains(strings.Fields(anyLocus), strings.ToLower(string(text))) && !r.isRecord(text) {
		r.row = r.stringRow
		r.skipTitles()
		return errSkip
	}
	if _, isRow := r.leadingRecord(line); isRow || r.isRegionString(line) {
		return nil
	}
	switch bare := bytes.TrimLeft(line, `" `); {
	case bytes.HasPrefix(bare, []byte("##fileformat=VCF")), isVCFHeader(bare):
		r.row = r.vcfRow
		r.skipTitles()
	case bytes.HasPrefix(bare, []byte("##gff-version")):
		r.row = r.gffRow
		r.skipTitles()
	case isNote(line):
		return r.readComment(line)
	case isDictionaryLine(line):
		r.dictionary = true
		r.checkDeclaredLength(line)
	case r.isGFF(line):
		return nil
	case isBrowserLine(line), len(bare) == len("sep=;") && bytes.HasPrefix(bare, []byte("sep=")):
	case foreignFormat(line) != "":
		return r.fatalf("%s; regions must be %s", foreignFormat(line), formats)
	default:
		return r.readHeaderOrTitle(line)
	}
	return errSkip
}

// foreignFormat says what a line shows its file to be, if that holds no regions.
func foreignFormat(line []byte) string {
	word, _ := cutWord(line)
	switch {
	case bytes.HasPrefix(line, []byte(">")), bytes.HasPrefix(line, []byte("LOCUS  ")):
		return "this is a sequence file"
	case string(word) == "fixedStep", string(word) == "variableStep":
		return "this is WIG"
	case bytes.HasPrefix(line, []byte(`{"`)), bytes.HasPrefix(line, []byte(`[{`)), string(line) == "{", string(line) == "[":
		return "this is JSON"
	}
	return ""
}

func isDictionaryLine(line []byte) bool {
	tag, _, _ := bytes.Cut(line, []byte("\t"))
	return slices.Contains([]string{"@HD", "@SQ", "@RG", "@PG", "@CO"}, string(tag))
}

func (r *Reader) readComment(line []byte) error {
	if bytes.IndexByte(line, '#') < 0 {
		return errSkip
	}
	r.checkDeclaredLength(line)
	if t := r.parseHeader(line); t != nil && (r.header == nil || r.header.commented || r.header.separator == blanks && t.separator == '\t') {
		return r.takeHeader(t, line)
	}
	r.comment = r.hold(line)
	return errSkip
}

func (r *Reader) takeHeader(t *table, line []byte) error {
	if l := t.layout; l.refusal != "" && (r.Format == Auto || l.own) {
		return r.fatalf("this is %s, from %s; regions must be %s", l.refusal, l.writer, formats)
	}
	if r.header != nil && !r.header.commented {
		r.held = append(r.held, r.headerLine) // It was a title, with a header's words.
	}
	if t.layout.byShape {
		r.preamble = preamble{}
		return errSkip
	}
	r.skipTitles()
	r.header, r.headerLine, r.comment = t, r.hold(line), heldLine{}
	return errSkip
}

// readHeaderOrTitle is readPreamble for a line of no special form.
func (r *Reader) readHeaderOrTitle(line []byte) error {
	if t := r.header; t != nil && r.heads(t, line) &&
		(t.holdsStrings() || isNumeric(r.cell(r.split(line, t.separator, maxColumns), t.places[0].start))) {
		return nil
	}
	if t := r.parseHeader(line); t != nil && (r.header == nil || r.header.commented || !t.holdsStrings()) {
		return r.takeHeader(t, line)
	}
	f := r.split(line, r.separator(line), maxColumns)
	isRow := len(f) >= 3 && isNumeric(r.cell(f, 1)) && isNumeric(r.cell(f, 2)) || isVariant(f) || r.findShape(shapes, f) != nil
	switch t := r.header; {
	case isRow, t != nil && (!t.commented || r.heads(t, line) && r.mayBeRow(line, nil)):
		return nil
	case len(r.held) == maxHeld:
		return r.releaseLast()
	}
	r.held = append(r.held, r.hold(line))
	return errSkip
}

// mayBeRow reports whether a line that is not understood could be a bad row, or
// one of an unknown record, like the given row if there is one.
func (r *Reader) mayBeRow(line, like []byte) bool {
	columns := 1
	if like != nil && !r.isRegionString(like) {
		columns = len(r.split(like, r.separator(like), maxColumns))
	}
	f := r.split(line, r.separator(line), maxColumns)
	switch {
	case r.isRecord(r.cell(f, 0)):
		return true
	case like != nil && len(f) != columns:
		return false
	}
	return len(f) <= 1 || slices.ContainsFunc(f[1:], isNumeric)
}

// skipTitles drops the held lines, which a header has shown to be titles.
func (r *Reader) skipTitles() {
	if len(r.held) > 0 {
		r.warnAt(r.held[0].number, "skipped "+quote(r.held[0].text)+" as a title"+andMore(len(r.held)-1))
	}
	r.held = nil
}

func andMore(lines int) string {
	if lines == 0 {
		return ""
	}
	return ", and what follows it above the header"
}

// release deals with the held lines once a row has come, and no header. From the
// first that may be a row they are read as rows, so that their faults are told.
func (r *Reader) release(row []byte) {
	held, now := r.held, r.lines.number
	r.held = nil
	for len(held) > 0 && !r.mayBeRow(held[0].text, row) {
		r.title, held = held[0], held[1:]
	}
	for _, line := range held {
		r.lines.number = line.number
		r.enqueue(r.parseRow(line.text))
	}
	r.lines.number = now
}

// releaseLast is release for lines that no sure row follows, so none is a title.
func (r *Reader) releaseLast() error {
	if len(r.held) > 0 && !slices.ContainsFunc(r.held, func(l heldLine) bool { return r.mayBeRow(l.text, nil) }) {
		r.lines.number = r.held[0].number
		return r.fatalf("%s is not a row of %s", quote(r.held[0].text), formats)
	}
	r.release(nil)
	return nil
}
