package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/progress"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/index"
)

// inputFlags say how to read and sort sequence files.
type inputFlags struct {
	options builder.Options
	threads int64
	quiet   bool

	lists, masks []string // the files of --input-list and --mask
	maskFormat   region.Format
}

func (f *inputFlags) declare(flags *pflag.FlagSet) {
	o := &f.options
	flags.Var(oneOf(&o.Alphabet, 0, index.DNA, index.Protein, index.Bytes), "alphabet", "auto (the default), dna, protein or bytes")
	flags.BoolVar(&o.BothStrands, "both-strands", false, "count occurrences in the reverse complement too")
	flags.BoolVar(&o.RenameDuplicates, "rename-duplicates", false, "keep a record whose name is taken, under a new one")
	f.declareShape(flags)
	f.declareResources(flags)
}

// declareResources declares the flags that change no result.
func (f *inputFlags) declareResources(flags *pflag.FlagSet) {
	const mostThreads = 4096
	flags.VarP(countFlag{&f.threads, 0, mostThreads}, "threads", "t", "use N threads (default: the CPUs allowed)")
	flags.Var(sizeFlag{&f.options.Memory}, "memory", "keep the process within SIZE, as 512M or 8G\n(default: what is free)")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress and no summary")
}

// withProgress runs work with the options that the flags give, and shows its
// progress and warnings.
func withProgress[T any](f *inputFlags, work func(builder.Options) (T, error)) (T, error) {
	o := f.options
	o.Threads = int(f.threads)
	var messages io.Writer = os.Stderr
	if !f.quiet {
		display := newDisplay()
		defer display.Close()
		o.Progress = func(p builder.Progress) { display.Update(p.Stage.String(), p.Done, p.Total) }
		messages = display
	}
	o.Warn = func(message string) {
		if strings.Contains(message, "looks like a list of paths") { // A flag that has no Option.
			message += "; to index the files that it names, give it to --input-list"
		}
		say(messages, "warning: "+message)
	}
	result, err := work(o)
	if errors.Is(err, builder.ErrOptions) {
		err = usageError(err.Error())
	}
	if _, refused := errors.AsType[*builder.MemoryError](err); refused && o.Memory == 0 {
		err = fmt.Errorf("%w, which is what the machine, its cgroup, ulimit and Slurm leave free; --memory sets another bound", err)
	}
	return result, err
}

func newDisplay() *progress.Display {
	// A bar draws nothing on a terminal of no size, as some containers give.
	if _, rows, err := term.GetSize(int(os.Stderr.Fd())); err == nil && rows > 0 && os.Getenv("TERM") != "dumb" {
		return progress.NewBar(os.Stderr)
	}
	return progress.NewLog(os.Stderr, prefix)
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
