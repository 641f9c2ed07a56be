package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A querySource is what a call of locate looks for: its regions, and then its
// patterns and their files in the order given.
type querySource struct {
	regions  regionSource
	patterns []patternArgument
}

// A patternArgument is a -P with its path, or else a -p with its text.
type patternArgument struct{ text, path string }

// patternFlag adds a -p to a querySource.
type patternFlag struct{ source *querySource }

func (patternFlag) Type() string   { return "SEQUENCE" }
func (patternFlag) String() string { return "" }

func (f patternFlag) Set(text string) error {
	if text == "" {
		return errors.New("want a sequence")
	}
	f.source.patterns = append(f.source.patterns, patternArgument{text: text})
	return nil
}

func (s *querySource) declare(flags *pflag.FlagSet) {
	flags.VarP(patternFlag{s}, "pattern", "p", "find SEQUENCE, which may have IUPAC codes")
	flags.VarP(pathFlag(func(path string) { s.patterns = append(s.patterns, patternArgument{path: path}) }), "patterns", "P",
		"read patterns from FILE: FASTA, FASTQ, one a\nline, or a table; - is standard input")
	s.regions.declare(flags)
	flags.BoolVar(&s.regions.labels, "label", false, "call a region by its BED name, VCF ID or GFF ID")
}

// paths returns the files to be read.
func (s *querySource) paths() []string {
	paths := slices.Clone(s.regions.paths)
	for _, p := range s.patterns {
		if p.path != "" {
			paths = append(paths, p.path)
		}
	}
	return paths
}

func (s *querySource) check() error {
	paths := s.paths()
	if s.regions.empty() && len(s.patterns) == 0 {
		return usagef("locate needs a REGION, or a sequence after -p, or a file after -R or -P")
	}
	if i := slices.Index(paths, "-"); i >= 0 && slices.Contains(paths[i+1:], "-") {
		return usagef("standard input can be read only once")
	}
	return nil
}

// A queryList is queries, and what to call them.
type queryList struct {
	queries []reader.Query
	origins []origin
	letters int64
}

type origin struct {
	name string // in rows
	file string // of a pattern that has one
	line int64
}

func (s *querySource) read(ix *reader.Index) (*queryList, error) {
	l := new(queryList)
	if !s.regions.empty() {
		if err := l.addRegions(ix, &s.regions); err != nil {
			return nil, err
		}
	}
	for _, p := range s.patterns {
		var err error
		if alphabet := ix.Info().Alphabet; p.path != "" {
			err = withFile(p.path, func(file io.Reader, name string) error { return l.addFile(file, name, alphabet) })
		} else {
			letters := pattern.Clean(p.text, alphabet)
			err = l.add(reader.Query{Pattern: letters}, origin{name: cmp.Or(letters, p.text)})
		}
		if err != nil {
			return nil, err
		}
	}
	return l, nil
}

// add checks the library's limits itself, so as to stop reading at once.
func (l *queryList) add(q reader.Query, from origin) error {
	switch l.letters += q.Len() + int64(len(q.Pattern)); {
	case len(l.queries) == reader.MaxQueries:
		return fmt.Errorf("one call takes %s patterns and regions, and there are more; split them", units.Commas(reader.MaxQueries))
	case l.letters > reader.MaxQueryLetters && len(l.queries) > 0:
		return fmt.Errorf("one call takes %s letters in all, and there are more; split the queries", units.Commas(reader.MaxQueryLetters))
	}
	l.queries, l.origins = append(l.queries, q), append(l.origins, from)
	return nil
}

func (l *queryList) addRegions(ix *reader.Index, source *regionSource) error {
	var rec *reader.Record
	return source.each(catalogOf(ix), func(regions []region.Region) (err error) {
		for _, r := range regions {
			if rec == nil || rec.Number() != r.Record {
				if rec, err = recordOf(ix, r); err != nil {
					return err
				}
			}
			name := fmt.Sprintf("%s:%d-%d", rec.Name(), r.Start+1, r.End)
			if source.labels && len(r.Label) > 0 && string(r.Label) != "." {
				name = string(r.Label)
			}
			if err := l.add(reader.Query{Record: rec, Span: index.Span{Start: r.Start, End: r.End}}, origin{name: name}); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *queryList) addFile(file io.Reader, name string, alphabet index.Alphabet) error {
	o := pattern.Options{Alphabet: alphabet, Longest: reader.MaxPatternLength, Warn: warn}
	return pattern.Read(file, name, o, func(p pattern.Pattern) error {
		return l.add(reader.Query{Pattern: p.Letters}, origin{cmp.Or(p.Name, p.Letters), name, p.Line})
	})
}

// explain puts the user's words for a query in place of its number.
func (l *queryList) explain(err error) error {
	bad, ok := errors.AsType[*reader.QueryError](err)
	if !ok {
		return err
	}
	from := l.origins[bad.Query]
	err = fmt.Errorf("pattern %.80q: %w", from.name, bad.Err)
	if from.file != "" {
		return fmt.Errorf("%s: line %d: %w", from.file, from.line, err)
	}
	if info, statErr := os.Stat(from.name); statErr == nil && info.Mode().IsRegular() {
		return fmt.Errorf("%w; a file of patterns goes after -P", err)
	}
	return err
}

// findRegion reads the one region of a command that takes no more.
func findRegion(ix *reader.Index, arg string) (*reader.Record, index.Span, error) {
	r, err := parseRegion(arg, catalogOf(ix))
	if err != nil {
		return nil, index.Span{}, err
	}
	rec, err := recordOf(ix, r)
	return rec, index.Span{Start: r.Start, End: r.End}, err
}

// recordOf returns the record of a region, and fails if it is empty.
func recordOf(ix *reader.Index, r region.Region) (*reader.Record, error) {
	rec, err := ix.RecordAt(r.Record)
	if err == nil && rec.Len() == 0 {
		err = fmt.Errorf("record %q is empty", rec.Name())
	}
	return rec, err
}
