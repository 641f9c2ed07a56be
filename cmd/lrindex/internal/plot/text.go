package plot

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// escape makes any bytes the text of an element. Those that XML forbids, or that
// would not show, are spelled as in a Go string.
func escape(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02x`, text[0])
		case unicode.IsPrint(r):
			b.WriteRune(r)
		default:
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
		text = text[size:]
	}
	return html.EscapeString(b.String())
}

// textWidth is a generous guess at the width of text in a font of size 1.
func textWidth(text string) (width float64) {
	for _, r := range html.UnescapeString(escape(text)) {
		switch {
		case strings.ContainsRune(" ,.:;|iljtfr", r):
			width += 0.36
		case r >= 0x2e80 || strings.ContainsRune("MWmw@%", r):
			width++
		case unicode.IsUpper(r):
			width += 0.74
		default:
			width += 0.62
		}
	}
	return width
}

// shorten cuts text, with an ellipsis, to a width as textWidth gives it.
func shorten(text string, width float64) string {
	for at := 0; at < len(text); {
		_, size := utf8.DecodeRuneInString(text[at:])
		if width -= textWidth(text[at : at+size]); width < 0 {
			return text[:at] + "…"
		}
		at += size
	}
	return text
}
