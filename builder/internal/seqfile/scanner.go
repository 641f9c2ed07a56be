package seqfile

import (
	"bytes"
	"io"

	"github.com/lrindex/lrindex/index"
)

// A scanner moves through decoded text and knows its place. It never holds a
// whole line, so lines have no limit. To it a read error is the end of the
// text: the stream underneath keeps the error.
type scanner struct {
	r     io.Reader
	store []byte
	buf   []byte // the unread part of store
	ended bool

	line   int64 // from 1
	column int64 // bytes of the line that have been passed
}

// newScanner returns a scanner that reads size bytes at a time, or enough to
// look ahead over any name.
func newScanner(r io.Reader, size int) scanner {
	return scanner{r: r, store: make([]byte, max(size, 2*index.MaxNameLength)), line: 1}
}

// peek returns the unread text at hand, which is at least n bytes unless the
// text ends sooner.
func (s *scanner) peek(n int) []byte {
	if len(s.buf) < n {
		s.fill(n)
	}
	return s.buf
}

func (s *scanner) fill(n int) {
	for len(s.buf) < n && !s.ended {
		kept := copy(s.store, s.buf)
		more, err := s.r.Read(s.store[kept:])
		s.buf, s.ended = s.store[:kept+more], err != nil
	}
}

// next returns the next byte without passing it. The last line always seems to
// have a line end.
func (s *scanner) next() byte {
	if buf := s.peek(1); len(buf) > 0 {
		return buf[0]
	}
	return '\n'
}

func (s *scanner) atEnd() bool { return len(s.peek(1)) == 0 }

func (s *scanner) startsWith(prefix string) bool {
	buf := s.peek(len(prefix))
	return len(buf) >= len(prefix) && string(buf[:len(prefix)]) == prefix
}

// lineAtHand returns the start of what is left of the line, without passing it.
// It is valid until the scanner next moves.
func (s *scanner) lineAtHand() []byte {
	const most = index.MaxNameLength + 256
	buf := s.peek(most)
	line, _, _ := bytes.Cut(buf[:min(len(buf), most)], []byte("\n"))
	return line
}

func (s *scanner) restOfLine() string { return string(s.lineAtHand()) }

// pass moves over n bytes at hand that hold no line end.
func (s *scanner) pass(n int) { s.buf, s.column = s.buf[n:], s.column+int64(n) }

// passLines moves over n bytes at hand that hold the given number of line ends.
func (s *scanner) passLines(n, lines int) {
	if lines > 0 {
		last := bytes.LastIndexByte(s.buf[:n], '\n')
		s.line, s.column = s.line+int64(lines), int64(-last-1)
	}
	s.pass(n)
}

// passWhile moves over the bytes that satisfy in, which a line end must not.
func (s *scanner) passWhile(in func(byte) bool) {
	for in(s.next()) {
		s.pass(1)
	}
}

// passLine moves to the start of the next line.
func (s *scanner) passLine() {
	for !s.atEnd() {
		if i := bytes.IndexByte(s.buf, '\n'); i >= 0 {
			s.passLines(i+1, 1)
			return
		}
		s.pass(len(s.buf))
	}
}

// passBlankLines moves to the next byte that is neither a blank nor a line end.
func (s *scanner) passBlankLines() {
	for s.passWhile(isBlank); s.next() == '\n' && !s.atEnd(); s.passWhile(isBlank) {
		s.passLines(1, 1)
	}
}

// word passes blanks and returns the word after them, cut off at limit bytes.
// The word is valid until the scanner next moves.
func (s *scanner) word(limit int) []byte {
	s.passWhile(isBlank)
	buf := s.peek(limit)
	buf = buf[:min(len(buf), limit)]
	n := 0
	for n < len(buf) && (buf[n] > ' ' || !isBlank(buf[n]) && buf[n] != '\n') {
		n++
	}
	s.pass(n)
	return buf[:n]
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\v' || c == '\f' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
