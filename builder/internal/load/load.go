// Package load is how a build and a scan both begin: it checks the options,
// sets the memory budget, and reads the inputs into a text and its corpus.
package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

// ErrOptions is wrapped by the error for a call that is wrong whatever the input.
var ErrOptions = errors.New("invalid options")

// Invalid returns an error that wraps [ErrOptions].
func Invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, args...))
}

const (
	maxThreads = 256

	// maxReadThreads keeps the decompressors' buffers within overhead.
	maxReadThreads = 8
)

// Options are those of package builder that bear on loading.
type Options struct {
	Alphabet                      index.Alphabet
	BothStrands                   bool
	RenameDuplicates, PrefixNames bool
	Exclude                       []string
	Mask                          []seqfile.Region
	SkipUnknown                   bool
	Threads                       int
	Memory                        int64
	Warn                          func(message string)
	Progress                      func(done, total int64)

	// NoCaveats drops the warnings that are about the repeats of the text.
	NoCaveats bool

	// Need returns the memory that is ample for all that follows loading, given
	// a corpus with only its Bits and lengths, and a bound on the records.
	Need func(shape *corpus.Corpus, records int64) int64
}

// Check returns an error that wraps ErrOptions if o makes no sense.
func (o Options) Check() error {
	switch {
	case o.Alphabet > index.Protein:
		return Invalid("there is no alphabet %d", o.Alphabet)
	case o.Threads < 0:
		return Invalid("the number of threads is %d", o.Threads)
	case o.Memory < 0:
		return Invalid("the memory limit is %d", o.Memory)
	case o.BothStrands && o.Alphabet != 0 && o.Alphabet != index.DNA:
		return Invalid("only DNA has both strands, and the alphabet is %s", o.Alphabet)
	case len(o.Mask) > 0 && o.Alphabet == index.Bytes:
		return Invalid("bytes have no breaks, so Options.Mask cannot apply")
	}
	for _, pattern := range o.Exclude {
		if seqfile.CheckGlob(pattern) != nil {
			return Invalid("the pattern %q of Options.Exclude is malformed; put a backslash before a [ or \\ that is part of a name", pattern)
		}
	}
	for _, r := range o.Mask {
		if r.Start < 0 || r.End < r.Start {
			return Invalid("a region of Options.Mask in %q runs from %d to %d", r.Record, r.Start, r.End)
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
	in.Result, err = seqfile.Read(ctx, files, in.Budget, seqfile.Options{
		Alphabet: o.Alphabet, RenameDuplicates: o.RenameDuplicates, PrefixNames: o.PrefixNames,
		Exclude: o.Exclude, Mask: o.Mask, SkipUnknown: o.SkipUnknown, NoCaveats: o.NoCaveats,
		Threads: min(in.Threads, maxReadThreads), Warn: o.Warn, Progress: o.Progress,
	})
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
	if o.BothStrands && size.Alphabet != index.DNA {
		return fmt.Errorf("only DNA has both strands, and %s was read as %s; if it is DNA, give Options.Alphabet = index.DNA", sources[0].Name, size.Alphabet)
	}
	if in.ample = in.least + ample(size, o); tooLarge || in.limit < in.least {
		return new(mem.ExceededError) // Explain gives it its figures.
	}
	if err := in.Budget.Reserve(mirroredSize(size.Segments, o)); err != nil {
		return err
	}
	in.Corpus, err = corpus.New(ctx, &in.Text, in.Packed, o.BothStrands, in.Threads)
	return err
}
