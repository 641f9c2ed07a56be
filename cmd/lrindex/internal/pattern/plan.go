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

// decide makes the plan of a table from its first rows and the comment above
// them. It returns the rows of data too.
func (r *reader) decide(rows []row, comment row, s syntax) (p plan, data []row, err error) {
	// The columns of sequences show which row is the header, and that may admit more.
	p.columns = r.profile(rows)
	p.sequences = r.sequenceColumns(p, rows)
	if chosen, err := r.file.Choose("", r.Columns, nil, len(p.columns)); err == nil && r.Columns != nil {
		p.sequences = chosen
	}
	choices := append(slices.Clone(r.Columns), r.Label)
	at := slices.IndexFunc(rows, func(w row) bool { return table.Heads(w.cells, choices) })
	if at < 0 && !table.Heads(comment.cells, choices) {
		at = r.findHeader(p, rows)
	}
	if data = rows[at+1:]; at >= 0 {
		p.header = rows[at]
	} else if len(comment.cells) > 1 && len(comment.cells) == len(p.columns) || table.Heads(comment.cells, choices) {
		p.header = comment
	}
	if at > 0 {
		r.file.WarnOfTitle(rows[0].line, strings.Trim(strings.Join(rows[0].cells, " "), " "), at-1)
	}
	if p.columns = r.profile(data); !s.loose {
		p.headings = p.header
	}
	if n := len(p.headings.cells); n > 0 && n == len(p.columns)-1 && countsRows(data, 0) && p.columns[n].filled() == len(data) {
		p.headings.cells = append([]string{""}, p.header.cells...) // R gives its row numbers no heading.
	}

	if r.Columns == nil {
		p.sequences = r.sequenceColumns(p, data)
	} else if p.sequences, err = r.file.Choose("--pattern-columns", r.Columns, p.headings.cells, len(p.columns)); err != nil {
		return p, nil, err
	}
	if p.sequences == nil && r.Alphabet == index.Protein && len(p.columns) > 0 {
		p.sequences = []int{min(len(p.columns)-1, 1)} // Any word could be a peptide.
	}
	slices.Sort(p.sequences)
	p.sequences = slices.Compact(p.sequences)

	if p.name = table.None; r.Label != "" {
		chosen, err := r.file.Choose("--label-column", []string{r.Label}, p.headings.cells, len(p.columns))
		if err != nil {
			return p, nil, err
		}
		if p.name = chosen[0]; r.Columns == nil { // Its names may look like DNA.
			p.columns = append(p.columns, make([]profile, max(p.name+1-len(p.columns), 0))...)
			p.columns[p.name] = profile{}
			p.sequences = r.sequenceColumns(p, data)
		}
	} else if p.sequences != nil {
		p.ownNames = p.findOwnNames()
		p.name = r.nameColumn(p, data, s)
	}
	return p, data, nil
}

// profile describes each column. A bare sequence among longer rows has no say.
func (r *reader) profile(rows []row) (columns []profile) {
	isTable := slices.ContainsFunc(rows, func(w row) bool { return len(w.cells) > 1 && r.firstOligo(w) != "" })
	for _, w := range rows {
		if isTable && len(w.cells) == 1 {
			continue
		}
		columns = append(columns, make([]profile, max(len(w.cells)-len(columns), 0))...)
		own := r.firstOligo(w)
		for i, cell := range w.cells {
			c, k := &columns[i], r.kindOf(cell)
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

func (r *reader) firstOligo(w row) string {
	return w.cell(slices.IndexFunc(w.cells, func(cell string) bool { return r.kindOf(cell) == oligo }))
}

// sequenceColumns returns every column of oligos, and those that a heading admits.
// Failing these, it returns the one that comes nearest.
func (r *reader) sequenceColumns(p plan, rows []row) []int {
	where := func(test func(c profile, heading string) bool) (found []int) {
		first := map[uint64]int{} // A sequence may be its own name, and is searched for once.
		for i, c := range p.columns {
			if !test(c, p.headings.cell(i)) {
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
	isSure := func(c profile, heading string) bool {
		long := c.count[oligo] + c.count[faulty]
		if c.reaches(shortestSite - 1) {
			long += c.count[short]
		}
		return c.count[oligo] > 0 && (2*long >= c.filled() || roleOf(heading) == sequenceRole)
	}
	admitted := func(c profile, heading string) bool {
		return roleOf(heading) >= eitherRole && c.count[short]+c.count[faulty]+c.count[oligo] > c.count[word]
	}
	isLong := func(c profile, heading string) bool {
		return isSure(c, heading) || admitted(c, heading) && (c.count[short] == 0 || c.reaches(shortestSite))
	}
	for _, test := range []func(profile, string) bool{
		isSure,
		func(c profile, h string) bool { return roleOf(h) == sequenceRole && c.filled() > c.numbers },
		func(c profile, h string) bool { return c.count[oligo]+c.count[faulty] > 0 },
		admitted,
	} {
		if where(test) != nil {
			return where(func(c profile, h string) bool { return test(c, h) || isLong(c, h) })
		}
	}
	// A name, which may look like a sequence, usually comes first, and is shorter than a site.
	best := table.None
	for i, c := range p.columns {
		least := 3
		if isBED(rows) {
			least = shortestSite
		} else if i == len(p.columns)-1 && i <= 1 {
			least = 1
		}
		if c.count[short] < c.count[word] || c.numbers > 0 || !c.reaches(least) {
			continue
		}
		if best == table.None || i == 1 && !(p.columns[0].reaches(shortestSite) && p.columns[0].letters > c.letters && r.Alphabet == index.DNA) ||
			c.reaches(shortestSite) && !p.columns[best].reaches(shortestSite) {
			best = i
		}
	}
	if best == table.None {
		return nil
	}
	return []int{best}
}

// findHeader returns the fullest row that stands above the first sequence and has
// words where the sequences are, or -1. Known headings add to a row's claim.
func (r *reader) findHeader(p plan, rows []row) int {
	const mostTitles = 30
	best, most := -1, 0
	for i, w := range rows[:min(len(rows), mostTitles)] {
		known, filled := 0, 0
		for _, cell := range w.cells {
			if roleOf(cell) != noRole {
				known++
			}
			if cell != "" {
				filled++
			}
		}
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
		if r.firstOligo(w) != "" {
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
