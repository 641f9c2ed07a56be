package pattern

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/lazy"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// A role is what a heading suggests of its column. It can name a column, or admit
// one whose cells are too short to tell, but never shuts one out.
type role uint8

const (
	noRole       role = iota
	nameRole          // "Oligo Name", "ID"
	eitherRole        // "Primer", "Forward": the cells below must decide
	sequenceRole      // "Sequence (5'-3')"
)

// The words of each role, also as in "PrimerSeq" and "seqID".
const joinedWord = `^(primer|oligo|seq|sequence)?`

var (
	nameWord     = lazy.Regexp(joinedWord + `(names?|id|label|nom(e|bre)?|bezeichnung)$`)
	sequenceWord = lazy.Regexp(joinedWord + `(seqs?|s[eé][qc]uen(ces?|za?|cia))$`)
	eitherWord   = lazy.Regexp(joinedWord + `(primer|oligo(nucleotide)?|probe|guide|(s?g|cr)rna|(proto)?spacer|barcode|motif|` +
		`pattern|peptide|epitope|forward|reverse|fwd|rev|left|right|(anti)?sense)s?$`)
)

func hasName(heading string) bool { return strings.Contains(strings.ToLower(heading), "name") }

func isNotLetter(r rune) bool { return !unicode.IsLetter(r) }

// roleOf goes by the last word of a cell that it knows, so "Sequence Name" is a
// name and "Primer sequence" is not. "Primer 1" is a name itself, and neither
// "Sequence length" nor "PAM sequence" is to be searched for.
func roleOf(cell string) (h role) {
	const longest = 100
	if cell == "" || len(cell) > longest || isDigit(cell[len(cell)-1]) && !strings.Contains(cell, "5") {
		return noRole
	}
	for w := range strings.FieldsFuncSeq(strings.ToLower(cell), isNotLetter) {
		switch {
		case w == "length", w == "pam" && h == noRole:
			return noRole
		case nameWord().MatchString(w):
			h = nameRole
		case sequenceWord().MatchString(w):
			h = sequenceRole
		case eitherWord().MatchString(w) && h == noRole:
			h = eitherRole
		}
	}
	return h
}

// known counts the cells of a row that have a role.
func (w row) known() (n int) {
	for _, cell := range w.cells {
		if roleOf(cell) != noRole {
			n++
		}
	}
	return n
}

func isNumber(cell string) bool { return strings.Trim(cell, "0123456789.,") == "" }

// countsRows reports whether a column goes up by one with each row.
func countsRows(rows []row, column int) bool {
	for i, w := range rows {
		first, _ := strconv.Atoi(rows[0].cell(column))
		if n, err := strconv.Atoi(w.cell(column)); err != nil || n != first+i || first > 1 {
			return false
		}
	}
	return true
}

// notStem matches all of a heading but what tells one oligo of a row from another:
// the stem of both "Forward sequence" and "FwdName" is "f".
var notStem = lazy.Regexp(`(f)(?:orward|wd?)|(r)(?:everse|e?v)|name|sequence|seq|primer|oligo|id$|5'.*3'|[^\pL\d]`)

// findOwnNames pairs columns such as Name_F and Seq_F, if there are several pairs.
// Such a name is one oligo's, so it must not name the row.
func (p plan) findOwnNames() map[int]int {
	stem := func(column int) string {
		return notStem().ReplaceAllString(strings.ToLower(p.headings.cell(column)), "$1$2")
	}
	free := map[string][]int{}
	for i, c := range p.columns {
		role := roleOf(p.headings.cell(i))
		mayName := role == nameRole || role == eitherRole || hasName(p.headings.cell(i))
		if mayName && !p.searches(i) && c.filled() > c.numbers {
			free[stem(i)] = append(free[stem(i)], i)
		}
	}
	own := map[int]int{}
	for _, column := range p.sequences {
		if s := stem(column); len(free[s]) > 0 {
			own[column], free[s] = free[s][0], free[s][1:]
		}
	}
	if len(own) < 2 {
		return nil
	}
	return own
}

func (p plan) searches(column int) bool {
	_, found := slices.BinarySearch(p.sequences, column)
	return found
}

