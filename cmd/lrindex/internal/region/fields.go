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
	if separator == blanks {
		line = bytes.TrimLeft(line, " \t")
	}
	end := 0
	if separator != '\t' {
		end = quotedLength(line)
	}
	i := bytes.IndexByte(line[end:], separator)
	if separator == blanks {
		i = bytes.IndexAny(line[end:], " \t")
	}
	if i < 0 {
		return bytes.TrimSpace(line), nil, false
	}
	return bytes.TrimSpace(line[:end+i]), line[end+i+1:], true
}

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
