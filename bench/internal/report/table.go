package report

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A Table is a Markdown table, padded so that it reads well in a terminal too.
type Table struct{ rows [][]string }

var cellEscaper = strings.NewReplacer("|", `\|`, "<", `\<`, "\n", " ")

// Row adds a row of as many cells as the header has.
func (t *Table) Row(cells ...string) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = cellEscaper.Replace(cell)
	}
	t.rows = append(t.rows, row)
}

func (t *Table) String() string {
	widths := make([]int, len(t.rows[0]))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell), 3)
		}
	}
	var out strings.Builder
	for n, row := range t.rows {
		for i, cell := range row {
			fmt.Fprintf(&out, "| %-*s ", widths[i], cell)
		}
		out.WriteString("|\n")
		if n == 0 {
			for _, width := range widths {
				out.WriteString("| " + strings.Repeat("-", width) + " ")
			}
			out.WriteString("|\n")
		}
	}
	return out.String()
}
