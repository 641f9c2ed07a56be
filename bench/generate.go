package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

// generate writes the input that args name, as KIND SIZE, to w.
func generate(w io.Writer, args []string) error {
	if len(args) != 2 {
		return errors.New("generate takes a kind and a size, as in: generate human 200M")
	}
	size, err := parseCount(args[1])
	if err != nil {
		return err
	}
	var names []string
	for _, kind := range synth.Kinds() {
		if kind.Name == args[0] {
			_, err := kind.Write(w, size, dataset.Seed)
			return err
		}
		names = append(names, kind.Name)
	}
	return fmt.Errorf("unknown kind %q: choose from %s", args[0], strings.Join(names, ", "))
}

// parseCount reads a number such as 500, 80M or 3.1G, in powers of 1,000.
func parseCount(text string) (int64, error) {
	n, err := strconv.ParseFloat(strings.NewReplacer("K", "e3", "M", "e6", "G", "e9").Replace(strings.ToUpper(text)), 64)
	if err != nil || !(n >= 1 && n <= 1e12) {
		return 0, fmt.Errorf("%q is not a size from 1 to 1000G, such as 80M or 3.1G", text)
	}
	return int64(n), nil
}
