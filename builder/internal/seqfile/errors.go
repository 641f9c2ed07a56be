package seqfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"unicode/utf8"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// bytesHint ends the message for any fault that could mean that the file is no
// sequence file at all.
const bytesHint = "; to index the file as it is, use Options.Alphabet = index.Bytes"

// A place is where something stands in the input.
type place struct {
	file string
	line int64 // 0 in a file without lines
}

func (p place) String() string {
	if p.line == 0 {
		return p.file
	}
	return fmt.Sprintf("%s: line %d", p.file, p.line)
}

// A syntaxError is a fault at a place in the input.
type syntaxError struct {
	place
	record string // empty outside a record
	cause  string
}

func (e *syntaxError) Error() string {
	if e.record == "" {
		return fmt.Sprintf("%v: %s", e.place, e.cause)
	}
	return fmt.Sprintf("%v: record %s: %s", e.place, quote(e.record), e.cause)
}

// inFile adds the file's name to an error that is about it and lacks it.
func inFile(name string, err error) error {
	var path *fs.PathError
	switch {
	case errors.As(err, new(*syntaxError)), errors.As(err, new(*mem.ExceededError)),
		errors.As(err, &path) && path.Path == name, err == context.Canceled, err == context.DeadlineExceeded:
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// quote makes a name safe and short enough to show.
func quote(name string) string {
	const most = 80
	if len(name) > most {
		return strconv.Quote(name[:most]) + "..."
	}
	return strconv.Quote(name)
}

// describe shows the character that text begins with.
func describe(text []byte) string {
	r, size := utf8.DecodeRune(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("byte 0x%02x", text[0])
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("character %q (%U)", r, r)
	}
	return fmt.Sprintf("character %q", r)
}
