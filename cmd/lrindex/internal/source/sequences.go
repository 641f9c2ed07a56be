package source

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"golang.org/x/term"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
)

// Sequences are the sequence files that a call names, and the flags that say
// which of their records to read, what to call them, and what to mask.
type Sequences struct {
	Lists, Masks []string       // the files of --input-list and --mask
	MaskTable    region.Options // the flags that say how to read a mask

	options *builder.Options
}

// Declare declares those flags. They, and Paths, fill in o.
func (s *Sequences) Declare(flags *cli.Flags, o *builder.Options) {
	s.options = o
	flags.Var(cli.Paths(&s.Lists), "input-list", "read more inputs from FILE, one path a line")
	flags.BoolVar(&o.PrefixNames, "prefix-names", false, "name each record STEM#NAME, after its file")
	flags.Var(cli.Value("GLOB", s.exclude), "exclude", "leave out the records whose names match, as\n'*_alt'; may be repeated")
	flags.Var(cli.Paths(&s.Masks), "mask", "treat the regions in FILE as N")
	if flags.Lookup("region-format") == nil { // scan has these already, for -R.
		declareTable(flags, &s.MaskTable)
		flags.BoolVar(&o.SkipUnknown, "skip-unknown", false, "skip the rows of --mask for unknown records")
	}
}

// exclude adds a pattern. Like cli.Path, it takes neither the next flag nor
// nothing for one.
func (s *Sequences) exclude(glob string) error {
	if glob == "" || glob[0] == '-' {
		return errors.New("want a pattern such as '*_alt'")
	}
	s.options.Exclude = append(s.options.Exclude, glob)
	return nil
}

// Paths returns the paths of the sequence files: the arguments, then those of
// --input-list, or else standard input. It also reads --mask into the options.
// outPath is the file that the call writes, or "".
func (s *Sequences) Paths(args []string, outPath string) ([]string, error) {
	paths := slices.Clone(args)
	if len(paths) == 0 && len(s.Lists) == 0 {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			return nil, message.Usagef("build needs an INPUT, or a sequence piped in")
		}
		paths = []string{"-"}
	}
	if err := CheckStdin(slices.Concat(paths, s.Lists, s.Masks)); err != nil {
		return nil, err
	}
	for _, list := range s.Lists {
		err := WithFile(list, func(r io.Reader, name string) error {
			listed, err := readInputList(r, name)
			paths = append(paths, listed...)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if same, ok := output.Among(outPath, slices.Concat(paths[len(args):], s.Lists, s.Masks)); ok {
		return nil, fmt.Errorf("%s: the output is the same file as the input %s; choose another name", outPath, same)
	}
	for _, mask := range s.Masks {
		if err := WithFile(mask, s.readMask); err != nil {
			return nil, err
		}
	}
	if len(s.options.Mask) > 0 {
		debug.FreeOSMemory() // --memory counts the regions, but not the garbage from reading them.
	}
	return paths, nil
}

func (s *Sequences) readMask(file io.Reader, name string) error {
	o := s.options
	regions, err := region.ReadAll(file, name, region.Options{Format: s.MaskTable.Format, Columns: s.MaskTable.Columns, Warn: message.Warn})
	o.Mask = slices.Grow(o.Mask, len(regions))
	for _, r := range regions {
		if r.End == region.ToEnd {
			r.End = builder.RecordEnd
		}
		o.Mask = append(o.Mask, builder.Region{Record: r.Name, Start: r.Start, End: r.End})
	}
	return err
}
