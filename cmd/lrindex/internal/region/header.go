package region

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// A header is the headings of a table's columns, less all but their letters and
// digits, and less the "[1]" with which bcftools numbers them.
type header struct{ asWritten, lower []string }

func newHeader(fields [][]byte) header {
	var h header
	for _, field := range fields {
		if number, rest, ok := bytes.Cut(field, []byte("]")); ok && len(number) > 1 && number[0] == '[' && allDigits(number[1:]) {
			field = rest
		}
		heading := strings.Map(func(c rune) rune {
			if unicode.IsLetter(c) || unicode.IsDigit(c) {
				return c
			}
			return -1
		}, string(field))
		h.asWritten, h.lower = append(h.asWritten, heading), append(h.lower, strings.ToLower(heading))
	}
	return h
}

// find returns the first column from a given one on that has one of the
// headings, or none.
func (h header) find(headings string, from int) int {
	first := none
	for heading := range strings.FieldsSeq(headings) {
		suffix, isSuffix := strings.CutPrefix(heading, "*")
		for i := from; i < len(h.lower) && (first == none || i < first); i++ {
			if h.asWritten[i] == heading || h.lower[i] == heading || isSuffix && strings.HasSuffix(h.lower[i], suffix) {
				first = i
			}
		}
	}
	return first
}

// place finds the columns of a layout's region.
func (h header) place(l *layout) (p place, ok bool) {
	if p.start = h.find(l.start, 0); p.start == none {
		return p, false
	}
	if p.end = p.start; l.end != "" {
		if p.end = h.find(l.end, p.start+1); p.end == none && l.start != anyPosition {
			p.end = h.find(l.end, 0)
		}
		if p.end > p.start+1 && h.find(anyStart, p.end-1) == p.end-1 {
			return p, false // That end has a start of its own.
		}
	}
	if l.name != "" {
		p.name = h.find(l.name, 0)
	} else if p.name = h.find(anyName, 0); p.name == none {
		p.name = h.find(vagueName, 0)
	}
	if p.name == none && l.name == "" && p.start == 1 {
		p.name = 0
	}
	return p, p.name != none && p.end != none && (!l.leading || p == bedColumns)
}

// match returns the table that the header heads if it is of the layout, or nil.
func (h header) match(l *layout) *table {
	first, ok := h.place(l)
	if !ok || l.with != "" && h.find(l.with, 0) == none || l.first != "" && h.find(l.first, 0) != 0 {
		return nil
	}
	t := newTable(l.counts, first)
	if l.second != nil {
		second, ok := h.place(l.second)
		if !ok {
			return nil
		}
		t.places = append(t.places, second)
	} else if l.end == "" {
		t.ref = h.find(anyREF, first.start+1)
	}
	t.layout, t.width = l, h.find(anyWidth, 0)
	bed, _ := h.place(&bedLayout)
	t.headedAsBED = bed == bedColumns && first == bedColumns
	if t.label = h.find(l.label, 0); l.label == "" {
		t.label = h.find(anyLabel, 0)
	}
	if t.label == first.name {
		t.label = none
	}
	return t
}

// table returns the table that the header heads, or nil if no layout matches.
func (h header) table() (best *table) {
	for i := range layouts {
		if t := h.match(&layouts[i]); t != nil && (best == nil || t.places[0].start < best.places[0].start) {
			best = t
		}
	}
	return best
}

// locusTable returns a table whose regions are one column of strings, or nil.
func (h header) locusTable() *table {
	column := h.find(anyLocus, 0)
	if column == none {
		return nil
	}
	t := newTable(oneBased, place{column, none, none})
	t.layout, t.label = &layout{}, h.find(anyLabel, 0)
	return t
}

// parseHeader returns the table that a line heads, or nil if it is no header.
func (r *Reader) parseHeader(line []byte) *table {
	commented := isNote(line)
	line = bytes.TrimLeft(line, "# ")
	separators := []byte{'\t', ',', ';', blanks}
	if bytes.IndexByte(bytes.TrimSpace(line), '\t') >= 0 {
		separators = separators[:1] // The others are inside headings.
	}
	for _, match := range []func(header) *table{header.table, header.locusTable} {
		for _, separator := range separators {
			f := r.split(line, separator, maxColumns)
			if len(f) < 2 || isNumeric(f[1]) {
				continue
			}
			t := match(newHeader(f))
			if t == nil || t.holdsStrings() && separator == blanks || slices.ContainsFunc(f[:t.places[0].end+1], isNumeric) {
				continue
			}
			t.separator, t.columns, t.commented, t.quoted = separator, len(f), commented, isQuoted(f[0])
			return t
		}
	}
	return nil
}

// mayBeProse reports whether the table's header could be a comment or a title
// that only has a header's words.
func (t *table) mayBeProse(row []byte) bool {
	return t.commented || t.holdsStrings() || t.separator == blanks && bytes.IndexByte(row, '\t') >= 0
}

// heads reports whether the row is one of the table. Tabs mark a header; without
// them, it must fit the row.
func (r *Reader) heads(t *table, row []byte) bool {
	p := t.places[0]
	if t.holdsStrings() {
		return bytes.IndexByte(r.cell(r.split(row, t.separator, maxColumns), p.name), ':') >= 0
	}
	if t.separator == '\t' {
		return true
	}
	f := r.split(row, t.separator, maxColumns)
	switch {
	case !isNumeric(r.cell(f, p.start)) || !isNumeric(r.cell(f, p.end)):
		return false
	case p.start != p.end:
		return len(f) == t.columns || p == bedColumns || t.convention != unknown
	}
	return t.columns == 2 || len(f) == t.columns && (p.start == 1 || bytes.IndexByte(row, '\t') < 0)
}

// mayHead reports whether a comment that matches no layout looks like a header
// of the row all the same, and not like prose or a row that was commented out.
func (r *Reader) mayHead(comment, row []byte) bool {
	columns := len(r.split(row, r.separator(row), maxColumns))
	comment = bytes.TrimLeft(comment, "# ")
	f := r.split(comment, '\t', maxColumns)
	if len(f) < min(columns, 3) {
		if f = r.split(comment, blanks, maxColumns); len(f) != columns || newHeader(f).find(anyName, 0) != 0 {
			return false
		}
	}
	return !slices.ContainsFunc(f[:min(len(f), 3)], func(field []byte) bool { return len(field) == 0 || isNumeric(field) })
}
