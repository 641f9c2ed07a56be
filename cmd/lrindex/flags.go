package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

// countFlag is a whole number from least to most, with or without commas. It is
// read in base 10, where pflag's own integers read 010 as 8.
type countFlag struct {
	value       *int64
	least, most int64
}

func (f countFlag) Type() string   { return "N" }
func (f countFlag) String() string { return strconv.FormatInt(*f.value, 10) }

func (f countFlag) Set(text string) error {
	n, err := strconv.ParseInt(strings.ReplaceAll(text, ",", ""), 10, 64)
	switch {
	case err != nil || n < f.least || strings.Contains(text, ",") && text != units.Commas(n):
		return fmt.Errorf("want a whole number, %d or more", f.least)
	case n > f.most:
		return fmt.Errorf("want at most %s", units.Commas(f.most))
	}
	*f.value = n
	return nil
}

// sizeFlag is a number of bytes, written as 512M or 1.5G.
type sizeFlag struct{ value *int64 }

func (f sizeFlag) Type() string   { return "SIZE" }
func (f sizeFlag) String() string { return strconv.FormatInt(*f.value, 10) }

func (f sizeFlag) Set(text string) error {
	text = strings.ToUpper(text)
	unit := strings.TrimLeft(text, "0123456789.")
	n, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	for power, letter := range []string{"", "K", "M", "G", "T"} {
		if unit == letter || unit == letter+"B" || power > 0 && unit == letter+"IB" {
			if size := math.Ldexp(n, 10*power); err == nil && size >= 1 && size < math.MaxInt64 {
				*f.value = int64(size)
				return nil
			}
		}
	}
	return errors.New("want a size such as 512M or 8G")
}

// choiceFlag is one of a few values, chosen by name.
type choiceFlag[T fmt.Stringer] struct {
	value   *T
	choices []T
}

func oneOf[T fmt.Stringer](value *T, choices ...T) choiceFlag[T] {
	return choiceFlag[T]{value, choices}
}

func (f choiceFlag[T]) Type() string   { return "NAME" }
func (f choiceFlag[T]) String() string { return (*f.value).String() }

func (f choiceFlag[T]) Set(text string) error {
	for _, choice := range f.choices {
		if strings.EqualFold(text, choice.String()) {
			*f.value = choice
			return nil
		}
	}
	return errors.New("want " + list(f.names(), "or"))
}

func (f choiceFlag[T]) names() []string {
	var names []string
	for _, choice := range f.choices {
		names = append(names, choice.String())
	}
	return names
}

// pathFlag passes a file's name to a function. It does not take the next flag
// for a name that was forgotten, nor an unset shell variable for none.
type pathFlag func(path string)

func (f pathFlag) Type() string   { return "FILE" }
func (f pathFlag) String() string { return "" }

func (f pathFlag) Set(path string) error {
	if path == "" || path != "-" && path[0] == '-' {
		return errors.New("want a file name")
	}
	f(path)
	return nil
}

// appendPath is a flag that may be repeated, for the names of several files.
func appendPath(paths *[]string) pathFlag {
	return func(path string) { *paths = append(*paths, path) }
}

// globFlag collects patterns for names. Like pathFlag, it takes neither the next
// flag nor nothing for one.
type globFlag struct{ patterns *[]string }

func (f globFlag) Type() string   { return "GLOB" }
func (f globFlag) String() string { return strings.Join(*f.patterns, " ") }

func (f globFlag) Set(pattern string) error {
	if pattern == "" || pattern[0] == '-' {
		return errors.New("want a pattern such as '*_alt'")
	}
	*f.patterns = append(*f.patterns, pattern)
	return nil
}

func outputFlag(flags *pflag.FlagSet, path *string, usage string) {
	flags.VarP(pathFlag(func(p string) { *path = p }), "output", "o", usage)
}
