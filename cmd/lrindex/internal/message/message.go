// Package message writes errors, warnings and summaries to standard error, and
// keeps the secrets of URLs out of them.
package message

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader/remote"
)

// Prefix starts every line of progress, warning or error.
const Prefix = "lrindex: "

// Say writes one message for the user.
func Say(text string) { SayTo(os.Stderr, text) }

// SayTo is Say while something else, such as a progress bar, owns standard error.
func SayTo(w io.Writer, text string) { io.WriteString(w, Prefix+hideSecrets(text)+"\n") }

// Warn writes a warning.
func Warn(text string) { Say("warning: " + text) }

// hideSecrets takes the secrets out of each URL of the command line, also one that
// is joined to its flag. A URL in the wrong place is quoted by code that expects none.
func hideSecrets(text string) string {
	escaped := func(s string) string { return strings.Trim(strconv.Quote(s), `"`) }
	for _, arg := range os.Args[1:] {
		if i := strings.Index(arg, "://"); i >= 0 {
			whole, public := arg[i:], remote.Name(arg[i:])
			text = strings.NewReplacer(whole, public, escaped(whole), escaped(public)).Replace(text)
		}
	}
	return text
}

// NotAFile is the error for a URL that is given as anything but an index.
func NotAFile(url string) error {
	return fmt.Errorf("%s is a URL, and only an index can be read from one; give a local file, "+
		"or pipe an input from curl and name it -", remote.Name(url))
}

// Skips counts the bad inputs of one kind that --keep-going passes over.
type Skips struct {
	KeepGoing bool
	Noun      string // for one of them, as "bad region"
	count     int64
}

// Skip reports a fault, and returns true, if it is to be passed over.
func (s *Skips) Skip(fault error) bool {
	if s.KeepGoing {
		Say(fault.Error())
		s.count++
	}
	return s.KeepGoing
}

// Verdict returns a command's err or, if it has none, the failure that skipping
// inputs amounts to.
func (s *Skips) Verdict(err error) error {
	if err == nil && s.count > 0 {
		return fmt.Errorf("skipped %s", units.Plural(s.count, s.Noun))
	}
	return err
}

// The exit statuses besides 0.
const (
	ExitFailure = 1 // a call that failed
	ExitUsage   = 2 // a wrong call
)

type usageError struct{ error }

// Usagef returns the error for a wrong call.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// ExitStatus returns the status for a command that fails with err.
func ExitStatus(err error) int {
	if _, wrong := errors.AsType[usageError](err); wrong {
		return ExitUsage
	}
	return ExitFailure
}
