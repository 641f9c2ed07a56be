package main

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
)

// declareShape declares the flags that shape the text: which records it has, what
// they are called, and which of their positions are breaks.
func (f *inputFlags) declareShape(flags *pflag.FlagSet) {
	o := &f.options
	flags.Var(appendPath(&f.lists), "input-list", "read more inputs from FILE, one path a line")
	flags.BoolVar(&o.PrefixNames, "prefix-names", false, "name each record STEM#NAME, after its file")
	flags.Var(globFlag{&o.Exclude}, "exclude", "leave out the records whose names match, as '*_alt';\nmay be repeated")
	flags.Var(appendPath(&f.masks), "mask", "turn the regions in FILE into breaks, like N")
	if flags.Lookup("region-format") == nil { // scan has these already, for -R.
		declareRegionFormat(flags, &f.maskFormat)
		flags.BoolVar(&o.SkipUnknown, "skip-unknown", false, "pass over the rows of --mask for unknown records")
	}
}

// shapesText reports whether a flag changes the text from what the inputs hold.
func (f *inputFlags) shapesText() bool {
	return f.options.PrefixNames || len(f.options.Exclude) > 0 || len(f.masks) > 0
}

// inputs returns the paths of the sequence files: the arguments, then those of
// --input-list, or else standard input. It also reads --mask into the options.
// output is the file that the call writes, or "".
func (f *inputFlags) inputs(args []string, output string) ([]string, error) {
	paths := slices.Clone(args)
	if len(paths) == 0 && len(f.lists) == 0 {
		if isTerminal(os.Stdin) {
			return nil, usagef("build needs an INPUT, or a sequence piped in")
		}
		paths = []string{"-"}
	}
	if err := f.checkStdin(paths); err != nil {
		return nil, err
	}
	for _, list := range f.lists {
		listed, err := readFile(list, readInputList)
		if err != nil {
			return nil, err
		}
		paths = append(paths, listed...)
	}
	if err := refuseOutput(output, slices.Concat(paths[len(args):], f.lists, f.masks)); err != nil {
		return nil, err
	}
	return paths, f.readMasks()
}

// checkStdin refuses a call in which --input-list or --mask is not the only one
// to read standard input.
func (f *inputFlags) checkStdin(others []string) error {
	own := slices.DeleteFunc(slices.Concat(f.lists, f.masks), func(path string) bool { return path != "-" })
	if len(own) > 1 || len(own) == 1 && slices.Contains(others, "-") {
		return usagef("standard input can be read only once; give --input-list or --mask a file")
	}
	return nil
}

// refuseOutput fails if output is one of the files that the call reads.
func refuseOutput(output string, paths []string) error {
	target, err := os.Stat(output)
	if err != nil {
		return nil // There is nothing to lose, or else writing will say what is wrong.
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() && os.SameFile(info, target) {
			return fmt.Errorf("%s: the output is the same file as the input %s; choose another name", output, fileName(path))
		}
	}
	return nil
}

func (f *inputFlags) readMasks() error {
	o := &f.options
	for _, path := range f.masks {
		regions, err := readFile(path, func(r io.Reader, name string) ([]region.Named, error) {
			return region.ReadAll(r, name, region.Options{Format: f.maskFormat, Warn: warn})
		})
		if err != nil {
			return err
		}
		o.Mask = slices.Grow(o.Mask, len(regions))
		for _, r := range regions {
			if r.End == region.ToEnd {
				r.End = builder.RecordEnd
			}
			o.Mask = append(o.Mask, builder.Region{Record: r.Name, Start: r.Start, End: r.End})
		}
	}
	if len(o.Mask) > 0 {
		debug.FreeOSMemory() // --memory counts the regions, but not the garbage from reading them.
	}
	return nil
}
