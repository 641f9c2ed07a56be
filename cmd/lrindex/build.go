package main

import (
	"context"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/job"
)

var buildCommand = cli.Command{
	Name:     "build",
	Synopsis: "-o OUT.lri [INPUT...]",
	Summary:  "index a genome, proteins or any other file",
	About: `Indexes FASTA, FASTQ, GenBank, EMBL, .2bit, GFA or GFF3 files, compressed or
not, and any other file as bytes. With no INPUT, or with -, it reads standard
input. An index that is already at OUT.lri is replaced atomically.`,
	Examples: []string{
		"lrindex build --both-strands -o genome.lri genome.fa.gz",
		"lrindex build --both-strands -e 2 --min-length 50 -o e2.lri genome.fa.gz",
		"lrindex build --alphabet bytes -o book.lri book.txt",
	},
	Writes: "the index",
	Define: func(flags *cli.Flags) cli.Action {
		var j job.Job
		j.DeclareOutput(flags)
		j.DeclareBothStrands(flags)
		j.DeclareIndex(flags, "with mismatches, answer only for lengths from `M` up\n(default: 24, 36, 75 or 100, for E = 1 to 4)")
		j.DeclareInputs(flags)
		j.DeclareResources(flags)
		return func(args []string) error {
			inputs, err := j.Inputs.Paths(args, j.Path)
			if err != nil {
				return err
			}
			return j.WriteIndex("", func(ctx context.Context, o builder.Options) (builder.Summary, error) {
				if j.Parts > 0 {
					return builder.BuildPart(ctx, j.Path, inputs, j.Part, j.Parts, o)
				}
				return builder.Build(ctx, j.Path, inputs, o)
			})
		}
	},
}
