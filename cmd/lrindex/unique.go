package main

import (
	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/reader"
)

var uniqueCommand = command{
	name:     "unique",
	synopsis: "INDEX [REGION...]",
	summary:  "the shortest unique substring covering each region",
	about: `Gives the shortest substring that covers each region and occurs only once, in
the columns name, start, end, unique_start, unique_end and length. A region that
is unique is its own answer. The length is 0 if there is none.
On an index built with --mismatches, unique means that no other substring is
within that many mismatches, and no answer is shorter than the index's least
length, so a shorter region is extended to it.

` + aboutRegions,
	examples: []string{
		"lrindex unique genome.lri X:1,000-1,020 --sequence",
		"lrindex unique genome.lri -R primers.bed --label",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var f answerFlags
		f.declare(flags)
		return f.askIndex(func(ix *reader.Index) question[*reader.Record] {
			warnIfForwardOnly(ix)
			return question[*reader.Record]{"unique", (*reader.Record).ShortestUnique, (*reader.Record).AllShortestUnique, nil}
		})
	},
}
