package search

import (
	"fmt"
	"math"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// Sheets say how to read a call's files of patterns, and count the bad patterns.
type Sheets struct {
	KeepGoing bool // The command declares the flag, which may cover regions too.

	columns []string
	label   string
	skipped int64
}

// Declare declares --pattern-columns and --label-column.
func (s *Sheets) Declare(flags *cli.Flags) {
	flags.Var(cli.Columns("A[,B...]", &s.columns, 1, math.MaxInt), "pattern-columns",
		"the columns of a -P table that hold sequences,\nby heading or by number from 1")
	flags.Var(cli.Column(func(c string) { s.label = c }), "label-column", "take the names from this column of a table")
}

// PatternOptions returns the options for reading one of the files.
func (f *Flags) PatternOptions(s *Sheets, a index.Alphabet) pattern.Options {
	o := pattern.Options{Alphabet: a, Longest: reader.MaxPatternLength, Columns: s.columns, Label: s.label, Warn: message.Warn, Skip: s.skip}
	if !f.quiet {
		o.Tell = message.Say
	}
	return o
}

// skip reports the fault of a pattern, and returns true, if it is to be passed over.
func (s *Sheets) skip(err error) bool {
	if s.KeepGoing {
		message.Say(err.Error())
		s.skipped++
	}
	return s.KeepGoing
}

// Verdict returns a command's err or, if it has none, the failure that skipping
// patterns amounts to.
func (s *Sheets) Verdict(err error) error {
	if err == nil && s.skipped > 0 {
		return fmt.Errorf("skipped %s", units.Plural(s.skipped, "bad pattern"))
	}
	return err
}
