package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

// Value returns the value of a flag, for Flags.Var. The help calls it kind, as in
// "--memory SIZE", and set reads it.
func Value(kind string, set func(text string) error) pflag.Value { return &value{kind, set} }

type value struct {
	kind string
	set  func(text string) error
}

func (v *value) Type() string          { return v.kind }
func (v *value) Set(text string) error { return v.set(text) }
func (v *value) String() string        { return "" } // Usage texts state their own defaults.

// Count is a whole number from least to most, with or without commas. It is
// read in base 10, where pflag's own integers read 010 as 8.
func Count[T int | int64](count *T, least, most T) pflag.Value {
	return Value("N", func(text string) error {
		n, err := strconv.ParseInt(strings.ReplaceAll(text, ",", ""), 10, 64)
		switch {
		case err != nil || n < int64(least) || strings.Contains(text, ",") && text != units.Commas(n):
			return fmt.Errorf("want a whole number, %d or more", least)
		case n > int64(most):
			return fmt.Errorf("want at most %s", units.Commas(int64(most)))
		}
		*count = T(n)
		return nil
	})
}

// Size is a number of bytes, written as 512M or 1.5G.
func Size(bytes *int64) pflag.Value {
	return Value("SIZE", func(text string) error {
		text = strings.ToUpper(text)
		unit := strings.TrimLeft(text, "0123456789.")
		n, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
		for power, letter := range []string{"", "K", "M", "G", "T"} {
			if unit == letter || unit == letter+"B" || power > 0 && unit == letter+"IB" {
				if size := math.Ldexp(n, 10*power); err == nil && size >= 1 && size < math.MaxInt64 {
					*bytes = int64(size)
					return nil
				}
			}
		}
		return errors.New("want a size such as 512M or 8G")
	})
}

// OneOf is one of a few values, chosen by name.
func OneOf[T fmt.Stringer](chosen *T, choices ...T) pflag.Value {
	return Value("NAME", func(text string) error {
		for _, choice := range choices {
			if strings.EqualFold(text, choice.String()) {
				*chosen = choice
				return nil
			}
		}
		return errors.New("want " + units.List(choices, "or"))
	})
}

// Path passes a file's name to use. It does not take the next flag for a name
// that was forgotten, nor an unset shell variable for none.
func Path(use func(path string)) pflag.Value {
	return Value("FILE", func(path string) error {
		if path == "" || path != "-" && path[0] == '-' {
			return errors.New("want a file name")
		}
		use(path)
		return nil
	})
}

// Paths is a Path that may be repeated.
func Paths(paths *[]string) pflag.Value {
	return Path(func(path string) { *paths = append(*paths, path) })
}

// Column is a table's column, by its heading or its number.
func Column(set func(column string)) pflag.Value {
	return Value("C", func(text string) error {
		if text == "" {
			return errors.New("want a heading, or a number from 1")
		}
		set(text)
		return nil
	})
}

// Columns is a list of least to most columns, in which a heading with a comma
// needs double quotes. form is what an error asks for.
func Columns(form string, columns *[]string, least, most int) pflag.Value {
	return Value("LIST", func(text string) (err error) {
		list := csv.NewReader(strings.NewReader(text))
		list.LazyQuotes, list.TrimLeadingSpace = true, true
		if *columns, err = list.Read(); err != nil || len(*columns) < least || len(*columns) > most || slices.Contains(*columns, "") {
			return fmt.Errorf("want %s, each a heading or a number from 1", form)
		}
		return nil
	})
}

// DeclareOutput declares -o.
func DeclareOutput(flags *Flags, path *string, usage string) {
	flags.VarP(Path(func(p string) { *path = p }), "output", "o", usage)
}

// DeclareThreads declares -t.
func DeclareThreads(flags *Flags, threads *int) {
	const most = 4096
	flags.VarP(Count(threads, 0, most), "threads", "t", "use N threads (default: the CPUs allowed)")
}
