package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
)

var buildCommand = command{
	name:     "build",
	synopsis: "-o OUT.lri [INPUT...]",
	summary:  "index sequence files",
	about: `Indexes FASTA, FASTQ, GenBank, EMBL, .2bit, GFA or GFF3 files, compressed or
not, and any other file as bytes. No INPUT, or -, is standard input. An index
that is already at OUT.lri is replaced atomically.`,
	examples: []string{
		"lrindex build --both-strands -o genome.lri genome.fa.gz",
		"lrindex build --both-strands -e 2 --min-length 50 -o e2.lri genome.fa.gz",
		"lrindex build --alphabet bytes -o book.lri book.txt",
	},
	define: func(flags *pflag.FlagSet) action {
		var path string
		var in inputFlags
		var mismatches int64
		var part partFlag
		o := &in.options
		outputFlag(flags, &path, "write the index to FILE")
		in.declare(flags)
		flags.VarP(countFlag{&mismatches, 0, math.MaxInt32}, "mismatches", "e",
			"let a repeat differ from its copy in up to `E`\npositions, from 0 (the default) to 4; DNA only")
		flags.Var(countFlag{&o.MinLength, 1, math.MaxInt64}, "min-length",
			"with mismatches, speak only of lengths from `M` up\n(default: 24, 36, 75 or 100, for E = 1 to 4)")
		flags.BoolVar(&o.Lean, "lean", false, "leave out the sequence and the copies")
		flags.Var(&part, "part", "do only the I-th of N shares of the sorting, and\nwrite a part for 'lrindex merge'")
		forceFlag(flags, o)
		flags.BoolVar(&o.FullSorter, "full-sorter", false, "sort every suffix in full, as the paper does:\nslower, and the same index")
		return func(inputs []string) error {
			o.Mismatches = int(mismatches)
			return build(path, inputs, part, &in)
		}
	},
}

func forceFlag(flags *pflag.FlagSet, o *builder.Options) {
	flags.BoolVar(&o.Force, "force", false, "overwrite a file that is not an index")
}

// partFlag is I/N, or zero for a whole build.
type partFlag struct{ i, n int }

func (f *partFlag) Type() string   { return "I/N" }
func (f *partFlag) String() string { return fmt.Sprintf("%d/%d", f.i, f.n) }

func (f *partFlag) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(before)
	n, errN := strconv.Atoi(after)
	if errI != nil || errN != nil || i < 1 || i > n {
		return errors.New("want I/N with I from 1 to N, such as 3/16")
	}
	f.i, f.n = i, n
	return nil
}

func build(path string, inputs []string, part partFlag, in *inputFlags) error {
	if err := checkIndexOutput("build", path); err != nil {
		return err
	}
	inputs, err := in.inputs(inputs, path)
	if err != nil {
		return err
	}
	warnIfMisnamed(path, indexFile)
	began := time.Now()
	summary, err := buildUntilInterrupted(in, func(ctx context.Context, o builder.Options) (builder.Summary, error) {
		if part.n > 0 {
			return builder.BuildPart(ctx, path, inputs, part.i, part.n, o)
		}
		return builder.Build(ctx, path, inputs, o)
	})
	if err == nil && !in.quiet {
		summarize(strings.Join(summary.Formats, " + "), path, part, summary, time.Since(began))
	}
	return err
}

func checkIndexOutput(command, path string) error {
	switch path {
	case "":
		return usagef("%s needs -o, the name of the index to write", command)
	case "-":
		return usagef("an index cannot go to standard output; give -o a file name")
	}
	return nil
}

// buildUntilInterrupted runs a build or a merge. It answers a signal by
// cancelling that, and waiting for it to remove its temporary file.
func buildUntilInterrupted(in *inputFlags, run func(context.Context, builder.Options) (builder.Summary, error)) (builder.Summary, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	returned := make(chan struct{})
	defer onInterrupt(func() { cancel(); <-returned })()
	defer close(returned)
	summary, err := withProgress(in, func(o builder.Options) (builder.Summary, error) { return run(ctx, o) })
	if errors.Is(err, builder.ErrExists) {
		err = fmt.Errorf("%w; --force overwrites it", err)
	}
	return summary, err
}
