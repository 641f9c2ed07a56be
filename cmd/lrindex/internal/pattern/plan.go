package pattern

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/index"
)

// A plan says what a table is. The flags and the guesses fill in the same one.
type plan struct {
	header    row         // It has no cells if there is none.
	headings  row         // the header, if its cells line up with those below
	columns   []profile   // of the sample
	sequences []int       // the columns to search, in order
	name      int         // the column that names a row, or table.None
	ownNames  map[int]int // the column that names one column's sequences alone, by that column
}

// A profile is what the sample shows of one column.
type profile struct {
	count   [oligo + 1]int // cells of each kind
	numbers int            // of the words
	letters int            // in the short cells
	sum     uint64         // of a hash of each cell and its line, to tell a copy of a column
}

func (c profile) filled() int {
	return c.count[word] + c.count[short] + c.count[faulty] + c.count[oligo]
}

// reaches reports whether the column has short cells, of some mean length or more.
func (c profile) reaches(length int) bool { return c.letters >= length*max(c.count[short], 1) }

// decide makes the plan of a table from its first rows and the comments above
// them. It returns the rows of data too.
func (r *reader) decide(rows, comments []row, s syntax) (p plan, data []row, err error) {
	// The columns of sequences show which row is the header, and that may admit more.
	p.columns, p.name = r.profile(rows), table.None
	if p.sequences, _ = r.file.Choose("", r.Columns, nil, len(p.columns)); len(p.sequences) == 0 { // none given by number
		p.sequences = r.sequenceColumns(p, rows)
	}
	p.header, data = r.findHeader(p, rows, comments)
	if p.columns = r.profile(data); !s.loose {
		p.headings = p.header
	}
	if n := len(p.headings.cells); n > 0 && n == len(p.columns)-1 && countsRows(data, 0) && p.columns[n].filled() == len(data) {
		p.headings.cells = append([]string{""}, p.header.cells...) // R gives its row numbers no heading.
	}

	if r.Label != "" {
		chosen, err := r.file.Choose("--label-column", []string{r.Label}, p.headings.cells, len(p.columns))
		if err != nil {
			return p, nil, err
		}
		if p.name = chosen[0]; p.name < len(p.columns) {
			p.columns[p.name] = profile{} // Its names may look like DNA.
		}
	}
	if r.Columns == nil {
		p.sequences = r.sequenceColumns(p, data)
	} else if p.sequences, err = r.file.Choose("--pattern-columns", r.Columns, p.headings.cells, len(p.columns)); err != nil {
		return p, nil, err
	}
	if p.sequences == nil && r.Alphabet == index.Protein && len(p.columns) > 0 {
		p.sequences = []int{min(len(p.columns)-1, 1)} // Any word could be a peptide.
	}
	p.sequences = slices.Compact(slices.Sorted(slices.Values(p.sequences)))
	if r.Label == "" && p.sequences != nil {
		p.ownNames = p.findOwnNames()
		p.name = p.nameColumn(data, s)
	}
	return p, data, nil
}

// findHeader returns the header, which may be a comment or have no cells, and the
// rows below it. The headings that the user gave show it best.
func (r *reader) findHeader(p plan, rows, comments []row) (header row, data []row) {
	choices := append(slices.Clone(r.Columns), r.Label)
	isChosen := func(w row) bool { return table.Heads(w.cells, choices) }
	if i := slices.IndexFunc(comments, isChosen); i >= 0 {
		return comments[i], rows
	}
	at := slices.IndexFunc(rows, func(w row) bool { return isChosen(w) || w.firstOligo() != table.None })
	if at < 0 || rows[at].firstOligo() != table.None {
		at = r.headerAmong(rows, p)
	}
	if at > 0 {
		r.file.WarnOfTitle(rows[0].line, rows[0].String(), at-1)
	}
	if at >= 0 {
		return rows[at], rows[at+1:]
	}
	for _, c := range comments {
		if len(c.cells) > 1 && len(c.cells) == len(p.columns) && c.known() >= header.known() {
			header = c
		}
	}
	return header, rows
}

// profile describes each column. A bare sequence among longer rows has no say.
func (r *reader) profile(rows []row) (columns []profile) {
	isTable := slices.ContainsFunc(rows, func(w row) bool { return len(w.cells) > 1 && w.firstOligo() != table.None })
	for _, w := range rows {
		if isTable && len(w.cells) == 1 {
			continue
		}
		columns = append(columns, make([]profile, max(len(w.cells)-len(columns), 0))...)
		own := w.cell(w.firstOligo())
		for i, cell := range w.cells {
			c, k := &columns[i], w.kinds[i]
			if k == faulty && own != "" && strings.Contains(cell, own) {
				k = word // a name such as TP53_GATTACA...
			}
			if c.count[k]++; k == short {
				c.letters += len(cell)
			} else if k == word && isNumber(cell) {
				c.numbers++
			}
			if k != missing {
				c.sum += maphash.String(r.seed, cell) * uint64(2*w.line+1)
			}
		}
	}
	return columns
}

