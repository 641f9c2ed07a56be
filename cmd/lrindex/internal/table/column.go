package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

// None is a column that a table lacks. Columns count from 0, but for users from 1.
const None = -1

// MaxColumns is as many as a spreadsheet has.
const MaxColumns = 1 << 14

// find returns the column that a user means by a number or a heading, or None.
// A heading's case matters only where two differ in nothing else.
func find(choice string, headings []string) int {
	if n, err := strconv.Atoi(choice); err == nil {
		return max(n, 0) - 1
	}
	bare := func(heading string) string { return strings.Trim(heading, "# ") }
	if i := slices.Index(headings, choice); i >= 0 {
		return i
	}
	return slices.IndexFunc(headings, func(h string) bool { return h != "" && strings.EqualFold(bare(h), bare(choice)) })
}

// Heads reports whether the choices name headings, all of which are among the cells.
func Heads(cells, choices []string) bool {
	named := false
	for _, choice := range choices {
		if _, err := strconv.Atoi(choice); err != nil && choice != "" {
			if named = true; find(choice, cells) == None {
				return false
			}
		}
	}
	return named
}

// Choose returns the columns that the values of a flag mean, in a table of some
// width. Without a header, headings is nil.
func (f *File) Choose(flag string, choices, headings []string, width int) ([]int, error) {
	columns := make([]int, len(choices))
	for i, choice := range choices {
		if columns[i] = find(choice, headings); columns[i] != None && columns[i] < max(width, len(headings)) {
			continue
		}
		has := fmt.Sprintf("no header was found, so give a number from 1 to %d", width)
		if headings != nil {
			quoted := make([]string, len(headings))
			for i, heading := range headings {
				quoted[i] = Quote(heading)
			}
			has = "the headings are " + List(quoted)
		}
		return nil, fmt.Errorf("%s: %s: there is no column %s; %s", f.Name, flag, Quote(choice), has)
	}
	return columns, nil
}

// List joins the first items as a sentence does, and counts the others.
func List(items []string) string {
	const most = 20
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprint(len(items)-most, " more"))
	}
	return units.List(items, "and")
}