// Claims of a column to name the rows, from the strongest.
const (
	calledName   = iota // Its heading has "name" in it.
	calledID            // or another word for a name
	calledPrimer        // or a word such as "primer"
	bedName             // column 4 of BED
	wordsBefore         // before the sequences
	wordsAfter
	numbers      // of rows, or others that stand before the sequences
	numbersAfter // of rows, which only stand in for a column that fails
	noClaim
)

// nameColumn returns the column with the strongest claim among those that tell
// the rows apart best, or table.None.
func (p plan) nameColumn(rows []row, s syntax) int {
	rows = slices.DeleteFunc(slices.Clone(rows), func(w row) bool { return p.oligosOf(w) == "" })
	type candidate struct{ column, claim, order int }
	var candidates []candidate
	isHeaded := p.headings.known() > 0
	isOwn := map[int]bool{}
	for _, column := range p.ownNames {
		isOwn[column] = true
	}
	for i, c := range p.columns {
		if claim := p.claimOf(i, rows, s, isHeaded); claim != noClaim && c.filled() > 0 && !p.searches(i) && !isOwn[i] {
			order := i
			if claim <= calledPrimer { // An oligo's name stands nearer to its sequence than its plate's does.
				order = max(i-p.sequences[0], p.sequences[0]-i)
			}
			candidates = append(candidates, candidate{i, claim, order})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(a.claim-b.claim, a.order-b.order) })
	const mostTried = 32
	best, fewest := table.None, len(rows)
	for _, c := range candidates[:min(len(candidates), mostTried)] {
		repeats, gaps := p.faultsAsNames(c.column, rows)
		if c.claim == numbersAfter && best == table.None || c.claim >= wordsAfter && gaps > 0 && isHeaded ||
			repeats > 0 && (c.claim >= wordsAfter || p.ownNames != nil) {
			continue // No name is better: a pattern then goes by its sequence.
		}
		if best == table.None && 2*gaps <= len(rows) {
			gaps = 0 // The first choice may leave some rows unnamed.
		}
		if repeats+gaps < fewest {
			best, fewest = c.column, repeats+gaps
		}
	}
	return best
}

func (p plan) claimOf(column int, rows []row, s syntax, isHeaded bool) int {
	c, heading := p.columns[column], p.headings.cell(column)
	role, isBefore := roleOf(heading), column < p.sequences[0]
	hasWords := 2*c.numbers <= c.filled()
	switch {
	case !hasWords && countsRows(rows, column) && (isBefore || role == nameRole):
		return numbers
	case !hasWords && countsRows(rows, column):
		return numbersAfter
	case hasName(heading):
		return calledName
	case role == nameRole:
		return calledID
	case role == eitherRole && c.count[word] >= c.count[short]:
		return calledPrimer
	case !hasWords && isBefore:
		return numbers
	case !hasWords:
		return noClaim
	case column == 3 && s.separator != ',' && s.separator != ';' && isBED(rows) && strings.ContainsFunc(rows[0].cell(3), unicode.IsLetter):
		return bedName
	case isBefore:
		return wordsBefore
	case !isHeaded || len(rows) > 1 && !slices.ContainsFunc(rows, func(w row) bool { return isRemark(w.cell(column)) }):
		return wordsAfter
	}
	return noClaim
}

// isRemark reports whether a cell is more like a note or a strand than a name.
func isRemark(cell string) bool {
	return strings.Count(cell, " ") > 1 || !strings.ContainsFunc(cell, unicode.IsLetter)
}

// faultsAsNames counts the rows that a column gives the name of a different row, and
// those that it gives none.
func (p plan) faultsAsNames(column int, rows []row) (repeats, gaps int) {
	named := map[string]string{}
	for _, w := range rows {
		name, oligos := w.cell(column), p.oligosOf(w)
		if before, ok := named[name]; name == "" {
			gaps++
		} else if ok && before != oligos {
			repeats++
		}
		named[name] = oligos
	}
	return repeats, gaps
}

// oligosOf joins what the row has in the columns of sequences.
func (p plan) oligosOf(w row) string {
	var all strings.Builder
	for i, cell := range w.cells {
		if p.searches(i) && w.kinds[i] != missing {
			all.WriteString(cell + "\t")
		}
	}
	return all.String()
}
