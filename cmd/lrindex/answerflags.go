package main

import (
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/reader"
)

// answerFlags are common to query, unique and scan, which answer regions.
type answerFlags struct {
	regions regionSource
	details detailFlags
	table   tableFlags
	all     bool
}

func (f *answerFlags) declare(flags *pflag.FlagSet) {
	f.regions.declare(flags)
	f.table.declare(flags, row.TSV)
	flags.BoolVar(&f.all, "all", false, "give every answer that ties, not just the leftmost")
	flags.BoolVar(&f.regions.labels, "label", false, "add the column label: the BED name, VCF ID or GFF ID")
	f.details.declareSequence(flags)
}

// run calls answer with the output. args is the index or input, then regions.
func (f *answerFlags) run(args []string, answer func(out io.Writer) error) error {
	if f.regions.args = args[1:]; f.regions.empty() {
		return usagef("nothing to answer: give a REGION, or a file of them with -R (-R - for standard input)")
	}
	for _, path := range f.regions.paths {
		if _, err := os.Stat(path); path != "-" && err != nil {
			return err // now, and not after a long scan
		}
	}
	f.table.warnIfMisnamed()
	inputs := append([]string{args[0]}, f.regions.paths...)
	return f.regions.verdict(writeOutput(f.table.path, inputs, func(out *output.Output) error { return answer(out) }))
}

// askIndex returns the action that puts a question to an index file.
func (f *answerFlags) askIndex(questionFor func(*reader.Index) question[*reader.Record]) action {
	return func(args []string) error {
		return f.run(args, func(out io.Writer) error {
			return withIndex(args[0], func(ix *reader.Index) error {
				if err := f.details.checkIndex(args[0], ix); err != nil {
					return err
				}
				return questionFor(ix).answer(out, catalogOf(ix), f)
			})
		})
	}
}
