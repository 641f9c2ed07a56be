package seqfile

import (
	"encoding/binary"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/lrindex/lrindex/builder/input"
)

// decode returns a file's content as the parsers take it: as input.Text gives it,
// with a plain space for each Unicode space, and without the characters that have
// no width. Both kinds come along, unseen, from web pages and word processors.
func decode(content io.Reader) io.Reader { return &spaceReader{r: input.Text(content)} }

// A spaceReader needs room for more than one character in each Read.
type spaceReader struct {
	r    io.Reader
	held []byte // the start of a character that the last read cut in two
	last byte   // the byte before held
}

func (s *spaceReader) Read(p []byte) (n int, err error) {
	if len(p) < utf8.UTFMax {
		return 0, io.ErrShortBuffer
	}
	for n == 0 && err == nil {
		kept := copy(p, s.held)
		n, err = s.r.Read(p[kept:])
		n = s.mend(p[:kept+n], err != nil)
	}
	return n, err
}

// mend rewrites text in place, and returns its new length.
func (s *spaceReader) mend(text []byte, atEnd bool) (n int) {
	const latin1Space = 0xa0 // the no-break space of Latin-1 and of Windows' code pages
	s.held = s.held[:0]
	for read := 0; read < len(text); {
		if plain := asciiPrefix(text[read:]); plain > 0 {
			if n != read {
				copy(text[n:], text[read:read+plain])
			}
			n, read = n+plain, read+plain
			s.last = text[n-1]
			continue
		}
		rest := text[read:]
		if !atEnd && !utf8.FullRune(rest) {
			s.held = append(s.held, rest...)
			break
		}
		r, size := utf8.DecodeRune(rest)
		switch {
		case unicode.IsSpace(r), rest[0] == latin1Space && s.last < utf8.RuneSelf:
			text[n], s.last = ' ', ' '
			n++
		case !unicode.Is(unicode.Cf, r): // Cf is the invisible "format" characters.
			s.last = rest[size-1]
			n += copy(text[n:], rest[:size])
		}
		read += size
	}
	return n
}

// asciiPrefix returns the length of the ASCII that text begins with. As that is
// nearly always all of a genome, it tests 32 bytes at a time.
func asciiPrefix(text []byte) int {
	const topBits = 0x8080808080808080
	rest := text
	for len(rest) >= 32 {
		order := binary.NativeEndian
		if (order.Uint64(rest)|order.Uint64(rest[8:])|order.Uint64(rest[16:])|order.Uint64(rest[24:]))&topBits != 0 {
			break
		}
		rest = rest[32:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}
