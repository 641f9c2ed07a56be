package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
)

var buildCommand = command{
	name:     "build",
	synopsis: "-o OUT.lri [INPUT...]",
	summary:  "index sequence files",
	about: `Indexes FASTA, FASTQ, GenBank, EMBL or .2bit files, compressed or not, and any
other file as bytes. No INPUT, or -, is standard input. An index that is already
at OUT.lri is replaced atomically.`,
	examples: []string{
		"lrindex build --both-strands -o genome.lri genome.fa.gz",
		"lrindex build --alphabet bytes -o book.lri book.txt",
	},
	define: func(flags *pflag.FlagSet) action {
		var path string
		var in inputFlags
		outputFlag(flags, &path, "write the index to FILE")
		in.declare(flags)
		flags.BoolVar(&in.options.Lean, "lean", false, "leave out the sequence and the copies")
		flags.BoolVar(&in.options.Force, "force", false, "overwrite a file that is not an index")
		flags.BoolVar(&in.options.FullSorter, "full-sorter", false, "sort every suffix in full, as the paper does:\nslower, and the same index")
		return func(inputs []string) error { return build(path, inputs, &in) }
	},
}

func build(path string, inputs []string, in *inputFlags) error {
	switch {
	case path == "":
		return usagef("build needs -o, the name of the index to write")
	case path == "-":
		return usagef("an index cannot go to standard output; give -o a file name")
	}
	inputs, err := in.inputs(inputs, path)
	if err != nil {
		return err
	}
	began := time.Now()
	summary, err := buildUntilInterrupted(path, inputs, in)
	if errors.Is(err, builder.ErrExists) {
		return fmt.Errorf("%w; --force overwrites it", err)
	}
	if err == nil && !in.quiet {
		summarize(path, summary, time.Since(began))
	}
	return err
}

// buildUntilInterrupted answers a signal by cancelling the build, and waiting
// for it to remove its temporary file.
func buildUntilInterrupted(path string, inputs []string, in *inputFlags) (builder.Summary, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	returned := make(chan struct{})
	defer onInterrupt(func() { cancel(); <-returned })()
	defer close(returned)
	return withProgress(in, func(o builder.Options) (builder.Summary, error) {
		return builder.Build(ctx, path, inputs, o)
	})
}

func summarize(path string, s builder.Summary, elapsed time.Duration) {
	detected := []string{strings.Join(s.Formats, " + "), "alphabet " + s.Alphabet.String()}
	if s.Alphabet == index.DNA {
		detected = append(detected, strands(s.BothStrands))
	}
	detected = append(detected, units.Plural(s.Records, "record"), units.Plural(s.Positions, "position"))
	say(os.Stderr, "read "+strings.Join(detected, ", "))

	sorter := ""
	if s.FullSorter {
		sorter = " with the full sorter"
	}
	say(os.Stderr, fmt.Sprintf("wrote %s, %s, in %.2f s%s, peak memory %s",
		row.Escape(path), units.Bytes(s.FileSize), elapsed.Seconds(), sorter, units.Bytes(peakMemory())))
}

func strands(both bool) string {
	if both {
		return "both strands"
	}
	return "forward strand"
}
