package source

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader/remote"
)

// AboutRegions is for the help of a command that takes regions.
const AboutRegions = `A REGION is 1-based and inclusive: X:1,000-2,000, the position X:1500, or the
whole record X. If there is one record, its name may be left out: 11-12.`

// BatchSize is the most regions that are read, answered and written together.
const BatchSize = 4096

// Regions are the regions that a call names: its arguments, then its files.
type Regions struct {
	Args        []string
	Paths       []string
	Table       region.Options // the flags that say how to read one
	Labels      bool
	SkipUnknown bool
	message.Skips

	good         int64 // regions that were used
	unknown      int64 // regions of records that the catalog lacks
	firstUnknown error
}

// Declare declares -R and the flags for how to read it.
func (s *Regions) Declare(flags *cli.Flags) {
	s.Noun = "bad region"
	flags.VarP(cli.Paths(&s.Paths), "regions", "R",
		"read regions from FILE: BED, VCF, GFF3, GTF, a\ntable or region strings; - is standard input")
	declareTable(flags, &s.Table)
	flags.BoolVar(&s.SkipUnknown, "skip-unknown", false, "skip regions of records that the index lacks")
	flags.BoolVar(&s.KeepGoing, "keep-going", false, "report each bad region, answer the rest, and exit 1")
}

// DeclareLabels declares --label, and --label-column, which implies it.
func (s *Regions) DeclareLabels(flags *cli.Flags, usage string) {
	flags.BoolVar(&s.Labels, "label", false, usage)
	flags.Var(cli.Column(func(c string) { s.Table.Label, s.Labels = c, true }), "label-column", "take the labels from this column of a table")
}

func declareTable(flags *cli.Flags, o *region.Options) {
	flags.Var(cli.Columns("NAME,START[,END]", &o.Columns, 2, 3), "region-columns",
		"a table's columns NAME,START[,END], each by\nits heading or its number from 1")
	flags.Var(cli.OneOf(&o.Format, region.Auto, region.BED, region.OneBased, region.Positions), "region-format",
		"a table's coordinates: auto (from its header),\nbed, one-based (inclusive) or positions (1-based)")
}

// Action returns the action of a command whose arguments are INDEX [REGION...].
func (s *Regions) Action(run func(index string) error) cli.Action {
	return func(args []string) error {
		s.Args = args[1:]
		return s.Verdict(run(args[0]))
	}
}

// Empty reports whether the call names no regions.
func (s *Regions) Empty() bool { return len(s.Args) == 0 && len(s.Paths) == 0 }

// Each passes the regions to use in order, a batch at a time. If the call names
// none, they are the records, whole. A batch is valid until use returns.
func (s *Regions) Each(c region.Catalog, use func([]region.Region) error) error {
	if s.Empty() {
		return eachRecord(c, use)
	}
	return s.EachAsked(c, nil, func(regions []region.Region, _ []index.Span) error { return use(regions) })
}

// EachAsked is Each for a call that names regions. Those of files come with
// their hits, if ask is not nil and could answer the whole batch.
func (s *Regions) EachAsked(c region.Catalog, ask BatchQuery, use func([]region.Region, []index.Span) error) error {
	counted := func(regions []region.Region, hits []index.Span) error {
		s.good += int64(len(regions))
		return use(regions, hits)
	}
	if err := s.eachArgument(c, func(regions []region.Region) error { return counted(regions, nil) }); err != nil {
		return err
	}
	for _, path := range s.Paths {
		err := WithFile(path, func(file io.Reader, name string) error { return s.eachInFile(file, name, c, ask, counted) })
		if err != nil {
			return err
		}
	}
	return s.tellUnknown()
}

// noteUnknown counts regions that --skip-unknown passed over.
func (s *Regions) noteUnknown(count int64, first error) {
	if s.unknown += count; s.firstUnknown == nil {
		s.firstUnknown = first
	}
}

// tellUnknown warns of those regions, or fails if there were no others.
func (s *Regions) tellUnknown() error {
	if s.unknown == 0 {
		return nil
	}
	what := fmt.Sprintf("skipped %s of unknown records; the first: %v", units.Plural(s.unknown, "region"), s.firstUnknown)
	if s.good == 0 {
		return errors.New("no region is left: " + what)
	}
	message.Warn(what)
	return nil
}

// Union returns the regions sorted, with those that overlap or touch joined.
func (s *Regions) Union(c region.Catalog) ([]region.Region, error) {
	var all []region.Region
	err := s.Each(c, func(regions []region.Region) error {
		all = append(all, regions...)
		return nil
	})
	slices.SortFunc(all, func(a, b region.Region) int {
		return cmp.Or(cmp.Compare(a.Record, b.Record), cmp.Compare(a.Start, b.Start))
	})
	joined := all[:0]
	for _, r := range all {
		if n := len(joined); n > 0 && joined[n-1].Record == r.Record && joined[n-1].End >= r.Start {
			joined[n-1].End = max(joined[n-1].End, r.End)
		} else {
			joined = append(joined, r)
		}
	}
	return joined, err
}

func eachRecord(c region.Catalog, use func([]region.Region) error) error {
	var regions []region.Region
	for number := range c.Len() {
		_, length, err := c.Describe(number)
		if err != nil {
			return err
		}
		regions = append(regions, region.Region{Record: number, End: length})
		if len(regions) == BatchSize {
			if err := use(regions); err != nil {
				return err
			}
			regions = regions[:0]
		}
	}
	return use(regions)
}

// eachArgument checks all the arguments before it answers any.
func (s *Regions) eachArgument(c region.Catalog, use func([]region.Region) error) error {
	var regions []region.Region
	for _, arg := range s.Args {
		r, err := ParseRegion(arg, c)
		if err != nil && (arg == "-" || IsFile(arg)) {
			err = fmt.Errorf("%w; a file of regions goes after -R", err)
		}
		if err == nil {
			regions = append(regions, r)
		} else if s.SkipUnknown && region.IsUnknown(err) {
			s.noteUnknown(1, err)
		} else if !s.skip(err) {
			return err
		}
	}
	return use(regions)
}

// ParseRegion reads a REGION argument. Its error says what else may have been meant.
func ParseRegion(arg string, c region.Catalog) (region.Region, error) {
	const shortPrimer = 8
	r, err := region.Parse(arg, c)
	if err != nil && len(arg) >= shortPrimer && strings.Trim(strings.ToUpper(arg), "ACGTURYSWKMBDHVNI") == "" {
		err = fmt.Errorf("%w; a REGION is a place, not a sequence: to search for one, use 'lrindex locate INDEX -p SEQUENCE'", err)
	}
	if err != nil && remote.IsURL(arg) {
		err = message.NotAFile(arg)
	}
	return r, err
}

// skip is Skip for an error that spoils only one region. No other is passed over.
func (s *Regions) skip(err error) bool {
	return errors.As(err, new(*region.Error)) && s.Skip(err)
}

func (s *Regions) eachInFile(file io.Reader, name string, c region.Catalog, ask BatchQuery, use func([]region.Region, []index.Span) error) error {
	o := s.Table
	o.SkipLabels, o.SkipUnknown, o.Warn = !s.Labels, s.SkipUnknown, message.Warn
	r, err := region.NewReader(file, name, c, o)
	if err != nil {
		return err
	}
	for b := range readAhead(r, s.Labels, ask) {
		err := b.err
		if err == nil {
			err = use(b.regions, b.hits)
		}
		if err != nil && err != io.EOF && !s.skip(err) {
			return err
		}
	}
	s.noteUnknown(r.Unknown())
	return nil
}
