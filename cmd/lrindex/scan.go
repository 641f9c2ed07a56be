package main

import (
	"context"
	"io"
	"os"
	"slices"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/scan"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/job"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
)

var scanCommand = cli.Command{
	Name:     "scan",
	Synopsis: "INPUT [REGION...]",
	Summary:  "give query's answers from a sequence file, with no index",
	About: `Gives the answers of query by one of the paper's methods, sorting the INPUT anew
on each call. It is slower and needs more memory than build and then query.

` + source.AboutRegions,
	Examples: []string{
		"lrindex scan plasmid.fa 1,000-1,020 --sequence",
		"printf aaababaabaaabaaab | lrindex scan - --all --method dmq 11-12",
	},
	Define: func(flags *cli.Flags) cli.Action {
		var t answer.Table
		var j job.Job
		var method scan.Method
		flags.Var(cli.OneOf(&method, scan.Walk, scan.DMQ, scan.RMQ), "method",
			"walk (no index; the default), dmq (2D dominance\nmax) or rmq (the index, in memory)")
		t.DeclareQuestion(flags)
		j.DeclareBothStrands(flags)
		j.DeclareInputs(flags)
		j.DeclareResources(flags)
		return func(args []string) error {
			var inputs []string
			inputs, t.Regions.Args = splitScanArguments(args, len(j.Inputs.Lists) > 0)
			if len(inputs) == 0 && len(j.Inputs.Lists) == 0 {
				return message.Usagef("scan needs an INPUT")
			}
			if err := source.CheckStdin(slices.Concat(inputs, j.Inputs.Lists, j.Inputs.Masks, t.Regions.Paths)); err != nil {
				return err
			}
			if len(t.Regions.Paths) == 0 { // Otherwise --region-format and --region-columns are about those.
				j.Inputs.MaskTable = t.Regions.Table
			}
			j.Options.SkipUnknown = t.Regions.SkipUnknown
			inputs, err := j.Inputs.Paths(inputs, t.Path)
			if err != nil {
				return err
			}
			return t.Regions.Verdict(t.Write(inputs[0], func(out *output.Output) error { return scanInputs(out, inputs, method, &j, &t) }))
		}
	},
}

// splitScanArguments tells the INPUT from the regions. After --input-list, there
// need be no INPUT, so the first argument is one only if it is a file.
func splitScanArguments(args []string, listed bool) (input, regions []string) {
	if len(args) == 0 {
		return nil, nil
	}
	if info, err := os.Stat(args[0]); listed && args[0] != "-" && (err != nil || info.IsDir()) {
		return nil, args
	}
	return args[:1], args[1:]
}

func scanInputs(out io.Writer, inputs []string, method scan.Method, j *job.Job, t *answer.Table) error {
	ix, err := job.Run(j, func(ctx context.Context, o builder.Options) (*scan.Index, error) {
		return scan.New(ctx, inputs, method, o)
	})
	if err != nil {
		return err
	}
	defer ix.Close()
	lookup := func(name []byte) (int, bool, error) {
		rec, err := ix.Record(string(name))
		if err != nil { // A scan has no error but that the record is unknown.
			return 0, false, nil
		}
		return rec.Number(), true, nil
	}
	q := answer.Question[*scan.Record]{Noun: "repeat", One: (*scan.Record).Longest, All: (*scan.Record).AllLongest}
	return q.Answer(t, out, source.Catalog[*scan.Record]{Count: ix.Len(), Find: lookup, At: ix.RecordAt})
}
