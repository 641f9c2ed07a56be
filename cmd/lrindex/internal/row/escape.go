package row

import (
	"encoding/binary"
	"encoding/hex"
	"strings"
	"unicode"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdef"

// Escape returns text as a TSV field shows it, which is safe on a terminal.
func Escape(text string) string { return string(new(Writer).Encode(text)) }

// AppendUnescaped undoes Escape. A backslash that starts no escape is kept.
func AppendUnescaped(dst, text []byte) []byte {
	for i := 0; i < len(text); i++ {
		c := [1]byte{text[i]}
		if c[0] == '\\' && i+1 < len(text) {
			if short := strings.IndexByte(`tnr\`, text[i+1]); short >= 0 {
				c[0], i = "\t\n\r\\"[short], i+1
			} else if text[i+1] == 'x' && i+3 < len(text) {
				if _, err := hex.Decode(c[:], text[i+2:i+4]); err == nil {
					i += 3
				}
			}
		}
		dst = append(dst, c[0])
	}
	return dst
}

// quote appends the delimiter of a text value, if the format has one.
func (w *Writer) quote(dst []byte) []byte {
	if w.format == JSONL {
		return append(dst, '"')
	}
	return dst
}

// escape appends text so that it stays inside its field and is valid UTF-8.
func (w *Writer) escape(dst, text []byte) []byte {
	for {
		n := plainPrefix(text)
		dst, text = append(dst, text[:n]...), text[n:]
		if len(text) == 0 {
			return dst
		}
		r, size := utf8.DecodeRune(text)
		dst, text = w.escapeRune(dst, r, text[:size]), text[size:]
	}
}

// plainPrefix counts the leading bytes that no format escapes. Most text is
// sequence, so it first passes over capitals eight at a time.
func plainPrefix(text []byte) (n int) {
	for len(text)-n >= 8 && allCapitals(binary.LittleEndian.Uint64(text[n:])) {
		n += 8
	}
	for n < len(text) && text[n] >= ' ' && text[n] <= '~' && text[n] != '\\' && text[n] != '"' {
		n++
	}
	return n
}

// allCapitals reports whether each byte of word is from A to Z. The lowest byte
// that is not sets its top bit in the difference or in the sum.
func allCapitals(word uint64) bool {
	const each = 0x0101010101010101
	return ((word-'A'*each)|(word+(0x7f-'Z')*each))&(0x80*each) == 0
}

// escapeRune appends r, which was decoded from raw.
func (w *Writer) escapeRune(dst []byte, r rune, raw []byte) []byte {
	json := w.format == JSONL
	invalid := r == utf8.RuneError && len(raw) == 1
	switch {
	case r == '\t':
		return append(dst, `\t`...)
	case r == '\n':
		return append(dst, `\n`...)
	case r == '\r':
		return append(dst, `\r`...)
	case r == '\\', r == '"' && json:
		return append(dst, '\\', raw[0])
	case !invalid && !unicode.IsControl(r) && r != '\u2028' && r != '\u2029': // those two end lines
		return append(dst, raw...)
	case json:
		return append(dst, '\\', 'u', hexDigits[r>>12], hexDigits[r>>8&15], hexDigits[r>>4&15], hexDigits[r&15])
	}
	for _, c := range raw {
		dst = append(dst, '\\', 'x', hexDigits[c>>4], hexDigits[c&15])
	}
	return dst
}

// trimPartialRune drops a character that text ends in the middle of, unless
// that would leave nothing.
func trimPartialRune(text []byte) []byte {
	for i := len(text) - 1; i > max(0, len(text)-utf8.UTFMax); i-- {
		if !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}
