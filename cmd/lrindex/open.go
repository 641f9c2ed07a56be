package main

import (
	"fmt"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// withIndex opens the index at path for as long as use runs.
func withIndex(path string, use func(*reader.Index) error) error {
	ix, err := reader.Open(path)
	if err != nil {
		return err
	}
	defer ix.Close()
	return use(ix)
}

// fromIndex is writeOutput for results that come from an index and other inputs.
func fromIndex(path, outPath string, inputs []string, write func(*reader.Index, *output.Output) error) error {
	return withIndex(path, func(ix *reader.Index) error {
		return writeOutput(outPath, append([]string{path}, inputs...), func(out *output.Output) error { return write(ix, out) })
	})
}

// refuseLean fails on a lean index, saying what it lacks.
func refuseLean(path string, ix *reader.Index, lacks string) error {
	if ix.Info().Lean {
		return fmt.Errorf("%s is lean, so it has no %s; build it again without --lean", path, lacks)
	}
	return nil
}

// warnIfForwardOnly is for results that people take to mean "a read or primer
// from here matches nowhere else".
func warnIfForwardOnly(ix *reader.Index) {
	if info := ix.Info(); info.Alphabet == index.DNA && !info.BothStrands {
		warn("this index is of the forward strand only, but reads and primers match both strands; build it with --both-strands")
	}
}
