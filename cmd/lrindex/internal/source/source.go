// Package source opens what a call names as its inputs: an index, regions,
// sequence files and lists of them. It declares the flags that name them.
package source

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/reader/remote"
)

// An Index is an open index.
type Index struct {
	*reader.Index
	Name string // for messages and outputs: a path, or a URL without its password and query string
}

// WithIndex opens the index at a path or URL for as long as use runs.
func WithIndex(path string, use func(Index) error) error {
	open, name := reader.Open, path
	if remote.IsURL(path) {
		open, name = openURL, remote.Name(path)
	}
	ix, err := open(path)
	if err != nil {
		return err
	}
	defer ix.Close()
	return use(Index{ix, name})
}

func openURL(address string) (*reader.Index, error) {
	return remote.Open(context.Background(), address, remote.Options{OnWait: func(wait time.Duration) {
		message.Say(fmt.Sprintf("%s: the server asks for a pause; waiting %v", remote.Name(address), wait.Round(time.Second)))
	}})
}

// RefuseLean fails on a lean index, saying what it lacks.
func (ix Index) RefuseLean(lacks string) error {
	if ix.Info().Lean {
		return fmt.Errorf("%s is lean, so it has no %s; build it again without --lean", ix.Name, lacks)
	}
	return nil
}

// WarnIfForwardOnly is for results that people take to mean "a read or primer
// from here matches nowhere else".
func (ix Index) WarnIfForwardOnly() {
	if info := ix.Info(); info.Alphabet == index.DNA && !info.BothStrands {
		advice := "build it with --both-strands"
		if info.IsComparison() {
			advice = "compare again without --strand forward"
		}
		message.Warn("this index is of the forward strand only, but reads and primers match both strands; " + advice)
	}
}

// RecordOf returns the record of a region, and fails if it is empty.
func (ix Index) RecordOf(r region.Region) (*reader.Record, error) {
	rec, err := ix.RecordAt(r.Record)
	if err == nil && rec.Len() == 0 {
		err = fmt.Errorf("record %q is empty", rec.Name())
	}
	return rec, err
}

// WithFile opens a file, or standard input for "-", for as long as use runs. The
// name is what messages call it.
func WithFile(path string, use func(r io.Reader, name string) error) error {
	if path == "-" {
		return use(os.Stdin, "stdin")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return use(file, path)
}

// IsFile reports whether arg names a regular file. An argument that does, and
// makes no sense otherwise, probably lacks its flag.
func IsFile(arg string) bool {
	info, err := os.Stat(arg)
	return err == nil && info.Mode().IsRegular()
}

// CheckStdin refuses a call in which more than one of paths is standard input.
func CheckStdin(paths []string) error {
	if i := slices.Index(paths, "-"); i >= 0 && slices.Contains(paths[i+1:], "-") {
		return message.Usagef("standard input can be read only once; give the other inputs as files")
	}
	return nil
}
