package search

import (
	"math"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// Sheets say how to read a call's files of patterns, and count the bad patterns.
type Sheets struct {
	message.Skips // The command declares --keep-going, which may cover regions too.

	columns []string
	label   string
}

// Declare declares --pattern-columns and --label-column.
func (s *Sheets) Declare(flags *cli.Flags) {
	s.Noun = "bad pattern"
	flags.Var(cli.Columns("A[,B...]", &s.columns, 1, math.MaxInt), "pattern-columns",
		"the columns of a -P table that hold sequences,\nby heading or by number from 1")
	flags.Var(cli.Column(func(c string) { s.label = c }), "label-column", "take the names from this column of a table")
}

// PatternOptions returns the options for reading one of the files.
func (f *Flags) PatternOptions(s *Sheets, a index.Alphabet) pattern.Options {
	o := pattern.Options{Alphabet: a, Longest: reader.MaxPatternLength, Columns: s.columns, Label: s.label, Warn: message.Warn, Skip: s.Skip}
	if !f.quiet {
		o.Tell = message.Say
	}
	return o
}
