package region

import (
	"bytes"
	"strconv"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// plainSeparator returns that of a line whose columns could be in any order.
func plainSeparator(line []byte) byte {
	commas, semicolons := bytes.Count(line, []byte(",")), bytes.Count(line, []byte(";"))
	switch {
	case bytes.IndexByte(line, '\t') >= 0:
		return '\t'
	case commas+semicolons == 0:
		return blanks
	case commas > semicolons:
		return ','
	}
	return ';'
}

// texts returns the cells of a line that may be a header.
func (d *detector) texts(line []byte, separator byte) (cells []string) {
	for _, field := range d.split(bytes.TrimLeft(line, "# "), separator, table.MaxColumns) {
		cells = append(cells, string(d.unquote(field)))
	}
	return cells
}

// hasChosenStart reports whether the line has a number in the column that the
// user gave by its number for the start.
func (d *detector) hasChosenStart(line []byte) bool {
	column, _ := strconv.Atoi(d.Columns[1])
	return isNumeric(d.cell(d.split(line, plainSeparator(line), table.MaxColumns), column-1))
}

// headerText returns the line above the rows that is most likely their header, known or not.
func (d *detector) headerText() []byte {
	switch {
	case d.header != nil && !(d.header.commented && d.title.text != nil):
		return d.header.line.text
	case d.title.text != nil:
		return d.title.text
	}
	return d.comment.text
}

// choose returns the columns that the values of a flag mean.
func (d *detector) choose(flag string, choices []string, row []byte, separator byte) ([]int, error) {
	var headings []string
	width := len(d.split(row, separator, table.MaxColumns))
	if text := d.headerText(); text != nil {
		hasRowName := string(d.cell(d.fields, 0)) == "1" && !table.IsNote(text)
		if headings = d.texts(text, separator); hasRowName && width == len(headings)+1 {
			headings = append([]string{""}, headings...) // R gives its row numbers no heading.
		}
	}
	return d.file.Choose(flag, choices, headings, width)
}

// chosenPlan is that of the columns that the user gave.
func (d *detector) chosenPlan(row []byte) (*plan, error) {
	separator := plainSeparator(row)
	if text := d.headerText(); text != nil && table.Heads(d.texts(text, plainSeparator(text)), d.Columns) {
		separator = plainSeparator(text)
	}
	c, err := d.choose("--region-columns", d.Columns, row, separator)
	if err != nil {
		return nil, err
	}
	at, h := place{c[0], c[1], c[len(c)-1]}, d.split(bytes.TrimLeft(d.headerText(), "# "), separator, table.MaxColumns)
	p, headings := newPlan(unknown, at), newHeadings(h)
	if known := headings.plan(); known != nil && known.places[0].start == at.start {
		p.convention, p.dialect = known.convention, known.dialect
	}
	f := d.split(row, separator, table.MaxColumns)
	if p.separator, p.columns = separator, max(len(f), len(headings)); len(f) <= len(headings) {
		p.label = headings.find(anyLabel, 0)
	}
	const noSign = "nothing shows how the chosen columns count"
	switch {
	case d.Format == BED && at.end == at.start, d.Format == Auto && at.end == at.start && p.convention == zeroBased:
		p.convention = zeroBasedClosed
	case d.Format != Auto && at.end != at.start:
		d.useFormat(p)
	case d.Format != Auto, at.end == at.start && p.convention == unknown:
		p.convention = oneBased
	case p.convention != unknown && p.dialect.likely:
		p.assume("the header is like that of " + p.dialect.writer)
	case p.convention != unknown:
	case bytes.Equal(d.cell(f, at.start), d.cell(f, at.end)):
		p.convention, p.doubt = oneBased, noSign+", but for a first row whose start equals its end"
	default:
		p.convention, p.doubt, p.countsPoints = zeroBased, noSign, true
	}
	return p, nil
}
