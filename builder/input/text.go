package input

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Text returns r as UTF-8 with "\n" line ends. It decodes UTF-16 and UTF-32,
// turns CRLF and CR into LF, and drops byte-order marks, also those that cat
// leaves inside a file. Other bytes pass unchanged, whether valid UTF-8 or not.
func Text(r io.Reader) io.Reader { return &textReader{src: bufio.NewReader(r)} }

type textReader struct {
	src     *bufio.Reader
	started bool
	afterCR bool
}

func (t *textReader) Read(p []byte) (n int, err error) {
	if !t.started {
		t.started = true
		e, err := findEncoding(t.src)
		if err != nil {
			return 0, err
		}
		if e != nil {
			t.src = bufio.NewReader(e.NewDecoder().Reader(t.src))
		}
	}
	for n == 0 && err == nil && len(p) > 0 {
		n, err = t.src.Read(p)
		n = t.mendLineEnds(p[:t.dropMarks(p[:n])])
	}
	return n, err
}

// findEncoding returns the wide encoding of src, or nil. Without a byte-order
// mark, it takes the zero bytes of two ASCII characters for UTF-16.
func findEncoding(src *bufio.Reader) (encoding.Encoding, error) {
	h, err := src.Peek(2)
	if len(h) == 2 && (h[0] == 0 || h[1] == 0 || h[0] >= 0xfe) {
		h, err = src.Peek(4)
	}
	if err != nil && err != io.EOF {
		return nil, err
	}
	bare := func(zero, ascii int) bool {
		return len(h) == 4 && h[zero]|h[zero+2] == 0 && h[ascii] != 0 && h[ascii+2] != 0
	}
	switch {
	case string(h) == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case string(h) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case bytes.HasPrefix(h, []byte("\xff\xfe")), bare(1, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case bytes.HasPrefix(h, []byte("\xfe\xff")), bare(0, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	}
	return nil, nil
}

// dropMarks removes the byte-order marks from p and returns its new length.
func (t *textReader) dropMarks(p []byte) int {
	n := bytes.IndexByte(p, byteOrderMark[0])
	if n < 0 {
		return len(p)
	}
	for rest := p[n:]; len(rest) > 0; {
		here := min(len(rest), len(byteOrderMark))
		if string(rest[:here]) == byteOrderMark[:here] && t.skip(byteOrderMark[here:]) {
			rest = rest[here:]
			continue
		}
		p[n], rest = rest[0], rest[1:]
		n++
	}
	return n
}

// skip consumes s if it comes next.
func (t *textReader) skip(s string) bool {
	if next, _ := t.src.Peek(len(s)); string(next) != s { // An error comes again at the next read.
		return false
	}
	_, err := t.src.Discard(len(s))
	return err == nil
}

// mendLineEnds turns CRLF and CR into LF, and returns the new length of p.
func (t *textReader) mendLineEnds(p []byte) int {
	n := 0
	for rest := p; len(rest) > 0; {
		if t.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		i := bytes.IndexByte(rest, '\r')
		if t.afterCR = i >= 0; t.afterCR {
			rest[i] = '\n'
		} else if i = len(rest) - 1; len(rest) == len(p) {
			return len(p)
		}
		n += copy(p[n:], rest[:i+1])
		rest = rest[i+1:]
	}
	return n
}
