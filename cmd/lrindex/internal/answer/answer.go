// Package answer writes tables about regions, as query, unique, scan and repeats
// do: their flags, their optional columns, and the loop that fills them.
package answer

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
)

// AboutMismatches is for the help of a command that reports repeats.
const AboutMismatches = `On an index built with --mismatches, a repeat's copy may differ from it in that
many positions, and no repeat is shorter than the index's --min-length. On an
index from compare, a repeat is a stretch that is shared with the backgrounds.`

// A Table is the flags that say which regions a table is about, what columns it
// has, and where it goes.
type Table struct {
	Regions source.Regions
	Path    string

	format                 row.Format
	flags                  *cli.Flags
	needsRegions           bool
	ties, sequence, copies bool
}

var copyColumns = []string{"copies", "copy_name", "copy_start", "copy_strand"}

// fileFormats has the kind of file that each format of rows makes.
var fileFormats = []output.Format{row.TSV: output.TSV, row.BED: output.BED, row.JSONL: output.JSONL}

// Declare declares the flags of every table. Its default format is usual.
func (t *Table) Declare(flags *cli.Flags, usual row.Format) {
	t.flags, t.format = flags, usual
	t.Regions.Declare(flags)
	cli.DeclareOutput(flags, &t.Path, "write to FILE")
	flags.Var(cli.OneOf(&t.format, row.TSV, row.BED, row.JSONL), "format",
		"tsv or jsonl, both 1-based, or bed, 0-based\n(default: "+usual.String()+")")
	flags.BoolVar(&t.sequence, "sequence", false, "add the column sequence")
}

// DeclareQuestion is Declare for the table of a Question.
func (t *Table) DeclareQuestion(flags *cli.Flags) {
	t.Declare(flags, row.TSV)
	t.needsRegions = true
	flags.BoolVar(&t.ties, "all", false, "give every answer that ties, not just the leftmost")
	t.Regions.DeclareLabels(flags, "add the column label: BED name, VCF ID or GFF ID")
}

// DeclareCopies declares --copies, which needs an index.
func (t *Table) DeclareCopies(flags *cli.Flags) {
	flags.BoolVar(&t.copies, "copies", false, fmt.Sprintf(
		"for exact repeats of %d or more, add the columns\n%s", index.MinCopyLength, units.List(copyColumns, "and")))
}

// Write calls fill with the table's output. input is the index or sequence file.
func (t *Table) Write(input string, fill func(*output.Output) error) error {
	if t.needsRegions && t.Regions.Empty() {
		return message.Usagef("nothing to answer: give a REGION, or a file of them with -R (-R - for standard input)")
	}
	for _, path := range t.Regions.Paths {
		if _, err := os.Stat(path); path != "-" && err != nil {
			return err // now, and not after a long scan
		}
	}
	t.warnIfMisnamed()
	return output.Write(t.Path, append([]string{input}, t.Regions.Paths...), fill)
}

// FromIndex returns the action of a command that fills the table from an index.
func (t *Table) FromIndex(fill func(source.Index, io.Writer) error) cli.Action {
	return t.Regions.Action(func(path string) error {
		return t.Write(path, func(out *output.Output) error {
			return source.WithIndex(path, func(ix source.Index) error {
				if err := t.checkIndex(ix); err != nil {
					return err
				}
				return fill(ix, out)
			})
		})
	})
}

// checkIndex refuses an index that lacks a column at once, not at the first row
// that has a repeat to describe.
func (t *Table) checkIndex(ix source.Index) error {
	switch {
	case t.copies && ix.Info().IsComparison():
		return fmt.Errorf("%s is a comparison, which does not store where a shared stretch is in the backgrounds; "+
			"in place of --copies, index a background and search it with 'lrindex locate'", ix.Name)
	case t.copies && ix.Info().Mismatches > 0:
		return fmt.Errorf("%s is an index with mismatches, which stores no copies for --copies; "+
			"'lrindex locate INDEX REGION' lists a region's", ix.Name)
	case t.sequence:
		return ix.RefuseLean("sequence for --sequence")
	case t.copies:
		return ix.RefuseLean("copies for --copies")
	}
	return nil
}

// warnIfMisnamed warns of a file that is named for one format and gets another.
// Whatever reads it by its name would be off by one, or fail. A choice by
// --format among the formats of tables is taken as meant.
func (t *Table) warnIfMisnamed() {
	switch i := slices.Index(fileFormats, output.FormatNamedBy(t.Path)); {
	case i < 0:
		output.WarnIfMisnamed(t.Path, fileFormats[t.format])
	case row.Format(i) != t.format && !t.flags.Changed("format"):
		message.Warn(fmt.Sprintf("%s gets the default format, %v, whatever its name; for %v, add --format %[3]v", t.Path, t.format, row.Format(i)))
	}
}

// FromIndex is output.Write for any result that comes from the index at path, and
// perhaps from other inputs.
func FromIndex(path, outPath string, others []string, write func(source.Index, *output.Output) error) error {
	return source.WithIndex(path, func(ix source.Index) error {
		return output.Write(outPath, append([]string{path}, others...), func(out *output.Output) error { return write(ix, out) })
	})
}
