package main

import (
	"context"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/job"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

var mergeCommand = cli.Command{
	Name:     "merge",
	Synopsis: "-o OUT.lri PART...",
	Summary:  "combine the parts from build --part or compare --part",
	About: `Writes the index that one build or compare would have written, byte for byte. It
takes all the parts, in any order, and no sequence file. A part that is missing,
repeated, damaged or from another build is refused.`,
	Examples: []string{
		"lrindex merge -o genome.lri genome.1.part genome.2.part",
		"lrindex merge --memory 4G -o genome.lri parts/*.part",
	},
	Needs:  "every PART that build --part wrote",
	Writes: "the index",
	Define: func(flags *cli.Flags) cli.Action {
		var j job.Job
		j.DeclareOutput(flags)
		j.DeclareResources(flags)
		return func(parts []string) error {
			return j.WriteIndex(units.Plural(int64(len(parts)), "part"), func(ctx context.Context, o builder.Options) (builder.Summary, error) {
				return builder.Merge(ctx, j.Path, parts, o)
			})
		}
	},
}
