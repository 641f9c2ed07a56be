package region

import "bytes"

// blanks stands for a separator that is any run of spaces and tabs.
const blanks = ' '

// split cuts the line into at most limit fields, less the spaces around them,
// and drops the rest. The fields are valid until the next split.
func (r *Reader) split(line []byte, separator byte, limit int) [][]byte {
	r.fields = r.fields[:0]
	for more := true; more && len(r.fields) < limit; {
		var field []byte
		if field, line, more = cutField(line, separator); more || separator != blanks || len(field) > 0 {
			r.fields = append(r.fields, field)
		}
	}
	return r.fields
}

// cutField cuts off the first field. Separators inside quotes do not count, but
// for the tab: a stray quote must not swallow columns of BED or GFF.
func cutField(line []byte, separator byte) (field, rest []byte, more bool) {
	end := 0
	switch separator {
	case '\t':
		end = bytes.IndexByte(line, '\t')
	case blanks:
		for len(line) > 0 && isBlank(line[0]) {
			line = line[1:]
		}
		for end = quotedLength(line); end < len(line) && !isBlank(line[end]); {
			end++
		}
	default:
		for end = quotedLength(line); end < len(line) && line[end] != separator; {
			end++
		}
	}
	if end < 0 || end == len(line) {
		return trim(line), nil, false
	}
	return trim(line[:end]), line[end+1:], true
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// trim is bytes.TrimSpace, without its cost for a field that has no spaces.
func trim(field []byte) []byte {
	if len(field) > 0 && isGraphic(field[0]) && isGraphic(field[len(field)-1]) {
		return field
	}
	return bytes.TrimSpace(field)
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

func cutWord(line []byte) (word, rest []byte) {
	word, rest, _ = cutField(line, blanks)
	return word, rest
}

func isQuoted(field []byte) bool { return len(field) > 0 && quotedLength(field) == len(field) }

// unquote undoes a spreadsheet's quoting, if the field has any.
func (r *Reader) unquote(field []byte) []byte {
	if !isQuoted(field) {
		return field
	}
	start := len(r.decoded)
	for i := 1; i < len(field)-1; i++ {
		if r.decoded = append(r.decoded, field[i]); field[i] == '"' {
			i++
		}
	}
	return bytes.TrimSpace(r.decoded[start:])
}
