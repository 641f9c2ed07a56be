package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var verifyCommand = command{
	name:     "verify",
	synopsis: "INDEX [INPUT...]",
	summary:  "check an index, and that it belongs to a genome",
	about: `Checks every checksum and invariant of an index and, unless it is lean, a sample
of its answers against its sequence. With INPUT, also checks that the index is
of that sequence, and says which records differ if it is not. Give it the
--exclude, --mask and --prefix-names that the index was built with.`,
	examples: []string{
		"lrindex verify genome.lri",
		"lrindex verify genome.lri genome.fa.gz",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var in inputFlags
		in.declareShape(flags)
		flags.BoolVarP(&in.quiet, "quiet", "q", false, "print only warnings and errors")
		return func(args []string) (err error) {
			inputs := args[1:]
			switch {
			case len(inputs) > 0 || len(in.lists) > 0:
				if inputs, err = in.inputs(inputs, ""); err != nil {
					return err
				}
			case in.shapesText():
				return usagef("--exclude, --mask and --prefix-names shape an INPUT, and there is none")
			}
			return withIndex(args[0], func(ix *reader.Index) error { return verify(ix, indexName(args[0]), inputs, &in) })
		}
	},
}

func verify(ix *reader.Index, name string, inputs []string, in *inputFlags) error {
	if err := ix.Verify(context.Background()); err != nil {
		return err
	}
	verdict := "ok"
	if len(inputs) > 0 {
		given := list(inputs, "and")
		if len(in.lists) > 0 { // They may be thousands.
			given = "the " + units.Plural(int64(len(inputs)), "input")
		}
		differences, err := compareWithInputs(ix, inputs, in)
		if err != nil {
			return err
		}
		if len(differences) > 0 {
			return fmt.Errorf("%s is intact, but does not match %s:\n  %s", name, given, strings.Join(differences, "\n  "))
		}
		verdict += ", and matches " + given
	}
	if in.quiet {
		return nil
	}
	return printText(row.Escape(name+": "+verdict) + "\n")
}

func compareWithInputs(ix *reader.Index, inputs []string, in *inputFlags) ([]string, error) {
	alphabet := ix.Info().Alphabet
	in.options.Alphabet, in.options.RenameDuplicates = alphabet, true
	given, err := withProgress(in, func(o builder.Options) ([]builder.RecordDigest, error) {
		return builder.Digests(context.Background(), inputs, o)
	})
	if err != nil {
		return nil, withoutAlphabetAdvice(err, alphabet)
	}
	indexed, err := digestsOf(ix)
	if err != nil {
		return nil, err
	}
	if alphabet == index.Bytes && sameSequences(indexed, given) {
		return nil, nil // The names are only those of files.
	}
	found := differences(indexed, given)
	if len(found) > 0 && couldBeShaped(indexed, given) {
		found = append(found, "if the index was built with --exclude, --mask or --prefix-names, give verify the same")
	}
	return found, nil
}

// withoutAlphabetAdvice drops the last clauses of a parser's error if they advise
// an alphabet, which verify cannot be given, and says which alphabet it had to use.
func withoutAlphabetAdvice(err error, alphabet index.Alphabet) error {
	before, _, advises := strings.Cut(err.Error(), " Options.Alphabet ")
	end := strings.LastIndex(before, "; ")
	if !advises || end < 0 {
		return err
	}
	return fmt.Errorf("cannot read the input as %v, the index's alphabet: %s", alphabet, before[:end])
}

func digestsOf(ix *reader.Index) (digests []builder.RecordDigest, err error) {
	for rec, err := range ix.Records() {
		if err != nil {
			return nil, err
		}
		digest, err := rec.Digest()
		if err != nil {
			return nil, err
		}
		digests = append(digests, builder.RecordDigest{Name: rec.Name(), Len: rec.Len(), Digest: digest})
	}
	return digests, nil
}
