package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/httpfile"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// indexName returns an INDEX argument as messages and outputs show it: a path
// as it is, and a URL without its password and query string.
func indexName(arg string) string {
	if httpfile.IsURL(arg) {
		return httpfile.Name(arg)
	}
	return arg
}

// hideSecrets replaces each URL of the command line in a message by its
// indexName. A URL given in the wrong place is quoted by code that expects none.
func hideSecrets(message string) string {
	for _, arg := range os.Args[1:] {
		if name := indexName(arg); name != arg {
			message = strings.NewReplacer(arg, name, strconv.Quote(arg), strconv.Quote(name)).Replace(message)
		}
	}
	return message
}

// withIndex opens the index at a path or URL for as long as use runs.
func withIndex(path string, use func(*reader.Index) error) error {
	open := reader.Open
	if httpfile.IsURL(path) {
		open = openURL
	}
	ix, err := open(path)
	if err != nil {
		return err
	}
	defer ix.Close()
	return use(ix)
}

func openURL(address string) (*reader.Index, error) {
	file, err := httpfile.Open(address)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", indexName(address), err)
	}
	return reader.OpenReaderAt(file, file.Size(), reader.ReaderAtOptions{Name: indexName(address)})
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
		return fmt.Errorf("%s is lean, so it has no %s; build it again without --lean", indexName(path), lacks)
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
