package region

import (
	"bytes"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

const (
	maxColumns = 256 // how many of a table's columns are looked at, unless the user names one
	none       = table.None
	blanks     = table.Blanks
)

// A source is an open file, with the means to take its lines apart. Detection and
// reading share it.
type source struct {
	Options
	file  *table.File
	long  abridger
	names *resolver

	fields  [][]byte
	decoded []byte // text of this batch that is not in the file as it stands
}

// split cuts the line into at most limit fields, which are valid until the next split.
func (s *source) split(line []byte, separator byte, limit int) [][]byte {
	s.fields = table.Split(s.fields[:0], line, separator, limit)
	return s.fields
}

// cell returns a column of the row, which is empty if the row lacks it.
func (s *source) cell(f [][]byte, column int) []byte {
	if column < 0 || column >= len(f) {
		return nil
	}
	return s.unquote(f[column])
}

func (s *source) unquote(field []byte) []byte { return table.Unquote(&s.decoded, field) }

func (s *source) unescape(text []byte) []byte {
	start := len(s.decoded)
	s.decoded = row.AppendUnescaped(s.decoded, text)
	return s.decoded[start:]
}

// fatalf returns an error that is about the whole file, found at this line.
func (s *source) fatalf(format string, args ...any) error {
	return s.file.Errorf(s.file.Line, format, args...)
}

func (s *source) warnOnce(format string, args ...any) { s.file.WarnOnce(s.file.Line, format, args...) }

// isRecord reports whether the name is known to be a record's. It drops the
// catalog's errors, which a row with that name meets again.
func (s *source) isRecord(name []byte) bool {
	if s.names.unindexed() {
		return false
	}
	rec, _ := s.names.find(name)
	if rec == nil && bytes.IndexByte(name, '\\') >= 0 {
		rec, _ = s.names.find(s.unescape(name))
	}
	return rec != nil
}

// leadingRecord returns the text before the line's first tab, if that is a
// record's name and a number follows. Such a line is a row, even if the name
// makes it look like a comment, a setting or text in quotes.
func (s *source) leadingRecord(line []byte) (name []byte, ok bool) {
	name, rest, _ := bytes.Cut(line, []byte("\t"))
	_, n := digits(rest)
	return name, n > 0 && (n == len(rest) || rest[n] == '\t') && s.isRecord(name)
}

// bedSeparator returns a tab if tabs separate the first three columns, and
// otherwise blanks. So a name may hold spaces, and "1 200" is never two columns.
func (s *source) bedSeparator(line []byte) byte {
	f := s.split(line, '\t', 3)
	if len(f) < 3 || len(f[2]) == 0 && (bytes.IndexByte(f[0], ' ') >= 0 || bytes.IndexByte(f[1], ' ') >= 0) {
		return blanks
	}
	if f = s.split(f[0], blanks, 3); len(f) == 3 && isNumeric(f[1]) && isNumeric(f[2]) {
		return blanks
	}
	return '\t'
}

// isRegionString reports whether the line is a good region string. Where any
// name is good, a word that could be a header or a comment is not taken for one.
func (s *source) isRegionString(line []byte) bool {
	text := s.regionString(line)
	if table.IsNote(line) && (s.names.unindexed() || bytes.IndexByte(text, '#') < 0) {
		return false
	}
	return s.names.parses(text)
}

func (s *source) regionString(line []byte) []byte { return s.unquote(bytes.TrimSpace(line)) }

// isBrowserLine reports whether the line is a setting for a genome browser.
func isBrowserLine(line []byte) bool {
	word, rest, _ := table.Cut(bytes.TrimLeft(line, `" `), blanks)
	next, _, _ := table.Cut(rest, blanks)
	return (string(word) == "track" || string(word) == "browser") && !isNumeric(next)
}
