package table

import "bytes"

// Blanks stands for a separator that is any run of spaces and tabs.
const Blanks = ' '

// Split appends to dst at most limit cells of a line, less the spaces around
// them, and drops the rest. Cells keep their quotes.
func Split(dst [][]byte, line []byte, separator byte, limit int) [][]byte {
	for more := true; more && len(dst) < limit; {
		var cell []byte
		if cell, line, more = Cut(line, separator); more || separator != Blanks || len(cell) > 0 {
			dst = append(dst, cell)
		}
	}
	return dst
}

// Cut cuts off the first cell. Separators inside quotes do not count, but for
// the tab: a stray quote must not swallow columns of BED or GFF.
func Cut(line []byte, separator byte) (cell, rest []byte, more bool) {
	var end int
	if separator == '\t' {
		end = bytes.IndexByte(line, '\t')
	} else {
		for len(line) > 0 && isBlank(line[0]) {
			line = line[1:]
		}
		end = quotedLength(line)
		for end < len(line) && line[end] != separator && (separator != Blanks || line[end] != '\t') {
			end++
		}
	}
	if end < 0 || end == len(line) {
		return trim(line), nil, false
	}
	return trim(line[:end]), line[end+1:], true
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// trim is bytes.TrimSpace, without its cost for a cell that has no spaces.
func trim(cell []byte) []byte {
	if len(cell) > 0 && isGraphic(cell[0]) && isGraphic(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimSpace(cell)
}

func isGraphic(c byte) bool { return '!' <= c && c <= '~' }

// quotedLength returns the length of the quoted text that line begins with.
func quotedLength(line []byte) (n int) {
	for n < len(line) && line[n] == '"' {
		i := bytes.IndexByte(line[n+1:], '"')
		if i < 0 {
			break
		}
		n += i + 2
	}
	return n
}

// IsQuoted reports whether the whole cell is in quotes.
func IsQuoted(cell []byte) bool { return len(cell) > 0 && quotedLength(cell) == len(cell) }

// IsOpen reports whether the cell begins a quote that it does not close, as one
// with a line break in it does.
func IsOpen(cell []byte) bool { return bytes.HasPrefix(cell[quotedLength(cell):], []byte(`"`)) }

// Unquote undoes a spreadsheet's quoting, if the cell has any. The result is the
// cell itself, or is appended to *store.
func Unquote(store *[]byte, cell []byte) []byte {
	if !IsQuoted(cell) {
		return cell
	}
	start := len(*store)
	for i := 1; i < len(cell)-1; i++ {
		if *store = append(*store, cell[i]); cell[i] == '"' {
			i++
		}
	}
	return bytes.TrimSpace((*store)[start:])
}

// IsNote reports whether the line is blank or a comment. A spreadsheet saves an
// empty row as separators alone, and may put a comment in quotes.
func IsNote(line []byte) bool {
	for _, c := range line {
		switch c {
		case ' ', '\t', ',', ';', '"', '\f', '\v':
		default:
			return c == '#'
		}
	}
	return true
}

// NamesSeparator reports whether the line is like "sep=;", which Excel reads.
func NamesSeparator(line []byte) bool {
	line = bytes.Trim(line, `" `)
	return len(line) == len("sep=;") && bytes.HasPrefix(line, []byte("sep="))
}
