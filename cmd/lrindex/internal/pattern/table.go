package pattern

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A heading is what a cell of a header says of its column.
type heading int

const (
	noHeading       heading = iota
	sequenceHeading         // "Sequence (5'-3')"
	nameHeading             // "Oligo Name", "ID"
	eitherHeading           // "Primer", "Forward": the cells below must decide
)

var headingWords = map[heading][]string{
	sequenceHeading: {"seq", "seqs", "sequence", "sequences", "sequenz", "séquence", "secuencia", "sequenza"},
	nameHeading:     {"name", "names", "id", "label", "nom", "nombre", "nome", "bezeichnung"},
	eitherHeading: {
		"primer", "primers", "oligo", "oligos", "oligonucleotide", "probe", "probes", "guide", "guides", "grna", "sgrna",
		"crrna", "spacer", "protospacer", "barcode", "motif", "pattern", "patterns", "peptide", "peptides", "epitope",
		"forward", "reverse", "fwd", "rev", "left", "right", "sense", "antisense",
	},
}

// headingOf goes by the last word of a cell that it knows, so "Sequence Name" is
// a name and "Primer sequence" is not. "Primer 1" is a name itself, and
// "Sequence length" neither.
func headingOf(cell string) (h heading) {
	cell = strings.ToLower(cell)
	if cell == "" || isDigit(cell[len(cell)-1]) && !strings.Contains(cell, "5") || strings.Contains(cell, "length") {
		return noHeading
	}
	for word := range strings.FieldsFuncSeq(cell, func(r rune) bool { return !unicode.IsLetter(r) }) {
		known := func(h heading) bool {
			return slices.ContainsFunc(headingWords[h], func(w string) bool { // also as in "PrimerSeq" and "seqID"
				return word == w || strings.HasSuffix(word, w) && slices.Contains([]string{"primer", "oligo", "seq", "sequence"}, strings.TrimSuffix(word, w))
			})
		}
		switch {
		case known(nameHeading):
			h = nameHeading
		case known(sequenceHeading):
			h = sequenceHeading
		case known(eitherHeading) && h == noHeading:
			h = eitherHeading
		}
	}
	return h
}

// A table says which columns of the rows matter.
type table struct {
	header    row   // it has no cells if there is none
	sequences []int // at least one
	name      int   // or -1
	headings  row   // the header, if its cells line up with those below
	width     int   // of the first rows
}

// readTable reads rows of one or more columns. It goes by a header where there is
// one, and otherwise by what the first rows look like.
func (f *file) readTable() error {
	separator := f.separator(f.peek(sampleLines))
	f.named = separator == bySpaces && f.mostlyNamed(f.ahead)
	var rows []row
	for len(f.ahead) > 0 {
		r, err := f.nextRow(separator)
		if err != nil {
			return err
		}
		if r.cells != nil {
			rows = append(rows, r)
		}
	}
	t, rows := f.findTable(rows, separator)
	for {
		for _, r := range rows {
			if err := f.emitRow(t, r); err != nil {
				return err
			}
		}
		r, err := f.nextRow(separator)
		if err != nil || r.cells == nil {
			return err
		}
		rows = append(rows[:0], r)
	}
}

// findTable returns the table that the first rows show, and those that are data.
func (f *file) findTable(rows []row, separator rune) (t table, data []row) {
	const mostTitles = 20
	above := slices.IndexFunc(rows, func(r row) bool { return slices.ContainsFunc(r.cells, f.isSequence) })
	if above < 0 || above > mostTitles {
		above = min(len(rows), 1)
	}
	titles, data := []row(nil), rows
	for i, r := range slices.Backward(rows[:above]) {
		if f.isHeader(r) {
			t.header, titles, data = r, rows[:i], rows[i+1:]
			break
		}
	}
	t.headings, t.width = t.header, max(width(data), len(t.header.cells))
	if separator == bySpaces { // Its words need not line up with the cells below.
		t.headings = row{}
	}
	full := slices.DeleteFunc(slices.Clone(data), func(r row) bool { return len(r.cells) == 1 }) // without bare sequences
	t.sequences = f.sequenceColumns(t.headings, full)
	t.name = f.nameColumn(t.headings, full, t.sequences)
	if t.header.cells == nil && above < len(rows) {
		n := slices.IndexFunc(rows[:above+1], func(r row) bool { return f.resembles(r.cell(min(t.sequences[0], len(r.cells)-1))) })
		titles, data = rows[:max(n, 0)], rows[max(n, 0):]
	}
	for _, r := range titles {
		f.warnf("line %d was skipped as a title or header", r.line)
	}
	if len(t.sequences) > 1 {
		f.warnf("%d columns hold sequences, and each is searched for", len(t.sequences))
	}
	for column, cell := range t.headings.cells {
		passedOver := column != t.name && !slices.Contains(t.sequences, column) && !strings.Contains(cell, "PAM")
		if h := headingOf(cell); passedOver && (h == sequenceHeading || h == eitherHeading) && mostly(full, column, f.isSequence) {
			f.warnf("column %q is not searched for, since its sequences are short beside the others", cell)
		}
	}
	return t, data
}

// isHeader takes a row that has no sequence. It could still have a faulty one,
// beside a name such as "forward" or "my_id", so one heading is not always enough.
func (f *file) isHeader(r row) bool {
	var count [eitherHeading + 1]int
	for _, cell := range r.cells {
		if cell != "" {
			count[headingOf(cell)]++
		}
	}
	headings := count[sequenceHeading] + count[nameHeading] + count[eitherHeading]
	return headings > 1 || headings == 1 && !slices.ContainsFunc(r.cells, func(cell string) bool {
		return headingOf(cell) == noHeading && len(cell) > 3 && f.resembles(cell) && (cell == strings.ToUpper(cell) || count[sequenceHeading] == 0)
	})
}

