package main

import (
	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var repeatsCommand = command{
	name:     "repeats",
	synopsis: "INDEX [REGION...]",
	summary:  "the repeats that lie inside no other (the useful LLRs), as BED",
	about: `Lists the repeats that lie inside no longer repeat, which the paper calls the
useful LLRs, in the columns name, start, end and length. With regions, it lists
those that overlap each one, whole.
` + aboutMismatches + `

` + aboutRegions,
	examples: []string{
		"lrindex repeats genome.lri --min-length 1000 --copies",
		"lrindex repeats genome.lri --min-length 100 | bedtools merge",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var f repeatsFlags
		f.regions.declare(flags)
		f.table.declare(flags, row.BED)
		flags.Var(countFlag{&f.minLength, 0, index.MaxPositions}, "min-length", "leave out repeats shorter than N")
		f.details.declareSequence(flags)
		f.details.declareCopies(flags)
		return func(args []string) error { return f.regions.verdict(f.run(args)) }
	},
}

type repeatsFlags struct {
	regions   regionSource
	details   detailFlags
	table     tableFlags
	minLength int64
}

func (f *repeatsFlags) run(args []string) error {
	f.regions.args = args[1:]
	f.table.warnIfMisnamed()
	columns := f.details.appendColumns([]string{"name", "start", "end", "length"})
	return fromIndex(args[0], f.table.path, f.regions.paths, func(ix *reader.Index, out *output.Output) error {
		if err := f.details.checkIndex(args[0], ix); err != nil {
			return err
		}
		return writeRows(out, f.table.format, columns, func(w *row.Writer) error {
			return f.regions.eachSpan(ix, w, func(rec *named[*reader.Record], within index.Span) error {
				return f.writeRepeats(w, rec, within)
			})
		})
	})
}

func (f *repeatsFlags) writeRepeats(w *row.Writer, rec *named[*reader.Record], within index.Span) error {
	details := detailWriter{f.details, w}
	for repeat, err := range rec.rec.LLRc(within) {
		if err != nil {
			return err
		}
		if repeat.Len() < f.minLength {
			continue
		}
		w.Encoded(rec.name)
		w.Span(repeat.Start, repeat.End)
		w.Int(repeat.Len())
		if err := details.endRow(rec.rec, repeat); err != nil {
			return err
		}
	}
	return nil
}
