package main

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/job"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/reader"
)

var compareCommand = cli.Command{
	Name:     "compare",
	Synopsis: "-o OUT.lri TARGET [BACKGROUND...]",
	Summary:  "index what a genome shares with others, and what is specific to it",
	About: `Indexes TARGET so that a repeat is a stretch that is shared with at least a
quorum of the BACKGROUND files, and a unique stretch is one that fewer have. One
file is one genome, and copies inside TARGET do not count. The index answers for
every length from --min-length up, with query, unique, repeats, track and plot.
--exclude, --mask and the flags about names apply to TARGET alone.`,
	Examples: []string{
		"lrindex compare -e 2 -o specific.lri pathogen.fa neighbours/*.fa.gz",
		"lrindex compare --quorum all -o core.lri pathogen.fa strains/*.fa.gz",
		"lrindex compare --by-record --quorum 10 -o common.lri virus.fa viruses.fa",
	},
	Needs:  "a TARGET",
	Writes: "the index",
	Define: func(flags *cli.Flags) cli.Action {
		var f compareFlags
		f.DeclareOutput(flags)
		flags.Var(cli.Value("Q", f.setQuorum), "quorum", "call a stretch shared if Q or more backgrounds have\nit: a number (default 1), or all")
		flags.BoolVar(&f.byRecord, "by-record", false, "take each background record as a genome")
		flags.Var(cli.OneOf(&f.strands, strandChoice(reader.BothStrands), strandChoice(reader.ForwardStrand)), "strand",
			"both (the default on DNA) or forward")
		flags.BoolVar(&f.Options.BothStrands, "both-strands", false, "the same as --strand both")
		f.DeclareIndex(flags, "answer only for lengths from `M` up (default: 18, 24,\n36, 75 or 100 on DNA for E = 0 to 4; otherwise 1)")
		f.DeclareInputs(flags)
		f.DeclareResources(flags)
		for name, usage := range map[string]string{
			"mismatches": "let each background's copy differ in up to `E`\npositions, from 0 (the default) to 4; DNA only",
			"lean":       "leave out the sequence",
			"part":       "do only the I-th of N shares of the backgrounds,\nand write a part for 'lrindex merge'",
			"input-list": "read more backgrounds from FILE, one path a line",
		} {
			flags.Lookup(name).Usage = usage
		}
		return f.compare
	},
}

type compareFlags struct {
	job.Job
	quorum   int
	byRecord bool
	strands  strandChoice
}

func (f *compareFlags) setQuorum(text string) error {
	if strings.EqualFold(text, "all") {
		f.quorum = builder.QuorumAll
	} else if cli.Count(&f.quorum, 1, math.MaxInt32).Set(text) != nil {
		return errors.New("want a number of backgrounds, 1 or more, or all")
	}
	return nil
}

func (f *compareFlags) compare(args []string) error {
	forward := reader.Strands(f.strands) == reader.ForwardStrand
	switch {
	case len(args) == 1 && len(f.Inputs.Lists) == 0:
		return message.Usagef("compare needs a BACKGROUND after the TARGET, or --input-list; - is standard input")
	case forward && f.Options.BothStrands:
		return message.Usagef("--both-strands contradicts --strand forward")
	case reader.Strands(f.strands) == reader.BothStrands:
		f.Options.BothStrands = true
	}
	inputs, err := f.Inputs.Paths(args, f.Path)
	if err != nil {
		return err
	}
	return f.WriteIndex("", func(ctx context.Context, options builder.Options) (builder.Summary, error) {
		o := builder.CompareOptions{Options: options, Quorum: f.quorum, ForwardOnly: forward, ByRecord: f.byRecord}
		if f.Parts > 0 {
			return builder.ComparePart(ctx, f.Path, inputs[0], inputs[1:], f.Part, f.Parts, o)
		}
		return builder.Compare(ctx, f.Path, inputs[0], inputs[1:], o)
	})
}
