package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var verifyCommand = command{
	name:     "verify",
	synopsis: "INDEX [INPUT...]",
	summary:  "check an index, and that it belongs to a genome",
	about: `Checks every checksum and invariant of an index. With INPUT, also checks that
the index is of that sequence, and says which records differ if it is not.`,
	examples: []string{
		"lrindex verify genome.lri",
		"lrindex verify genome.lri genome.fa.gz",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var in inputFlags
		flags.BoolVarP(&in.quiet, "quiet", "q", false, "print only warnings and errors")
		return func(args []string) error {
			return withIndex(args[0], func(ix *reader.Index) error { return verify(ix, args[0], args[1:], &in) })
		}
	},
}

func verify(ix *reader.Index, path string, inputs []string, in *inputFlags) error {
	if err := ix.Verify(context.Background()); err != nil {
		return err
	}
	verdict := "ok"
	if len(inputs) > 0 {
		differences, err := compareWithInputs(ix, inputs, in)
		if err != nil {
			return err
		}
		if len(differences) > 0 {
			return fmt.Errorf("%s is intact, but does not match %s:\n  %s", path, list(inputs, "and"), strings.Join(differences, "\n  "))
		}
		verdict += ", and matches " + list(inputs, "and")
	}
	if in.quiet {
		return nil
	}
	return printText(row.Escape(path+": "+verdict) + "\n")
}

func compareWithInputs(ix *reader.Index, inputs []string, in *inputFlags) ([]string, error) {
	alphabet := ix.Info().Alphabet
	in.options = builder.Options{Alphabet: alphabet, RenameDuplicates: true}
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
	return differences(indexed, given), nil
}

// withoutAlphabetAdvice drops the last clauses of a parser's error if they advise
// --alphabet, which verify lacks, and says which alphabet it had to use.
func withoutAlphabetAdvice(err error, alphabet index.Alphabet) error {
	before, _, advises := strings.Cut(err.Error(), " --alphabet ")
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
