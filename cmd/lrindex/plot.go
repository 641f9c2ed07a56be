package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/plot"
	"github.com/lrindex/lrindex/reader"
)

var plotCommand = command{
	name:     "plot",
	synopsis: "INDEX [REGION] -o FILE.svg",
	summary:  "draw the repeats of an index, a record or a region",
	about: fmt.Sprintf(`Draws repeat length along the records or the REGION, with arcs from the longest
repeats to their copies, unless the index is lean or has mismatches. A REGION of
up to %d positions is drawn as stacked bars, one for each repeat, with the
longest that covers it highlighted.

`, plot.MaxShort) + aboutRegions,
	examples: []string{
		"lrindex plot genome.lri -o genome.svg",
		"lrindex plot genome.lri X:1,000-1,020 -o probe.svg",
	},
	first: "INDEX",
	most:  2,
	define: func(flags *pflag.FlagSet) action {
		var path string
		outputFlag(flags, &path, "write the SVG to FILE; - is standard output")
		return func(args []string) error {
			if path == "" {
				return usagef("plot needs -o, the name of the SVG to write")
			}
			if hasExtension(path, ".png", ".pdf", ".jpg", ".jpeg", ".eps") {
				return usagef("plot draws only SVG; name the file .svg, and convert it with a tool such as rsvg-convert")
			}
			warnIfMisnamed(path, svgFile)
			return fromIndex(args[0], path, nil, func(ix *reader.Index, out *output.Output) error {
				if len(args) == 1 {
					return plot.Index(out, ix, filepath.Base(indexName(args[0])))
				}
				rec, span, err := findRegion(ix, args[1])
				if err != nil {
					return err
				}
				return plot.Region(out, ix, rec, span)
			})
		}
	},
}
