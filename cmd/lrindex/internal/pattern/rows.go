package pattern

import (
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/lazy"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/index"
)

// A row is the trimmed cells of a line of a table.
type row struct {
	cells []string
	kinds []kind // of the cells
	line  int64
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) String() string { return trim(strings.Join(r.cells, " ")) }

// firstOligo returns the column of the row's first oligo, or table.None.
func (r row) firstOligo() int { return slices.Index(r.kinds, oligo) }

// A syntax is how lines are cut into cells.
type syntax struct {
	separator byte
	markdown  bool // A bar starts each line.
	loose     bool // Spaces separate the cells, but also stand inside them.
	spacing   spacing
}

// separators are in order of preference. Markdown has the bar, and Primer3 the equals sign.
const separators = "\t;,|= "

var markdownRule = lazy.Regexp(`^\s*\|[\s:]*--`)

// findSyntax takes the separator that sets a sequence apart in most lines, as
// titles and notes have commas too. If none does, it takes the commonest.
func (r *reader) findSyntax(sample []line) syntax {
	var setsApart, occurs [len(separators)]int
	for _, l := range sample {
		text := r.cutComment(trim(l.text))
		if isNote(text) {
			continue
		}
		for i, separator := range []byte(separators) {
			if strings.IndexByte(text, separator) < 0 {
				continue
			}
			isUsual := i < strings.IndexByte(separators, '|') || separator == '|' && text[0] == '|'
			if isUsual {
				occurs[i]++
			}
			if slices.ContainsFunc(strings.Split(text, string(separator)), func(cell string) bool {
				cell = strings.Trim(cell, "\"` ")
				k := r.kindOf(cell) // With a wrong separator, the cell may have the right one in it.
				return k == oligo || isUsual && k >= short && len(cell) >= 3 && !strings.ContainsAny(cell, "\t;,")
			}) {
				setsApart[i]++
				break
			}
		}
	}
	if slices.Max(setsApart[:]) == 0 {
		setsApart = occurs
	}
	most := slices.Max(setsApart[:])
	if s := separators[slices.Index(setsApart[:], most)]; most > 0 && s != table.Blanks {
		return syntax{separator: s, markdown: slices.ContainsFunc(sample, func(l line) bool { return s == '|' && markdownRule().MatchString(l.text) })}
	}
	return syntax{separator: table.Blanks, loose: r.Columns == nil && r.Label == "", spacing: r.findSpacing(sample)}
}

// notComment matches an empty cell, a number such as #1, and Excel's #N/A.
var notComment = lazy.Regexp(`^([,;]|"?#(\d+|N/A)([\s,;"]|$))`)

// isNote reports whether a trimmed line is blank, a comment, or the fence of a block of Markdown.
func isNote(text string) bool {
	head := []byte(text[:min(len(text), 32)])
	return table.IsNote(head) && !notComment().Match(head) || table.NamesSeparator(head) || strings.HasPrefix(text, "```")
}

func isDelimiter(r rune) bool { return isBlank(r) || strings.ContainsRune(separators+`"`, r) }

func (r *reader) hasOligo(text string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(text, isDelimiter), func(piece string) bool { return r.kindOf(piece) >= faulty })
}

// cutComment takes off the comment that may end a line.
func (r *reader) cutComment(text string) string {
	const mostMarks = 4 // so that a line of them takes linear time
	for at, marks := 0, 0; marks < mostMarks && r.Alphabet != index.Bytes; at, marks = at+1, marks+1 {
		i := strings.IndexByte(text[at:], '#')
		if at += i; i < 0 {
			break
		}
		if r.isComment(text[:at], text[at:]) {
			return text[:at]
		}
	}
	return text
}

// isComment reports whether the rest of a line, from a # on, is a comment. Cells
// have # in them too, so it must follow an oligo directly, or else hide no other
// oligo and no heading.
func (r *reader) isComment(before, rest string) bool {
	words := strings.FieldsFunc(before, isDelimiter)
	if len(words) == 0 || strings.Count(before, `"`)%2 == 1 || notComment().MatchString(rest) {
		return false
	}
	isLastCell := !strings.ContainsAny(rest, "\t,;") || len(words) > 1 && !strings.ContainsAny(before, "\t,;")
	switch last := r.kindOf(words[len(words)-1]); {
	case last == oligo:
		return true
	case !isDelimiter(rune(before[len(before)-1])):
		return false
	case r.hasOligo(before):
		return last == faulty || isLastCell || !r.hasOligo(rest)
	default:
		return !r.hasOligo(rest) && (last == short || isLastCell && strings.HasPrefix(rest, "# "))
	}
}

// nextRow returns the next row that has something in it, or one with no cells at the end.
func (r *reader) nextRow(s syntax) (row, error) {
	for l, ok := r.next(); ok; l, ok = r.next() {
		if isNote(trim(l.text)) {
			continue
		}
		if strings.IndexByte(l.text, 0) >= 0 {
			return row{}, r.file.CheckText([]byte(l.text), l.number)
		}
		cells, err := r.split(l, s)
		if len(cells) > table.MaxColumns {
			return row{}, r.file.Errorf(l.number, "there are more than %d cells; give each pattern a line of its own", table.MaxColumns)
		}
		if err != nil || slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, "-:") != "" }) {
			kinds := make([]kind, len(cells))
			for i, cell := range cells {
				kinds[i] = r.kindOf(cell)
			}
			return row{cells, kinds, l.number}, err
		}
	}
	return row{}, nil
}

// split cuts a line into cells. It takes further lines while a quote is open.
func (r *reader) split(l line, s syntax) ([]string, error) {
	const mostLines = 20 // of a cell
	for range mostLines {
		text := r.cutComment(l.text)
		if s.loose && !strings.Contains(text, `"`) {
			return r.splitWords(text, l.number, s.spacing), nil
		}
		if s.markdown {
			text = strings.ReplaceAll(strings.TrimPrefix(trim(text), "|"), "`", "")
		}
		raw := table.Split(make([][]byte, 0, 8), []byte(text), s.separator, table.MaxColumns+1)
		if strings.Count(text, `"`)%2 == 0 || !slices.ContainsFunc(raw, table.IsOpen) {
			cells := make([]string, len(raw))
			for i, cell := range raw {
				cells[i] = trim(string(table.Unquote(new([]byte), cell)))
			}
			return cells, nil
		}
		more, ok := r.next()
		if !ok {
			break
		}
		l.text += " " + more.text
	}
	return nil, r.file.Errorf(l.number, "a quote is not closed")
}
