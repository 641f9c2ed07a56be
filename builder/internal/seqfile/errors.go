package seqfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"unicode/utf8"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
)

// bytesHint ends the message for any fault that could mean that the file is no
// sequence file at all.
var bytesHint = option.Advice("; to index the file as it is, use %v", option.Bytes)

// A place is where something stands in the input. An error wraps its place, which
// shows that it names its file.
type place struct {
	file string
	line int64 // 0 in a file without lines
}

func (p place) Error() string {
	if p.line == 0 {
		return p.file
	}
	return fmt.Sprintf("%s: line %d", p.file, p.line)
}

// fault returns an error at p, in the named record unless that is "".
func (p place) fault(record string, cause error) error {
	if record == "" {
		return option.Errorf("%w: %w", p, cause)
	}
	return option.Errorf("%w: record %s: %w", p, quote(record), cause)
}

// inFile adds the file's name to an error that is about it and lacks it.
func inFile(name string, err error) error {
	var path *fs.PathError
	switch {
	case errors.As(err, new(place)), errors.As(err, new(*mem.ExceededError)),
		errors.As(err, &path) && path.Path == name, err == context.Canceled, err == context.DeadlineExceeded:
		return err
	}
	return option.Errorf("%s: %w", name, err)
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
