// Package load is how a build and a scan both begin: it checks the options,
// sets the memory budget, and reads the inputs into a text and its corpus.
package load

import (
	"cmp"
	"context"
	"errors"
	"io"
	"runtime"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

const (
	maxThreads = 256

	// maxReadThreads keeps the decompressors' buffers within overhead.
	maxReadThreads = 8
)

// Options are those of package builder that bear on loading.
type Options struct {
	seqfile.Options
	BothStrands bool

	// ForwardPacked leaves the reverse strand out of the packed text, for a sorter
	// that makes its own copy of both.
	ForwardPacked bool

	BothIfDNA bool // BothStrands, should the text prove to be DNA
	Memory    int64

	// Need returns the memory that is ample for all that follows loading, given
	// a corpus with only its Bits and lengths, and a bound on the records.
	Need func(shape *corpus.Corpus, alphabet index.Alphabet, records int64) int64
}

// OptionsOf returns what a builder.Options says about loading. P is builder.Progress,
// which this package cannot import. All the fields are spelled out, so that a new
// one does not compile until it is here, where builds and scans both get it.
func OptionsOf[P any](o struct {
	Alphabet                            index.Alphabet
	BothStrands                         bool
	Mismatches                          int
	MinLength                           int64
	Lean, RenameDuplicates, PrefixNames bool
	Exclude                             []string
	Mask                                []seqfile.Region
	SkipUnknown, Force, FullSorter      bool
	Threads                             int
	Memory                              int64
	Stdin                               io.Reader
	Progress                            func(P)
	Warn                                func(string)
	WarnError                           func(error)
}, warn func(error)) Options {
	return Options{BothStrands: o.BothStrands, Memory: o.Memory, Options: seqfile.Options{
		Alphabet: o.Alphabet, RenameDuplicates: o.RenameDuplicates, PrefixNames: o.PrefixNames,
		Exclude: o.Exclude, Mask: o.Mask, SkipUnknown: o.SkipUnknown, Threads: o.Threads, Warn: warn,
	}}
}

// Check returns an error that wraps option.ErrInvalid if o makes no sense.
func (o Options) Check() error {
	switch {
	case o.Alphabet > index.Protein:
		return option.Invalid("there is no alphabet %d", o.Alphabet)
	case o.Threads < 0:
		return option.Invalid("the number of threads is %d", o.Threads)
	case o.Memory < 0:
		return option.Invalid("the memory limit is %d", o.Memory)
	case o.BothStrands && o.Alphabet != 0 && o.Alphabet != index.DNA:
		return option.Invalid("only DNA has both strands, and the alphabet is %s", o.Alphabet)
	case len(o.Mask) > 0 && o.Alphabet == index.Bytes:
		return option.Invalid("bytes have no breaks, so %v cannot apply", option.Mask)
	}
	for _, pattern := range o.Exclude {
		if seqfile.CheckGlob(pattern) != nil {
			return option.Invalid("the pattern %q of %v is malformed; put a backslash before a [ or \\ that is part of a name", pattern, option.Exclude)
		}
	}
	for _, r := range o.Mask {
		if r.Start < 0 || r.End < r.Start {
			return option.Invalid("a region of %v in %q runs from %d to %d", option.Mask, r.Record, r.Start, r.End)
		}
	}
	return nil
}

// An Input is a text in memory, and the resources left for working on it. Its
// owner must Free it.
type Input struct {
	*seqfile.Result
	Corpus  *corpus.Corpus
	Budget  *mem.Budget
	Threads int

	limit int64 // on the whole process
	least int64 // the smallest limit accepted
	ample int64 // a limit that would do
}

func newInput(o Options) (*Input, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	in := &Input{Threads: min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), maxThreads)}
	in.setBudget(o.Memory, regionSize*int64(len(o.Mask)))
	return in, nil
}

// Empty returns the resources that o allows, for a job that gets its text from
// elsewhere than sequence files, and frees that itself. The job cannot do with
// less memory than least, and ample is enough.
func Empty(o Options, least, ample int64) (*Input, error) {
	in, err := newInput(o)
	if err != nil {
		return nil, err
	}
	in.Result, in.ample = new(seqfile.Result), in.least+ample
	if in.limit < in.least || in.Budget.Left() < least {
		return nil, in.Explain(new(mem.ExceededError)) // Explain gives it its figures.
	}
	return in, nil
}

// Read reads the sources, in order.
func Read(ctx context.Context, sources []Source, o Options) (*Input, error) {
	in, err := newInput(o)
	if err != nil {
		return nil, err
	}
	if err := in.read(ctx, sources, o); err != nil {
		in.Free()
		return nil, in.Explain(err)
	}
	return in, nil
}

func (in *Input) read(ctx context.Context, sources []Source, o Options) (err error) {
	files := make([]seqfile.Source, len(sources))
	for i, s := range sources {
		files[i] = s.Source
	}
	o.Threads = min(in.Threads, maxReadThreads)
	in.Result, err = seqfile.Read(ctx, files, in.Budget, o.Options)
	if exceeded, ok := errors.AsType[*mem.ExceededError](err); ok {
		// Not even the decompressor fits, so the text's size stays unknown.
		return &mem.ExceededError{Need: exceeded.Need + 2*minLimit}
	}
	size, tooLarge := errors.AsType[*seqfile.TooLargeError](err)
	if err == nil {
		size = sizeOf(&in.Text)
	} else if !tooLarge {
		return err
	}
	o.BothStrands = o.BothStrands || o.BothIfDNA && size.Alphabet == index.DNA
	if o.BothStrands && size.Alphabet != index.DNA {
		return option.Errorf("only DNA has both strands, and %s was read as %s; if it is DNA, give %v", sources[0].Name, size.Alphabet, option.DNA)
	}
	if in.ample = in.least + ample(size, o); tooLarge || in.limit < in.least {
		return new(mem.ExceededError) // Explain gives it its figures.
	}
	if err := in.Budget.Reserve(mirroredSize(size.Segments, o)); err != nil {
		return err
	}
	in.Corpus, err = corpus.New(ctx, &in.Text, in.Packed, o.BothStrands, o.ForwardPacked, in.Threads)
	return err
}
