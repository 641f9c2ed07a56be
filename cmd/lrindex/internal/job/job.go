// Package job runs the builder for a command: it declares the flags that become
// builder.Options, shows progress and warnings, stops on a signal, and prints the
// summary.
package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/progress"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/index"
)

// A Job is the flags of one call of the builder.
type Job struct {
	Options builder.Options
	Inputs  source.Sequences
	Path    string // of the index to write
	Quiet   bool

	Part, Parts int // of --part I/N, or 0 for a whole index

	// FixedAlphabet says that the alphabet is an index's, so no other is advised.
	FixedAlphabet bool
}

// DeclareOutput declares the flags for where an index goes.
func (j *Job) DeclareOutput(flags *cli.Flags) {
	cli.DeclareOutput(flags, &j.Path, "write the index to FILE")
	flags.BoolVar(&j.Options.Force, "force", false, "overwrite a file that is not an index")
}

// DeclareBothStrands declares --both-strands.
func (j *Job) DeclareBothStrands(flags *cli.Flags) {
	flags.BoolVar(&j.Options.BothStrands, "both-strands", false, "count occurrences in the reverse complement too")
}

// DeclareInputs declares the flags for how to read sequence files.
func (j *Job) DeclareInputs(flags *cli.Flags) {
	o := &j.Options
	flags.Var(cli.OneOf(&o.Alphabet, 0, index.DNA, index.Protein, index.Bytes), "alphabet", "auto (the default), dna, protein or bytes")
	flags.BoolVar(&o.RenameDuplicates, "rename-duplicates", false, "keep a record whose name is taken, under a new one")
	j.Inputs.Declare(flags, o)
}

// DeclareIndex declares the flags for what an index holds, and how it is made.
// minLength is the usage of --min-length, whose default is the command's own.
func (j *Job) DeclareIndex(flags *cli.Flags, minLength string) {
	o := &j.Options
	flags.VarP(cli.Count(&o.Mismatches, 0, math.MaxInt32), "mismatches", "e",
		"let a repeat differ from its copy in up to `E`\npositions, from 0 (the default) to 4; DNA only")
	flags.Var(cli.Count(&o.MinLength, 1, math.MaxInt64), "min-length", minLength)
	flags.BoolVar(&o.Lean, "lean", false, "leave out the sequence and the copies")
	flags.Var(cli.Value("I/N", j.setPart), "part", "do only the I-th of N shares of the work, and\nwrite a part for 'lrindex merge'")
	flags.BoolVar(&o.FullSorter, "full-sorter", false, "sort every suffix in full, as the paper does:\nslower, and the same index")
}

func (j *Job) setPart(text string) error {
	before, after, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(before)
	n, errN := strconv.Atoi(after)
	if errI != nil || errN != nil || i < 1 || i > n {
		return errors.New("want I/N with I from 1 to N, such as 3/16")
	}
	j.Part, j.Parts = i, n
	return nil
}

// DeclareResources declares the flags that change no result.
func (j *Job) DeclareResources(flags *cli.Flags) {
	cli.DeclareThreads(flags, &j.Options.Threads)
	flags.Var(cli.Size(&j.Options.Memory), "memory", "keep the process within SIZE, as 512M or 8G\n(default: what is free)")
	flags.BoolVarP(&j.Quiet, "quiet", "q", false, "show no progress and no summary")
}

// Work is a call of the builder.
type Work[T any] func(context.Context, builder.Options) (T, error)

// Run does work with the options that the flags give, and shows its progress and
// warnings. It answers a signal by cancelling the work, and waiting for it to
// remove its temporary file. Its error is worded for the user, and wraps none.
func Run[T any](j *Job, work Work[T]) (T, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if j.Path != "" { // Otherwise there is no file, and a signal may end the process at once.
		returned := make(chan struct{})
		defer output.OnInterrupt(func() { cancel(); <-returned })()
		defer close(returned)
	}
	o := j.Options
	var messages io.Writer = os.Stderr
	if !j.Quiet {
		display := progress.New()
		defer display.Close()
		o.Progress = func(p builder.Progress) { display.Update(p.Stage.String(), p.Done, p.Total) }
		messages = display
	}
	o.WarnError = func(warning error) {
		text, _ := j.explain(warning)
		message.SayTo(messages, "warning: "+text)
	}
	result, err := work(ctx, o)
	if err == nil {
		return result, nil
	}
	text, ofAlphabet := j.explain(err)
	switch {
	case errors.Is(err, builder.ErrOptions):
		return result, message.Usagef("%s", text)
	case ofAlphabet:
		return result, fmt.Errorf("cannot read the input as %v, the index's alphabet: %s", o.Alphabet, text)
	}
	return result, reworded{text, err}
}
