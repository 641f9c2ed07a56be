package main

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/scan"
)

var scanCommand = command{
	name:     "scan",
	synopsis: "INPUT [REGION...]",
	summary:  "query's answers from a sequence file, with no index",
	about: `Gives the answers of query by one of the paper's methods, sorting the INPUT anew
on each call. It is slower and needs more memory than build and then query.

` + aboutRegions,
	examples: []string{
		"lrindex scan plasmid.fa 1,000-1,020 --sequence",
		"printf aaababaabaaabaaab | lrindex scan - --all --method dmq 11-12",
	},
	define: func(flags *pflag.FlagSet) action {
		var f answerFlags
		var in inputFlags
		var method scan.Method
		flags.Var(oneOf(&method, scan.Walk, scan.DMQ, scan.RMQ), "method",
			"walk (no index; the default), dmq (2D dominance\nmax) or rmq (the index, in memory)")
		f.declare(flags)
		in.declare(flags)
		return func(args []string) error {
			inputs, regions := splitScanArguments(args, len(in.lists) > 0)
			switch {
			case len(inputs) == 0 && len(in.lists) == 0:
				return usagef("scan needs an INPUT")
			case slices.Contains(inputs, "-") && slices.Contains(f.regions.paths, "-"):
				return usagef("standard input can hold the sequence or the regions, not both")
			}
			if err := in.checkStdin(f.regions.paths); err != nil {
				return err
			}
			if len(f.regions.paths) == 0 { // Otherwise --region-format is about those.
				in.maskFormat = f.regions.format
			}
			in.options.SkipUnknown = f.regions.skipUnknown
			inputs, err := in.inputs(inputs, f.table.path)
			if err != nil {
				return err
			}
			return f.run(append(inputs[:1:1], regions...), func(out io.Writer) error { return scanInputs(out, inputs, method, &in, &f) })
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

func scanInputs(out io.Writer, inputs []string, method scan.Method, in *inputFlags, f *answerFlags) error {
	ix, err := withProgress(in, func(o builder.Options) (*scan.Index, error) {
		return scan.New(context.Background(), inputs, method, o)
	})
	if err != nil {
		return err
	}
	defer ix.Close()
	lookup := func(name []byte) (int, bool, error) {
		switch rec, err := ix.Record(string(name)); {
		case errors.Is(err, scan.ErrUnknownRecord):
			return 0, false, nil
		case err != nil:
			return 0, false, err
		default:
			return rec.Number(), true, nil
		}
	}
	q := question[*scan.Record]{"repeat", (*scan.Record).Longest, (*scan.Record).AllLongest, nil}
	return q.answer(out, catalog[*scan.Record]{ix.Len(), lookup, ix.RecordAt}, f)
}
