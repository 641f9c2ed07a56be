package main

import (
	"context"
	"errors"
	"io"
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
	first: "INPUT",
	define: func(flags *pflag.FlagSet) action {
		var f answerFlags
		var in inputFlags
		var method scan.Method
		flags.Var(oneOf(&method, scan.Walk, scan.DMQ, scan.RMQ), "method",
			"walk (no index; the default), dmq (2D dominance\nmax) or rmq (the index, in memory)")
		f.declare(flags)
		in.declare(flags)
		return func(args []string) error {
			if args[0] == "-" && slices.Contains(f.regions.paths, "-") {
				return usagef("standard input can hold the sequence or the regions, not both")
			}
			return f.run(args, func(out io.Writer) error { return scanInput(out, args[0], method, &in, &f) })
		}
	},
}

func scanInput(out io.Writer, input string, method scan.Method, in *inputFlags, f *answerFlags) error {
	ix, err := withProgress(in, func(o builder.Options) (*scan.Index, error) {
		return scan.New(context.Background(), []string{input}, method, o)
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
