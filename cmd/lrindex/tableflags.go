package main

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
)

var tableFormats = []row.Format{row.TSV, row.BED, row.JSONL}

var tableFiles = map[row.Format]fileFormat{row.TSV: tsvFile, row.BED: bedFile, row.JSONL: jsonlFile}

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

// warnIfMisnamed warns of a file that is named for one format and gets another.
// Whatever reads it by its name would be off by one, or fail. A choice by
// --format among the formats of tables is taken as meant.
func (f *tableFlags) warnIfMisnamed() {
	for _, named := range tableFormats {
		if formatNamedBy(f.path) == tableFiles[named] {
			if !f.flag.Changed && named != f.format {
				warn(fmt.Sprintf("%s gets the default format, %v, whatever its name; for %v, add --format %[3]v", f.path, f.format, named))
			}
			return
		}
	}
	warnIfMisnamed(f.path, tableFiles[f.format])
}