// sequenceColumns returns the columns that pass the first of some tests, from the
// surest down, and with them any that a heading admits.
func (r *reader) sequenceColumns(p plan, rows []row) []int {
	holdsOligos := func(c profile, h role) bool {
		sequences := c.count[oligo] + c.count[faulty]
		if c.reaches(shortestSite - 1) {
			sequences += c.count[short]
		}
		return c.count[oligo] > 0 && (2*sequences >= c.filled() || h == sequenceRole)
	}
	isHeaded := func(c profile, h role) bool { return h == sequenceRole && c.filled() > c.numbers }
	hasAnOligo := func(c profile, _ role) bool { return c.count[oligo]+c.count[faulty] > 0 }
	isAdmitted := func(c profile, h role) bool { return h >= eitherRole && 2*c.count[word] < c.filled() }
	for _, test := range []func(profile, role) bool{holdsOligos, isHeaded, hasAnOligo, isAdmitted} {
		if p.where(test) != nil {
			return p.where(func(c profile, h role) bool {
				return test(c, h) || isAdmitted(c, h) && (c.count[short] == 0 || c.reaches(shortestSite))
			})
		}
	}
	return p.shortColumns(isBED(rows), r.Alphabet == index.DNA)
}

// where returns the columns that pass a test, less any copy of another: a
// sequence may be its own name.
func (p plan) where(test func(profile, role) bool) (found []int) {
	first := map[uint64]int{}
	for i, c := range p.columns {
		if !test(c, roleOf(p.headings.cell(i))) {
			continue
		}
		if j, isCopy := first[c.sum]; !isCopy {
			first[c.sum], found = len(found), append(found, i)
		} else if roleOf(p.headings.cell(found[j])) == nameRole {
			found[j] = i
		}
	}
	return found
}

// shortColumns is sequenceColumns for motifs or sites under no known heading. A
// name that looks like a sequence usually comes first, or is shorter than a site.
func (p plan) shortColumns(isBED, isDNA bool) (columns []int) {
	best := table.None
	for i, c := range p.columns {
		least := 3
		if isBED {
			least = shortestSite
		} else if i == len(p.columns)-1 && i <= 1 {
			least = 1
		}
		if c.count[short] < c.count[word] || c.numbers > 0 || !c.reaches(least) {
			continue
		}
		followsName := i == 1 && !(isDNA && p.columns[0].reaches(shortestSite) && p.columns[0].letters > c.letters)
		if best == table.None || followsName || c.reaches(shortestSite) && !p.columns[best].reaches(shortestSite) {
			best = i
		}
	}
	for i, c := range p.columns {
		hasSites := isDNA && i > 0 && c.count[word] == 0 && c.reaches(shortestSite)
		if i == best || best != table.None && hasSites && c.sum != p.columns[best].sum {
			columns = append(columns, i)
		}
	}
	return columns
}

// headerAmong returns the fullest row that stands above the first sequence and has
// words where the sequences are, or -1. Known headings add to a row's claim.
func (r *reader) headerAmong(rows []row, p plan) int {
	best, most := -1, 0
	for i, w := range rows[:min(len(rows), mostTitles)] {
		known, filled := w.known(), len(slices.DeleteFunc(slices.Clone(w.cells), func(cell string) bool { return cell == "" }))
		heads := known > 1 || known > 0 && p.sequences == nil && !isBED(rows[i:i+1])
		for _, column := range p.sequences {
			cell := w.cell(column)
			k, isHeading := r.kindOf(cell), roleOf(cell) != noRole
			// A word of up to three letters, such as R or DNA, is more likely a heading.
			mayHead := len(cell) <= 3 && (known > 0 || p.amongOligos(column) || !countLetters(cell).share(100))
			if k >= faulty || k == short && !isHeading && known < 2 && !mayHead {
				return best
			}
			heads = heads || k != missing && (r.Alphabet == index.DNA || known > 0 || filled > 1)
		}
		if w.firstOligo() != table.None {
			return best
		}
		if claim := filled + known; heads && (claim > most || claim == most && known == 0) {
			best, most = i, claim
		}
	}
	return best
}

func (p plan) amongOligos(column int) bool {
	return column < len(p.columns) && p.columns[column].count[oligo] >= max(p.columns[column].count[short], 1)
}

// isBED reports whether the last of some rows has a start and an end in columns 2 and 3.
func isBED(rows []row) bool {
	if len(rows) == 0 {
		return false
	}
	start, end := rows[len(rows)-1].cell(1), rows[len(rows)-1].cell(2)
	return isInteger(start) && isInteger(end) && cmp.Or(cmp.Compare(len(start), len(end)), cmp.Compare(start, end)) < 0
}

// describe returns what a message calls some columns.
func (p plan) describe(columns ...int) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		if names[i] = fmt.Sprint(column + 1); p.headings.cell(column) != "" {
			names[i] = table.Quote(p.headings.cell(column))
		}
	}
	if len(names) == 1 {
		return "column " + names[0]
	}
	return "columns " + table.List(names)
}
