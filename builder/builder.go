// Package builder makes an index from sequence files.
//
// An input is FASTA, FASTQ, GenBank, EMBL, .2bit, GFA, or GFF3 with its ##FASTA
// part, and anything else is read as bytes. It may be compressed with gzip, BGZF,
// zstd, xz or bzip2. The format and compression are detected from the content.
//
// A build reads its inputs into a packed text, sorts the suffixes as far as it
// takes to find the useful LLRs, and writes the sections of the index. It takes
// no temporary disk space and, for exact repeats, linear time. The same inputs and
// Options give the same bytes, whatever the threads, memory, sorter or CPU.
//
// To spread the sorting over machines, call [BuildPart] on each, and then [Merge].
//
// [Compare] indexes what one genome shares with others, in place of its own repeats.
//
// Builds may run at the same time. When its context ends, a build returns
// promptly with the context's error, even if it is waiting on a pipe. No read of
// the caller's reader begins after a build has returned, and one under way is
// waited for unless the context has ended.
//
// If a callback or a reader that the caller gave panics, on whatever goroutine,
// the build stops, leaves no file, and panics on the caller's. One that calls
// runtime.Goexit, as testing.T.Fatal does, makes the build fail.
package builder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/storage"
)

// Build indexes the records of the input files, in order, and puts the index at
// path. The input "-" is Options.Stdin.
//
// An index already at path is replaced atomically. After an error it is as it
// was, and no temporary file is left. A path that cannot be written is refused
// before anything is read.
func Build(ctx context.Context, path string, inputs []string, o Options) (Summary, error) {
	return withBuild(ctx, o, func(ctx context.Context, b *build) (Summary, error) {
		return b.fromPaths(ctx, path, inputs)
	})
}

// BuildFrom is Build for the content of r. name stands for it in errors, as a
// path would, and its last element names the record if there is no header.
func BuildFrom(ctx context.Context, path, name string, r io.Reader, o Options) (Summary, error) {
	return withBuild(ctx, o, func(ctx context.Context, b *build) (Summary, error) {
		return b.toFile(ctx, path, []load.Source{load.Reader(name, b.calls.Reader(r))}, b.run)
	})
}

// BuildBytes is BuildFrom in memory: it returns the bytes that the file would
// hold. Options.Memory counts neither them nor input.
func BuildBytes(ctx context.Context, name string, input []byte, o Options) (file []byte, s Summary, err error) {
	source := load.Reader(name, bytes.NewReader(input))
	source.Size = int64(len(input))
	w := storage.NewBuffer()
	s, err = withBuild(ctx, o, func(ctx context.Context, b *build) (Summary, error) {
		if err := b.check(); err != nil {
			return Summary{}, err
		}
		return b.run(ctx, []load.Source{source}, w)
	})
	if err != nil {
		return nil, Summary{}, err
	}
	return w.Bytes(), s, nil
}

func (b *build) fromPaths(ctx context.Context, path string, inputs []string) (Summary, error) {
	sources, err := load.Paths(ctx, inputs, b.Stdin)
	if err != nil {
		return Summary{}, err
	}
	return b.toFile(ctx, path, sources, b.run)
}

// toFile checks the options, and starts the file of an index or a part, if what is
// at path may be replaced. write must commit it.
func (b *build) toFile(ctx context.Context, path string, sources []load.Source,
	write func(context.Context, []load.Source, *storage.Writer) (Summary, error)) (Summary, error) {
	if err := b.check(); err != nil {
		return Summary{}, err
	}
	w, err := storage.Create(path)
	if err != nil {
		return Summary{}, err
	}
	defer w.Abort()
	if err := b.mayReplace(path, sources); err != nil {
		return Summary{}, err
	}
	return write(ctx, sources, w)
}

// mayReplace refuses a path that holds an input or, without Force, anything but
// an index or a part. A part does not replace a whole index either.
func (b *build) mayReplace(path string, sources []load.Source) error {
	target, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, s := range sources {
		if s.Is(target) {
			return fmt.Errorf("%s: the output is the same file as the input %s; choose another name", path, s.Name)
		}
	}
	if b.Force {
		return nil
	}
	if b.parts > 0 && holdsWholeIndex(path) {
		return option.Errorf("%s is a whole index, which only %v replaces with a part", path, option.Force)
	}
	if isIndex, err := storage.IsIndex(path); isIndex || err != nil {
		return err
	}
	return fmt.Errorf("%s: %w", path, ErrExists)
}
