package search

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A Request is what a call looks for: its regions, and then its patterns and
// their files in the order given.
type Request struct {
	Regions  source.Regions
	Sheets   Sheets
	patterns []patternArgument
}

// A patternArgument is a -P with its path, or else a -p with its text.
type patternArgument struct{ text, path string }

// Declare declares -p, -P and the flags for regions.
func (s *Request) Declare(flags *cli.Flags) {
	flags.VarP(cli.Value("SEQUENCE", s.addPattern), "pattern", "p", "find SEQUENCE, which may have IUPAC codes")
	flags.VarP(cli.Path(func(path string) { s.patterns = append(s.patterns, patternArgument{path: path}) }), "patterns", "P",
		"read patterns from FILE: FASTA, FASTQ, one a\nline, or a table; - is standard input")
	s.Sheets.Declare(flags)
	s.Regions.Declare(flags)
	flags.Lookup("keep-going").Usage = "report each bad pattern or region, search for\nthe rest, and exit 1"
	flags.BoolVar(&s.Regions.Labels, "label", false, "call a region by its BED name, VCF ID or GFF ID")
}

func (s *Request) addPattern(text string) error {
	if text == "" {
		return errors.New("want a sequence")
	}
	s.patterns = append(s.patterns, patternArgument{text: text})
	return nil
}

// Paths returns the files to be read.
func (s *Request) Paths() []string {
	paths := slices.Clone(s.Regions.Paths)
	for _, p := range s.patterns {
		if p.path != "" {
			paths = append(paths, p.path)
		}
	}
	return paths
}

// Empty reports whether the call looks for nothing.
func (s *Request) Empty() bool { return s.Regions.Empty() && len(s.patterns) == 0 }

// A List is queries, and what to call them.
type List struct {
	Queries []reader.Query
	origins []origin
	letters int64
}

type origin struct {
	name string // in rows
	file string // of a pattern that has one
	line int64
}

// Name returns what rows call a query.
func (l *List) Name(query int) string { return l.origins[query].name }

// Read reads the regions and patterns.
func (s *Request) Read(ix source.Index, f *Flags) (*List, error) {
	s.Sheets.KeepGoing = s.Regions.KeepGoing
	hasSheets := len(s.Paths()) > len(s.Regions.Paths)
	if s.Sheets.label != "" && (s.Regions.Labels || !hasSheets) { // The two tables may have different headings.
		s.Regions.Table.Label, s.Regions.Labels = s.Sheets.label, true
	}
	o := f.PatternOptions(&s.Sheets, ix.Info().Alphabet)
	l := new(List)
	if !s.Regions.Empty() {
		if err := l.addRegions(ix, &s.Regions); err != nil {
			return nil, err
		}
	}
	for _, p := range s.patterns {
		var err error
		if p.path != "" {
			err = source.WithFile(p.path, func(file io.Reader, name string) error { return l.addFile(file, name, o) })
		} else {
			letters := pattern.Clean(p.text, o.Alphabet)
			if fault := pattern.Check(letters, o.Alphabet); fault == nil || !o.Skip(fmt.Errorf("pattern %.80q: %w", p.text, fault)) {
				err = l.add(reader.Query{Pattern: letters}, origin{name: cmp.Or(letters, p.text)})
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return l, nil
}

// add checks the library's limits itself, so as to stop reading at once.
func (l *List) add(q reader.Query, from origin) error {
	switch l.letters += q.Len() + int64(len(q.Pattern)); {
	case len(l.Queries) == reader.MaxQueries:
		return fmt.Errorf("one call takes %s patterns and regions, and there are more; split them", units.Commas(reader.MaxQueries))
	case l.letters > reader.MaxQueryLetters && len(l.Queries) > 0:
		return fmt.Errorf("one call takes %s letters in all, and there are more; split the queries", units.Commas(reader.MaxQueryLetters))
	}
	if n := len(l.Queries); n == cap(l.Queries) { // append adds only a quarter, and so copies a long list many times
		l.Queries, l.origins = slices.Grow(l.Queries, n), slices.Grow(l.origins, n)
	}
	l.Queries, l.origins = append(l.Queries, q), append(l.origins, from)
	return nil
}

func (l *List) addRegions(ix source.Index, from *source.Regions) error {
	var rec *reader.Record
	return from.Each(ix.Catalog(), func(regions []region.Region) (err error) {
		for _, r := range regions {
			if rec == nil || rec.Number() != r.Record {
				if rec, err = ix.RecordOf(r); err != nil {
					return err
				}
			}
			name := fmt.Sprintf("%s:%d-%d", rec.Name(), r.Start+1, r.End)
			if from.Labels && len(r.Label) > 0 && string(r.Label) != "." {
				name = string(r.Label)
			}
			if err := l.add(reader.Query{Record: rec, Span: index.Span{Start: r.Start, End: r.End}}, origin{name: name}); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *List) addFile(file io.Reader, name string, o pattern.Options) error {
	return pattern.Read(file, name, o, func(p pattern.Pattern) error {
		return l.add(reader.Query{Pattern: p.Letters}, origin{cmp.Or(p.Name, p.Letters), name, p.Line})
	})
}

// Explain puts the user's words for a query in place of its number.
func (l *List) Explain(err error) error {
	bad, ok := errors.AsType[*reader.QueryError](err)
	if !ok {
		return err
	}
	from := l.origins[bad.Query]
	err = fmt.Errorf("pattern %.80q: %w", from.name, bad.Err)
	if from.file != "" {
		return fmt.Errorf("%s: line %d: %w", from.file, from.line, err)
	}
	if source.IsFile(from.name) {
		return fmt.Errorf("%w; a file of patterns goes after -P", err)
	}
	return err
}

// WarnOfBreaks explains the regions that were not found: any other is its own site.
func (l *List) WarnOfBreaks(found []bool) {
	var count int64
	var first string
	for i, q := range l.Queries {
		if q.Record != nil && !found[i] {
			if count++; count == 1 {
				first = l.origins[i].name
			}
		}
	}
	switch {
	case count == 1 && len(l.Queries) == 1:
		message.Warn("the region holds a break, such as an N, so it matches nothing, not even itself")
	case count > 0:
		message.Warn(fmt.Sprintf("a region that holds a break, such as an N, matches nothing, not even itself: %s, from %q on",
			units.Plural(count, "region"), first))
	}
}
