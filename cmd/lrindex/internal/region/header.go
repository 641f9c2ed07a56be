package region

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// A header is a line that heads a table, and the plan as far as it shows that.
type header struct {
	*plan
	line      heldLine
	headings  headings
	commented bool
}

// headings are those of a table's columns, less the "[1]" with which bcftools numbers them.
type headings []struct {
	raw          string
	plain, lower string // its letters and digits
}

func newHeadings(fields [][]byte) headings {
	h := make(headings, len(fields))
	for i, field := range fields {
		if number, rest, ok := bytes.Cut(field, []byte("]")); ok && len(number) > 1 && number[0] == '[' && allDigits(number[1:]) {
			field = rest
		}
		plain := strings.Join(strings.FieldsFunc(string(field), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }), "")
		h[i].raw, h[i].plain, h[i].lower = strings.Trim(string(field), `"`), plain, strings.ToLower(plain)
	}
	return h
}

// find returns the first column from a given one on that has one of the wanted
// headings, or none.
func (h headings) find(wanted string, from int) int {
	for i := from; i < len(h); i++ {
		for heading := range strings.FieldsSeq(wanted) {
			suffix, isSuffix := strings.CutPrefix(heading, "*")
			if h[i].plain == heading || h[i].lower == heading || strings.Contains(heading, "_") && strings.EqualFold(h[i].raw, heading) ||
				isSuffix && strings.HasSuffix(h[i].lower, suffix) {
				return i
			}
		}
	}
	return none
}

// place finds the columns of a dialect's region.
func (h headings) place(d *dialect) (p place, ok bool) {
	if p.start = h.find(d.start, 0); p.start == none {
		return p, false
	}
	if p.end = p.start; d.end != "" {
		if p.end = h.find(d.end, p.start+1); p.end == none && d.start != anyPosition {
			p.end = h.find(d.end, 0)
		}
		if p.end > p.start+1 && h.find(anyStart, p.end-1) == p.end-1 {
			return p, false // That end has a start of its own.
		}
	}
	if d.name != "" {
		p.name = h.find(d.name, 0)
	} else if p.name = h.find(anyName, 0); p.name == none {
		p.name = h.find(vagueName, 0)
	}
	if p.name == none && d.name == "" && p.start == 1 {
		p.name = 0
	}
	return p, p.name != none && p.end != none && (!d.leading || p == bedColumns)
}

// match returns the plan of the table if the headings are of the dialect, or nil.
func (h headings) match(d *dialect) *plan {
	first, ok := h.place(d)
	if !ok || d.with != "" && h.find(d.with, 0) == none || d.first != "" && h.find(d.first, 0) != 0 {
		return nil
	}
	p := newPlan(d.counts, first)
	if d.second != nil {
		second, ok := h.place(d.second)
		if !ok {
			return nil
		}
		p.places = append(p.places, second)
	} else if d.end == "" {
		p.ref = h.find(anyREF, first.start+1)
	}
	p.dialect, p.width = d, h.find(anyWidth, 0)
	if p.label = h.find(d.label, 0); d.label == "" {
		p.label = h.find(anyLabel, 0)
	}
	if p.label == first.name {
		p.label = none
	}
	return p
}

// plan returns that of the best dialect, or nil if none matches.
func (h headings) plan() (best *plan) {
	for i := range dialects {
		if p := h.match(&dialects[i]); p != nil && (best == nil || p.places[0].start < best.places[0].start) {
			best = p
		}
	}
	return best
}

// locusPlan returns that of a table whose regions are one column of strings, or nil.
func (h headings) locusPlan() *plan {
	column := h.find(anyLocus, 0)
	if column == none {
		return nil
	}
	p := newPlan(oneBased, place{column, none, none})
	p.dialect, p.label = &dialect{}, h.find(anyLabel, 0)
	return p
}

// parseHeader returns nil if the line is no known header.
func (d *detector) parseHeader(line []byte) *header {
	bare := bytes.TrimLeft(line, "# ")
	separators := []byte{'\t', ',', ';', blanks}
	if bytes.IndexByte(bytes.TrimSpace(bare), '\t') >= 0 {
		separators = separators[:1] // The others are inside headings.
	}
	for _, match := range []func(headings) *plan{headings.plan, headings.locusPlan} {
		for _, separator := range separators {
			f := d.split(bare, separator, maxColumns)
			if len(f) < 2 || isNumeric(f[1]) {
				continue
			}
			h := newHeadings(f)
			p := match(h)
			if p == nil || p.holdsStrings() && separator == blanks || slices.ContainsFunc(f[:p.places[0].end+1], isNumeric) {
				continue
			}
			p.separator, p.columns = separator, len(f)
			return &header{p, d.hold(line), h, table.IsNote(line)}
		}
	}
	return nil
}

// heads reports whether the row is one of the header's table. Tabs mark a header;
// without them, it must fit the row.
func (d *detector) heads(h *header, row []byte) bool {
	at, f := h.places[0], d.split(row, h.separator, maxColumns)
	switch {
	case h.holdsStrings():
		return bytes.IndexByte(d.cell(f, at.name), ':') >= 0
	case h.separator == '\t':
		return true
	case !isNumeric(d.cell(f, at.start)) || !isNumeric(d.cell(f, at.end)):
		return false
	case at.start != at.end:
		return len(f) == h.columns || at == bedColumns || h.convention != unknown
	}
	return h.columns == 2 || len(f) == h.columns && (at.start == 1 || bytes.IndexByte(row, '\t') < 0)
}

// mayHead reports whether a comment that matches no dialect looks like a header
// of the row all the same, and not like prose or a row that was commented out.
func (d *detector) mayHead(comment, row []byte) bool {
	columns := len(d.split(row, d.separator(row), maxColumns))
	comment = bytes.TrimLeft(comment, "# ")
	f := d.split(comment, '\t', maxColumns)
	if len(f) < min(columns, 3) {
		if f = d.split(comment, blanks, maxColumns); len(f) != columns || newHeadings(f).find(anyName, 0) != 0 {
			return false
		}
	}
	return !slices.ContainsFunc(f[:min(len(f), 3)], func(field []byte) bool { return len(field) == 0 || isNumeric(field) })
}
