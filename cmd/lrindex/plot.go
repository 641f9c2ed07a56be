package main

import (
	"fmt"
	"path/filepath"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/plot"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/reader"
)

var plotCommand = cli.Command{
	Name:     "plot",
	Synopsis: "INDEX [REGION] -o FILE.svg",
	Summary:  "draw the repeats of a genome or a region, as SVG",
	About: fmt.Sprintf(`Draws repeat length along the records or the REGION, with arcs from the longest
repeats to their copies, unless the index is lean, has mismatches or is from
compare. A REGION of up to %d positions is drawn as stacked bars, one for each
repeat, with the longest that covers it highlighted.

`, plot.MaxShort) + source.AboutRegions,
	Examples: []string{
		"lrindex plot genome.lri -o genome.svg",
		"lrindex plot genome.lri X:1,000-1,020 -o probe.svg",
	},
	Needs:  "an INDEX",
	Most:   2,
	Writes: "the SVG",
	Define: func(flags *cli.Flags) cli.Action {
		var path string
		cli.DeclareOutput(flags, &path, "write the SVG to FILE; - is standard output")
		return func(args []string) error {
			if output.HasExtension(path, ".png", ".pdf", ".jpg", ".jpeg", ".eps") {
				return message.Usagef("plot draws only SVG; name the file .svg, and convert it with a tool such as rsvg-convert")
			}
			output.WarnIfMisnamed(path, output.SVG)
			return answer.FromIndex(args[0], path, nil, func(ix source.Index, out *output.Output) error {
				if len(args) == 1 {
					return plot.Index(out, ix.Index, filepath.Base(ix.Name))
				}
				r, err := source.ParseRegion(args[1], ix.Catalog())
				if err != nil {
					return err
				}
				rec, err := ix.RecordOf(r)
				if err != nil {
					return err
				}
				return plot.Region(out, ix.Index, rec, reader.Span{Start: r.Start, End: r.End})
			})
		}
	},
}
