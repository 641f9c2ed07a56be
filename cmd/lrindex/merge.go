package main

import (
	"context"
	"time"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

var mergeCommand = command{
	name:     "merge",
	synopsis: "-o OUT.lri PART...",
	summary:  "make an index of the parts from build --part",
	about: `Writes the index that one build would have written, byte for byte. It takes all
the parts, in any order, and no sequence file. A part that is missing, repeated,
damaged or of another build is refused.`,
	examples: []string{
		"lrindex merge -o genome.lri genome.1.part genome.2.part",
		"lrindex merge --memory 4G -o genome.lri parts/*.part",
	},
	define: func(flags *pflag.FlagSet) action {
		var path string
		var in inputFlags
		outputFlag(flags, &path, "write the index to FILE")
		in.declareResources(flags)
		forceFlag(flags, &in.options)
		return func(parts []string) error { return merge(path, parts, &in) }
	},
}

func merge(path string, parts []string, in *inputFlags) error {
	if err := checkIndexOutput("merge", path); err != nil {
		return err
	}
	if len(parts) == 0 {
		return usagef("merge needs every PART that build --part wrote")
	}
	warnIfMisnamed(path, indexFile)
	began := time.Now()
	summary, err := buildUntilInterrupted(in, func(ctx context.Context, o builder.Options) (builder.Summary, error) {
		return builder.Merge(ctx, path, parts, o)
	})
	if err == nil && !in.quiet {
		summarize(units.Plural(int64(len(parts)), "part"), path, partFlag{}, summary, time.Since(began))
	}
	return err
}
