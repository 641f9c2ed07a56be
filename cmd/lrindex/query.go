package main

import (
	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/reader"
)

const aboutMismatches = `On an index built with --mismatches, a repeat's copy may differ from it in that
many positions, and no repeat is shorter than the index's least length.`

var queryCommand = command{
	name:     "query",
	synopsis: "INDEX [REGION...]",
	summary:  "the longest repeat covering each region",
	about: `Gives the longest repeat that covers each region, in the columns name, start,
end, repeat_start, repeat_end and length. The length is 0 if there is none.
` + aboutMismatches + `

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
