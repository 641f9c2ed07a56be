package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
)

// writeOutput sends what fill writes to path, or to standard output if path is
// empty. A file is replaced only if fill succeeds, and never if it is an index
// or one of inputs.
func writeOutput(path string, inputs []string, fill func(*output.Output) error) error {
	if hasExtension(path, ".gz", ".bgz", ".zst", ".xz", ".bz2") {
		return usagef("-o does not compress; leave it out, and pipe the output through a tool such as bgzip")
	}
	out, err := output.Create(path, inputs)
	if err != nil {
		return err
	}
	if out.Temporary() {
		defer onInterrupt(out.Abort)()
	}
	if err := fill(out); err != nil {
		out.Abort()
		return err
	}
	return out.Commit()
}

// writeRows writes the table that fill makes. If fill fails, the rows that it
// completed are still written.
func writeRows(out io.Writer, format row.Format, columns []string, fill func(*row.Writer) error) error {
	w := row.NewWriter(out, format, columns...)
	if err := fill(w); err != nil {
		w.Flush()
		return err
	}
	return w.Close()
}

func printText(text string) error {
	return writeOutput("", nil, func(out *output.Output) error {
		_, err := io.WriteString(out, text)
		return err
	})
}

var tableFormats = []row.Format{row.TSV, row.BED, row.JSONL}

// tableFlags say where a table goes, and in what format.
type tableFlags struct {
	path   string
	format row.Format
	flag   *pflag.Flag // --format
}

func (f *tableFlags) declare(flags *pflag.FlagSet, usual row.Format) {
	f.format = usual
	outputFlag(flags, &f.path, "write to FILE")
	f.flag = flags.VarPF(oneOf(&f.format, tableFormats...), "format", "",
		"tsv or jsonl, both 1-based, or bed, 0-based\n(default: "+usual.String()+")")
}

// warnIfMisnamed warns of a file that is named for one format and gets another
// by default. Whatever reads it by its name would be off by one, or fail.
func (f *tableFlags) warnIfMisnamed() {
	for _, named := range tableFormats {
		if !f.flag.Changed && named != f.format && hasExtension(f.path, "."+named.String()) {
			warn(fmt.Sprintf("%s gets the default format, %v, whatever its name; for %v, add --format %[3]v", f.path, f.format, named))
		}
	}
}

// hasExtension reports whether path ends, in either case, in one of extensions.
func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}
