package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/job"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/recorddiff"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader"
)

var verifyCommand = cli.Command{
	Name:     "verify",
	Synopsis: "INDEX [INPUT...]",
	Summary:  "check that an index is intact, and was built from a genome",
	About: `Checks every checksum and invariant of an index and, unless it is lean or from
compare, a sample of its answers against its sequence. With INPUT, also checks
that the index was built from that sequence, and says which records differ if it
was not. Give it the --exclude, --mask and --prefix-names of the build.`,
	Examples: []string{
		"lrindex verify genome.lri",
		"lrindex verify genome.lri genome.fa.gz",
	},
	Needs: "an INDEX",
	Define: func(flags *cli.Flags) cli.Action {
		var j job.Job
		j.Inputs.Declare(flags, &j.Options)
		flags.BoolVarP(&j.Quiet, "quiet", "q", false, "print only warnings and errors")
		return func(args []string) (err error) {
			inputs := args[1:]
			switch {
			case len(inputs) > 0 || len(j.Inputs.Lists) > 0:
				if inputs, err = j.Inputs.Paths(inputs, ""); err != nil {
					return err
				}
			case j.Options.PrefixNames || len(j.Options.Exclude) > 0 || len(j.Inputs.Masks) > 0:
				return message.Usagef("--exclude, --mask and --prefix-names apply to an INPUT, and there is none")
			}
			return source.WithIndex(args[0], func(ix source.Index) error { return verify(ix, inputs, &j) })
		}
	},
}

func verify(ix source.Index, inputs []string, j *job.Job) error {
	if err := ix.Verify(context.Background()); err != nil {
		return err
	}
	verdict := "ok"
	if len(inputs) > 0 {
		given := units.List(inputs, "and")
		if len(j.Inputs.Lists) > 0 { // They may be thousands.
			given = "the " + units.Plural(int64(len(inputs)), "input")
		}
		differences, err := compareWithInputs(ix.Index, inputs, j)
		if err != nil {
			return err
		}
		if len(differences) > 0 {
			return fmt.Errorf("%s is intact, but does not match %s:\n  %s", ix.Name, given, strings.Join(differences, "\n  "))
		}
		verdict += ", and matches " + given
	}
	if j.Quiet {
		return nil
	}
	return output.Print(row.Escape(ix.Name+": "+verdict) + "\n")
}

func compareWithInputs(ix *reader.Index, inputs []string, j *job.Job) ([]string, error) {
	j.Options.Alphabet, j.FixedAlphabet = ix.Info().Alphabet, true
	j.Options.RenameDuplicates = true
	given, err := job.Run(j, func(ctx context.Context, o builder.Options) ([]builder.RecordDigest, error) {
		return builder.Digests(ctx, inputs, o)
	})
	if err != nil {
		return nil, err
	}
	return recorddiff.Differences(ix, given)
}
