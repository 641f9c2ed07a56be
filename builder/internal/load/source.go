package load

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
)

// A Source is an input that has not been opened yet.
type Source struct {
	seqfile.Source
	Info fs.FileInfo // nil unless it is a file

	again bool // whether it can be opened twice
}

// Is reports whether the source is that file, under whatever name.
func (s Source) Is(file fs.FileInfo) bool { return s.Info != nil && os.SameFile(s.Info, file) }

// ReadOnce reports whether reading the source uses it up, as it does a pipe.
func (s Source) ReadOnce() bool { return !s.again }

// Paths returns the sources for paths, which must all exist. "-" is stdin, or
// if that is nil, os.Stdin.
func Paths(ctx context.Context, paths []string, stdin io.Reader) ([]Source, error) {
	if len(paths) == 0 {
		return nil, option.Invalid(`there is no input; "-" is standard input`)
	}
	if stdin == nil {
		stdin = os.Stdin
	}
	sources := make([]Source, len(paths))
	stdinTaken := false
	for i, path := range paths {
		if path == "-" {
			if stdinTaken {
				return nil, option.Invalid("standard input is given twice")
			}
			sources[i], stdinTaken = Reader("stdin", stdin), true
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err)) // less the word "stat"
		}
		sources[i] = newSource(path, info, func() (io.ReadCloser, error) { return open(ctx, path) })
		// Where /dev/stdin and /dev/fd/N duplicate a descriptor, they share its offset.
		sources[i].again = (info.Mode().IsRegular() || info.IsDir()) && !strings.HasPrefix(path, "/dev/std") && !strings.HasPrefix(path, "/dev/fd/")
	}
	return sources, nil
}

// Reader returns the source for r, which it leaves open.
func Reader(name string, r io.Reader) Source {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil {
			return newSource(name, info, func() (io.ReadCloser, error) { return borrowed{file}, nil })
		}
	}
	return newSource(name, nil, func() (io.ReadCloser, error) { return io.NopCloser(r), nil })
}

func newSource(name string, info fs.FileInfo, open func() (io.ReadCloser, error)) Source {
	s := Source{Source: seqfile.Source{Name: name, Open: open}, Info: info}
	if info != nil && info.Mode().IsRegular() {
		s.Size = info.Size()
	}
	return s
}

// borrowed is a file that belongs to the caller.
type borrowed struct{ fs.File }

func (borrowed) Close() error { return nil }

// open gives up when ctx ends, since opening a named pipe waits for a writer.
func open(ctx context.Context, path string) (io.ReadCloser, error) {
	type result struct {
		file *os.File
		err  error
	}
	opened := make(chan result)
	go func() {
		file, err := os.Open(path)
		select {
		case opened <- result{file, err}:
		case <-ctx.Done():
			_ = file.Close() // Nothing was read or written.
		}
	}()
	select {
	case r := <-opened:
		if r.err != nil {
			return nil, r.err
		}
		return r.file, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
