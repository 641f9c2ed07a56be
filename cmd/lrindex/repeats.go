package main

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/fetch"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var repeatsCommand = cli.Command{
	Name:     "repeats",
	Synopsis: "INDEX [REGION...]",
	Summary:  "list the repeats of a genome or a region, as BED",
	About: `Lists the repeats that are not contained in a longer repeat (the paper's useful
LLRs), in the columns name, start, end and length. With regions, it lists those
that overlap each region, at their full length.
` + answer.AboutMismatches + `

` + source.AboutRegions,
	Examples: []string{
		"lrindex repeats genome.lri --min-length 1000 --copies",
		"lrindex repeats genome.lri --min-length 100 | bedtools merge",
	},
	Needs: "an INDEX",
	Define: func(flags *cli.Flags) cli.Action {
		var t answer.Table
		var minLength int64
		flags.Var(cli.Count(&minLength, 0, index.MaxPositions), "min-length", "leave out repeats shorter than N")
		t.Declare(flags, row.BED)
		t.DeclareCopies(flags)
		return t.FromIndex(func(ix source.Index, out io.Writer) error {
			columns := []string{"name", "start", "end", "length"}
			return answer.Rows(&t, out, ix.Catalog(), columns, func(w *answer.Writer[*reader.Record]) error {
				return t.Regions.Each(ix.Catalog(), func(regions []region.Region) error {
					return fetch.Together(ix.Index, regions, rehearseRepeats(w, minLength),
						func(group []region.Region) error { return writeRepeats(w, group, minLength) })
				})
			})
		})
	},
}

func writeRepeats(w *answer.Writer[*reader.Record], regions []region.Region, minLength int64) error {
	for _, r := range regions {
		rec, err := w.Record(r.Record)
		if err != nil {
			return err
		}
		for repeat, err := range rec.Record.LLRc(index.Span{Start: r.Start, End: r.End}) {
			if err == nil && repeat.Len() >= minLength {
				w.Encoded(rec.Name)
				w.Span(repeat.Start, repeat.End)
				w.Int(repeat.Len())
				err = w.Finish(rec.Record, repeat)
			}
			if err != nil {
				return err
			}
		}
	}
	return w.Flush()
}

func rehearseRepeats(w *answer.Writer[*reader.Record], minLength int64) fetch.Rehearsal {
	return func(rec *reader.Record, s index.Span) error {
		for repeat, err := range rec.LLRc(fetch.Head(s)) {
			if err == nil && repeat.Len() >= minLength {
				err = w.Rehearse(rec, repeat)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}
