package pattern

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
)

// A sheet is a table that is being read by its plan.
type sheet struct {
	*reader
	plan
	suffixes map[int]string // that tell the patterns of a row apart, by column

	rows, empty int64 // that have a sequence, and that have none
	firstEmpty  row
	strays      int64 // oligos outside the columns that are searched
}

// mostStrays is how many oligos that are not searched for get a warning each.
const mostStrays = 100

// readSheet reads rows of one or more columns, and says which it took.
func (r *reader) readSheet(comments []line) (from string, err error) {
	syntax := r.findSyntax(r.peek(sampleLines))
	above := make([]row, len(comments))
	for i, comment := range comments {
		above[i].cells, _ = r.split(comment, syntax) // What cannot be split is no header.
	}
	var rows []row
	for len(r.ahead) > 0 {
		w, err := r.nextRow(syntax)
		if err != nil {
			return "", err
		}
		if w.cells != nil {
			rows = append(rows, w)
		}
	}
	s := &sheet{reader: r, suffixes: map[int]string{}}
	if s.plan, rows, err = r.decide(rows, above, syntax); err != nil {
		return "", err
	}
	for _, w := range rows {
		if err := s.readRow(w); err != nil {
			return "", err
		}
	}
	for {
		w, err := r.nextRow(syntax)
		if err == nil && w.cells == nil {
			return s.finish()
		}
		if err == nil {
			err = s.readRow(w)
		}
		if err != nil {
			return "", err
		}
	}
}

func (s *sheet) readRow(w row) error {
	if slices.Equal(w.cells, s.header.cells) { // Two sheets were joined.
		return nil
	}
	columns, name, unread := s.columnsOf(w)
	if len(columns) == 0 {
		if s.empty++; s.empty == 1 {
			s.firstEmpty = w
		}
	} else if s.rows++; unread != table.None {
		s.file.WarnOnce(w.line, "%s in %s is no sequence, so it was skipped, as any other such cell is", table.Quote(w.cells[unread]), s.describe(unread))
	}
	if s.Columns == nil {
		s.warnOfStrays(w, columns, name)
	}
	for _, column := range columns {
		p := Pattern{Letters: w.cells[column], Line: w.line, RowName: w.cell(name), Column: column + 1, Heading: s.headings.cell(column), Cells: w.cells}
		if own, ok := s.ownNames[column]; ok && p.RowName == "" {
			p.Name = w.cell(own)
		} else if p.Name = p.RowName; p.Name != "" && (len(s.sequences) > 1 || len(columns) > 1 && !s.searches(column)) {
			p.Name += s.suffix(column)
		}
		if first, rest, ok := strings.Cut(p.Letters, " "); ok && s.isPrimer(first) && len(rest) >= shortestPrimer && !strings.Contains(rest, " ") {
			s.file.WarnOnce(w.line, "the two oligos in one cell were joined; if they are two patterns, give each a cell")
		}
		if err := s.emit(p); err != nil {
			return err
		}
	}
	return nil
}

// columnsOf returns where a row has its sequences and its name, and a cell that
// should hold a sequence but does not. The last two may be table.None.
func (s *sheet) columnsOf(w row) (columns []int, name, unread int) {
	name, unread = s.name, table.None
	for i, cell := range w.cells {
		switch wasEmpty := i >= len(s.columns) || s.columns[i].filled() == 0; {
		case s.searches(i) && s.accepts(cell, w.kinds[i], s.amongOligos(i) && s.Columns == nil):
			columns = append(columns, i)
		case s.searches(i) && w.kinds[i] != missing:
			unread = i
		case wasEmpty && i != name && s.Columns == nil && w.kinds[i] == oligo:
			columns = append(columns, i)
		}
	}
	// A list may mix bare sequences with named ones, so its cells need not line up.
	if s.Columns == nil && (len(w.cells) == 1 || s.headings.cells == nil) && w.firstOligo() != table.None {
		if len(columns) == 0 || len(columns) == 1 && w.kinds[columns[0]] == short {
			columns, unread = []int{w.firstOligo()}, table.None
		}
		if name == table.None && unread <= 0 && s.Label == "" && columns[0] == 1 && !s.searches(1) {
			name, unread = 0, table.None
		}
	}
	if s.Label == "" && slices.Contains(columns, name) {
		name = table.None
	}
	return columns, name, unread
}

// suffix returns a column's heading, or its number if that does not tell it apart.
func (s *sheet) suffix(column int) string {
	if s.suffixes[column] == "" {
		heading := s.headings.cell(column)
		if heading != "" && slices.ContainsFunc(s.sequences, func(other int) bool { return other != column && s.headings.cell(other) == heading }) {
			heading = ""
		}
		s.suffixes[column] = "/" + cmp.Or(heading, fmt.Sprint(column+1))
	}
	return s.suffixes[column]
}

// warnOfStrays names the oligos of a row that are in none of its searched columns.
func (s *sheet) warnOfStrays(w row, searched []int, name int) {
	for i, cell := range w.cells {
		if _, isSearched := slices.BinarySearch(searched, i); isSearched || w.kinds[i] < short || len(cell) < shortestSite || i == name && s.Label != "" {
			continue
		}
		k, strays := w.kinds[i], []string{cell}
		if k == faulty && primersIn(cell) != nil {
			strays = primersIn(cell)
		} else if isSite := k == short && i != name && s.Alphabet == index.DNA && countLetters(cell).share(100); k < faulty && !isSite {
			continue
		}
		for _, stray := range strays {
			if slices.ContainsFunc(searched[:min(len(searched), mostStrays)], func(column int) bool { // as in a name made of the oligo
				return w.cells[column] == stray || k == faulty && overlaps(stray, w.cells[column])
			}) {
				continue
			}
			if s.strays++; s.strays <= mostStrays {
				s.file.Warnf("line %d: %s in %s is not searched for; --pattern-columns chooses the columns", w.line, table.Quote(stray), s.describe(i))
			}
		}
	}
}

// overlaps reports whether one oligo is a part of another. Longer sequences are
// not compared, so that a row takes linear time.
func overlaps(a, b string) bool {
	const longest = 1000
	return len(a)+len(b) < longest && (strings.Contains(a, b) || strings.Contains(b, a))
}

// finish counts what was passed over, and says which columns were read.
func (s *sheet) finish() (from string, err error) {
	if s.rows == 0 && s.empty > 0 {
		return "", s.noSequences()
	}
	if s.strays > mostStrays {
		s.file.Warnf("and %s more oligos are not searched for", units.Commas(s.strays-mostStrays))
	}
	if w := s.firstEmpty; s.empty > 0 {
		s.file.Warnf("skipped %s with no oligo; the first is line %d, %s", units.Plural(s.empty, "row"), w.line, table.Quote(w.String()))
	}
	searched, left := slices.Clone(s.sequences), []int(nil)
	for column := range s.suffixes {
		if !s.searches(column) {
			searched = append(searched, column)
		}
	}
	slices.Sort(searched)
	switch from = s.describe(searched...); {
	case s.name != table.None:
		from += ", named by " + s.describe(s.name)
	case s.ownNames != nil:
		from += ", each named by a column of its own"
	default:
		from += ", named by their sequences"
	}
	for i, c := range s.columns {
		if s.Columns != nil && c.count[oligo] > 0 && !s.searches(i) && i != s.name {
			left = append(left, i)
		}
	}
	if left != nil {
		from += "; the oligos of " + s.describe(left...) + " were not chosen"
	}
	return from, nil
}