// mostly reports whether most of a column's cells that are not empty pass a test.
func mostly(rows []row, column int, test func(string) bool) bool {
	votes := 0
	for _, r := range rows {
		if cell := r.cell(column); cell != "" && test(cell) {
			votes++
		} else if cell != "" {
			votes--
		}
	}
	return votes > 0
}

func width(rows []row) (n int) {
	for _, r := range rows {
		n = max(n, len(r.cells))
	}
	return n
}

// sequenceColumns takes the best kind of column that there is, and all of that kind.
func (f *file) sequenceColumns(header row, data []row) []int {
	where := func(test func(column int, h heading) bool) (columns []int) {
		for column := range max(width(data), len(header.cells)) {
			sameCells := func(earlier int) bool { // as when a sequence is its own name
				return !slices.ContainsFunc(data, func(r row) bool { return r.cell(earlier) != r.cell(column) })
			}
			if test(column, headingOf(header.cell(column))) && !slices.ContainsFunc(columns, sameCells) {
				columns = append(columns, column)
			}
		}
		return columns
	}
	long := func(column int) bool { return mostly(data, column, f.isLongSequence) }
	for _, columns := range [][]int{
		// Headed and long. That leaves out an amplicon or a PAM beside them.
		where(func(c int, h heading) bool { return (h == sequenceHeading || h == eitherHeading) && long(c) }),
		where(func(c int, h heading) bool { return h == sequenceHeading && mostly(data, c, f.resembles) }),
		where(func(c int, h heading) bool { return h != nameHeading && long(c) }),
		where(func(_ int, h heading) bool { return h == sequenceHeading }),
		where(func(c int, h heading) bool { return h == eitherHeading && mostly(data, c, f.isSequence) }),
	} {
		if columns != nil {
			return columns
		}
	}
	for _, column := range []int{1, 0, 2, 3} { // A name, which may look like a sequence, usually comes first.
		if mostly(data, column, f.isSequence) {
			return []int{column}
		}
	}
	if isUsed(data, 1) {
		return []int{1}
	}
	return []int{0}
}

func isUsed(rows []row, column int) bool {
	return slices.ContainsFunc(rows, func(r row) bool { return r.cell(column) != "" })
}

// nameColumn takes the best kind of column that there is, or returns -1.
func (f *file) nameColumn(header row, data []row, sequences []int) int {
	var inOrder []int
	for column := range width(data) {
		if !slices.Contains(sequences, column) && isUsed(data, column) {
			inOrder = append(inOrder, column)
		}
	}
	// An oligo's name stands nearer to its sequence than its plate's does.
	distance := func(column int) int { return max(column-sequences[0], sequences[0]-column) }
	nearestFirst := slices.SortedStableFunc(slices.Values(inOrder), func(a, b int) int { return distance(a) - distance(b) })
	isNumber := func(cell string) bool { return strings.Trim(cell, "0123456789.,") == "" }
	for _, kind := range []struct {
		columns []int
		test    func(column int) bool
	}{
		{nearestFirst, func(c int) bool { return strings.Contains(strings.ToLower(header.cell(c)), "name") }},
		{nearestFirst, func(c int) bool { return headingOf(header.cell(c)) == nameHeading }},
		{nearestFirst, func(c int) bool { return headingOf(header.cell(c)) == eitherHeading && !mostly(data, c, f.isSequence) }},
		{inOrder, func(c int) bool { return c < sequences[0] && !mostly(data, c, isNumber) }},
		{inOrder, func(c int) bool { return c < sequences[0] || header.cells == nil && !mostly(data, c, isNumber) }},
	} {
		if i := slices.IndexFunc(kind.columns, kind.test); i >= 0 {
			return kind.columns[i]
		}
	}
	return -1
}

func (f *file) emitRow(t table, r row) error {
	if slices.Equal(r.cells, t.header.cells) { // Two sheets were joined.
		return nil
	}
	if len(r.cells) == 1 && (t.sequences[0] == 0 || f.resembles(r.cells[0])) {
		return f.emit(Pattern{Letters: r.cells[0], Line: r.line})
	}
	if t.sequences[0] == 0 && t.header.cells == nil && len(t.sequences) == 1 && !f.isLongSequence(r.cell(0)) && f.isLongSequence(r.cell(1)) {
		return f.emit(Pattern{r.cell(0), r.cell(1), r.line}) // a named row among bare sequences
	}
	if len(r.cells) > t.width && slices.ContainsFunc(r.cells[t.width:], f.isLongSequence) {
		return f.errorf(r.line, "this row has a sequence in a column that the first rows lack; give it a row of its own")
	}
	name, before := r.cell(t.name), f.patterns
	for _, column := range t.sequences {
		p := Pattern{name, r.cell(column), r.line}
		if p.Letters == "" {
			continue
		}
		if len(t.sequences) > 1 && name != "" {
			p.Name += "/" + cmp.Or(t.headings.cell(column), fmt.Sprint(column+1))
		}
		if err := f.emit(p); err != nil {
			return err
		}
	}
	// A row with no name either is an unused well, unless its cells have slipped.
	if f.patterns == before && (name != "" || slices.ContainsFunc(r.cells, f.isSequence)) {
		return f.errorf(r.line, "%.80q has no sequence in column %d", cmp.Or(name, "the row"), t.sequences[0]+1)
	}
	return nil
}
