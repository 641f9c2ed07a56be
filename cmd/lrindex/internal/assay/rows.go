package assay

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/reader"
)

// splitRows cuts a sheet's patterns into its rows or records.
func splitRows(patterns []pattern.Pattern) (rows [][]pattern.Pattern) {
	for start, end := 0, 1; start < len(patterns); end++ {
		if end == len(patterns) || patterns[end].Line != patterns[start].Line {
			rows, start = append(rows, patterns[start:end]), end
		}
	}
	return rows
}

// A column is one that holds sequences.
type column struct {
	number  int
	heading string
	example string // the name of its first oligo, if it has a name of its own
	role    reader.Role
}

func (c column) String() string {
	if c.heading != "" {
		return table.Quote(c.heading)
	}
	return fmt.Sprint("column ", c.number)
}

// columnsOf returns the columns of some rows in the order chosen, or else from the left.
func columnsOf(rows [][]pattern.Pattern, chosen []string) []column {
	byNumber := map[int]column{}
	for _, row := range rows {
		for _, p := range row {
			if _, ok := byNumber[p.Column]; !ok {
				c := column{number: p.Column, heading: p.Heading}
				if p.RowName == "" {
					c.example = p.Name
				}
				byNumber[p.Column] = c
			}
		}
	}
	place := func(c column) int {
		return slices.IndexFunc(chosen, func(text string) bool { return strings.EqualFold(text, c.heading) || text == strconv.Itoa(c.number) })
	}
	return slices.SortedFunc(maps.Values(byNumber), func(a, b column) int { return cmp.Or(place(a)-place(b), a.number-b.number) })
}

func headings(columns []column) (texts []string) {
	for _, c := range columns {
		texts = append(texts, c.heading)
	}
	return texts
}

func rolesOf(names []string) (roles roleSet) {
	for _, r := range readNames(names) {
		roles |= 1 << r.role
	}
	return roles
}

// A layout is the columns of one of a row's pairs.
type layout struct {
	suffix  string // to the row's name, if it has several pairs
	columns []column
}

// findLayouts gives the columns their roles. Headings come first, then the names of
// the oligos. Up to three columns take the roles that are left in the order forward,
// reverse, probe. Headings such as "Outer F" and "Inner F" give a row several pairs.
func findLayouts(columns []column) (layouts []layout) {
	var examples []string
	for _, c := range columns {
		examples = append(examples, c.example)
	}
	readings := readNames(headings(columns))
	if !rolesOf(headings(columns)).hasPair() && rolesOf(examples).hasPair() {
		readings = readNames(examples)
	}
	var counts [reader.Probe + 1]int
	for i, r := range readings {
		columns[i].role = r.role
		counts[r.role]++
	}
	if counts[reader.ForwardPrimer] > 1 || counts[reader.ReversePrimer] > 1 {
		for _, places := range groupReadings(readings) {
			l := layout{suffix: "/" + readings[places[0]].rest}
			for _, i := range places {
				l.columns = append(l.columns, columns[i])
			}
			layouts = append(layouts, l)
		}
		if len(layouts) > 1 {
			return layouts
		}
	}
	for role := reader.ForwardPrimer; role <= reader.Probe && len(columns) <= 3; role++ {
		if i := slices.IndexFunc(columns, func(c column) bool { return c.role == reader.Primer }); i >= 0 && counts[role] == 0 {
			columns[i].role = role
		}
	}
	whole := layout{columns: slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.role == reader.Primer })}
	layouts = []layout{whole}
	for _, c := range columns {
		if c.role == reader.Primer {
			layouts = append(layouts, layout{"/" + cmp.Or(c.heading, strconv.Itoa(c.number)), []column{c}})
		}
	}
	return layouts
}

// pairRows groups the oligos of each row by their columns, and says in which way.
func pairRows(rows [][]pattern.Pattern, chosen []string) (groups []group, way string, err error) {
	columns := columnsOf(rows, chosen)
	if chosen == nil && !rolesOf(headings(columns)).has(reader.ForwardPrimer) && namesSingles(rows) {
		return nil, "", errors.New("the rows are named as single primers, but hold several sequences; choose the columns with --pattern-columns")
	}
	var leftOut string
	if i := slices.IndexFunc(columns, func(c column) bool { return c.holdsAmplicons(rows) }); i >= 0 && chosen == nil && len(columns) > 2 {
		leftOut = fmt.Sprintf(", leaving out %v as too long for a probe", columns[i])
		columns = slices.Delete(columns, i, i+1)
	}
	layouts := findLayouts(columns)
	var ways []string
	for _, l := range layouts {
		var g group
		for _, c := range l.columns {
			g.oligos = append(g.oligos, Oligo{Name: c.String(), Role: c.role})
		}
		if g.complete() {
			ways = append(ways, "("+g.describe(func(column string) string { return column })+")")
		}
	}
	for _, row := range rows {
		for _, l := range layouts {
			if g := l.groupOf(row); g.oligos != nil {
				groups = append(groups, g)
			}
		}
	}
	if ways == nil {
		return groups, "", nil
	}
	return groups, "by row " + someOf(ways) + leftOut, nil
}

// longestProbe is the most bases of a usual probe, even of a molecular beacon.
const longestProbe = 50

// holdsAmplicons reports whether c has no role in its heading, and only sequences that
// are longer than a probe and have room for all the other oligos of their rows.
func (c column) holdsAmplicons(rows [][]pattern.Pattern) bool {
	for _, row := range rows {
		var own, others int
		for _, p := range row {
			if p.Column == c.number {
				own = len(p.Letters)
			} else {
				others += len(p.Letters)
			}
		}
		if own > 0 && (own <= longestProbe || own < others) {
			return false
		}
	}
	return rolesOf([]string{c.heading}).has(reader.Primer)
}

// namesSingles reports whether every row is one oligo's, by a name such as x_F or by
// its other cells, and has a mate.
func namesSingles(rows [][]pattern.Pattern) bool {
	firsts := make([]pattern.Pattern, len(rows))
	for i, row := range rows {
		firsts[i] = row[0]
		firsts[i].Name = row[0].RowName
	}
	return countUnpaired(keyedOligos(firsts)) == 0
}

// groupOf returns a row's oligos in l's columns. If the row has no name, they go by
// their own names, or else by their line.
func (l layout) groupOf(row []pattern.Pattern) (g group) {
	var own []string
	for _, c := range l.columns {
		if i := slices.IndexFunc(row, func(p pattern.Pattern) bool { return p.Column == c.number }); i >= 0 {
			o := oligoOf(row[i])
			o.Role = c.role
			if g.oligos = append(g.oligos, o); row[i].Name != "" && c.role != reader.Probe {
				own = append(own, o.Name)
			}
		}
	}
	if g.name = cmp.Or(row[0].RowName, fmt.Sprint("line", row[0].Line)) + l.suffix; row[0].RowName == "" && own != nil {
		g.name = strings.Join(own, "/")
		if byName, _ := pairKeys(g.oligos, namesOf(g.oligos)); byName[0].complete() {
			g.name = byName[0].name
		}
	}
	return g
}
