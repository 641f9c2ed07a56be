package main

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/reader"
)

var queryCommand = cli.Command{
	Name:     "query",
	Synopsis: "INDEX [REGION...]",
	Summary:  "find the longest repeat that covers each region",
	About: `Gives the longest repeat that covers each region, in the columns name, start,
end, repeat_start, repeat_end and length. The length is 0 if there is none.
` + answer.AboutMismatches + `

` + source.AboutRegions,
	Examples: []string{
		"lrindex query genome.lri X:1,000-1,020 --sequence --copies",
		"lrindex query genome.lri -R calls.vcf.gz --label -o calls.tsv",
	},
	Needs: "an INDEX",
	Define: func(flags *cli.Flags) cli.Action {
		var t answer.Table
		t.DeclareQuestion(flags)
		t.DeclareCopies(flags)
		return t.FromIndex(func(ix source.Index, out io.Writer) error {
			q := answer.Question[*reader.Record]{Noun: "repeat", One: (*reader.Record).Longest, All: (*reader.Record).AllLongest, Batch: ix.LongestBatch}
			return q.Answer(&t, out, ix.Catalog())
		})
	},
}
