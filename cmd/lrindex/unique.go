package main

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/reader"
)

var uniqueCommand = cli.Command{
	Name:     "unique",
	Synopsis: "INDEX [REGION...]",
	Summary:  "find the shortest unique stretch that covers each region",
	About: `Gives the shortest stretch that covers each region and occurs only once, in
the columns name, start, end, unique_start, unique_end and length. A region that
is unique is its own answer. The length is 0 if there is none.
On an index built with --mismatches, unique means that no other stretch is
within that many mismatches, and no answer is shorter than the index's
--min-length, so a shorter region is extended to it. On an index from compare,
unique means that fewer backgrounds than the quorum have the stretch.

` + source.AboutRegions,
	Examples: []string{
		"lrindex unique genome.lri X:1,000-1,020 --sequence",
		"lrindex unique genome.lri -R primers.bed --label",
	},
	Needs: "an INDEX",
	Define: func(flags *cli.Flags) cli.Action {
		var t answer.Table
		t.DeclareQuestion(flags)
		return t.FromIndex(func(ix source.Index, out io.Writer) error {
			ix.WarnIfForwardOnly()
			q := answer.Question[*reader.Record]{Noun: "unique", One: (*reader.Record).ShortestUnique, All: (*reader.Record).AllShortestUnique}
			return q.Answer(&t, out, ix.Catalog())
		})
	},
}
