package main

import (
	"io"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/reader"
)

const aboutRegions = `A REGION is 1-based and inclusive: X:1,000-2,000, the position X:1500, or the
whole record X. If there is one record, its name may be left out: 11-12.`

var queryCommand = command{
	name:     "query",
	synopsis: "INDEX [REGION...]",
	summary:  "the longest repeat covering each region",
	about: `Gives the longest repeat that covers each region, in the columns name, start,
end, repeat_start, repeat_end and length. The length is 0 if there is none.

` + aboutRegions,
	examples: []string{
		"lrindex query genome.lri X:1,000-1,020 --sequence --copies",
		"lrindex query genome.lri -R calls.vcf.gz --label -o calls.tsv",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var f answerFlags
		f.declare(flags)
		f.details.declareCopies(flags)
		return f.askIndex(func(ix *reader.Index) question[*reader.Record] {
			return question[*reader.Record]{"repeat", (*reader.Record).Longest, (*reader.Record).AllLongest, ix.LongestBatch}
		})
	},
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
