package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// batchSize is the most regions that are read, answered and written together.
const batchSize = 4096

// A regionSource is the regions that a call names: its arguments, then its files.
type regionSource struct {
	args        []string
	paths       []string
	format      region.Format
	labels      bool
	keepGoing   bool
	skipUnknown bool

	good, skipped int64 // regions that were used, and bad ones that were passed over
	unknown       int64 // regions of records that the catalog lacks
	firstUnknown  error
}

func (s *regionSource) declare(flags *pflag.FlagSet) {
	flags.VarP(pathFlag(func(path string) { s.paths = append(s.paths, path) }), "regions", "R",
		"read regions from FILE: BED, VCF, GFF3, GTF, a\ntable or region strings; - is standard input")
	declareRegionFormat(flags, &s.format)
	flags.BoolVar(&s.skipUnknown, "skip-unknown", false, "pass over regions of records that the index lacks")
	flags.BoolVar(&s.keepGoing, "keep-going", false, "report each bad region, answer the rest, and exit 1")
}

func declareRegionFormat(flags *pflag.FlagSet, format *region.Format) {
	flags.Var(oneOf(format, region.Auto, region.BED, region.OneBased, region.Positions), "region-format",
		"how a table of regions counts: auto (by its header),\nbed, one-based (inclusive) or positions (1-based)")
}

func (s *regionSource) empty() bool { return len(s.args) == 0 && len(s.paths) == 0 }

// each passes the regions to use in order, a batch at a time. If the call names
// none, they are the records, whole. A batch is valid until use returns.
func (s *regionSource) each(c region.Catalog, use func([]region.Region) error) error {
	if s.empty() {
		return eachRecord(c, use)
	}
	return s.eachAsked(c, nil, func(regions []region.Region, _ []index.Span) error { return use(regions) })
}

// eachAsked is each for a call that names regions. Those of files come with
// their hits, if ask is not nil and could answer the whole batch.
func (s *regionSource) eachAsked(c region.Catalog, ask batchQuery, use func([]region.Region, []index.Span) error) error {
	counted := func(regions []region.Region, hits []index.Span) error {
		s.good += int64(len(regions))
		return use(regions, hits)
	}
	if err := s.eachArgument(c, func(regions []region.Region) error { return counted(regions, nil) }); err != nil {
		return err
	}
	for _, path := range s.paths {
		err := withFile(path, func(file io.Reader, name string) error { return s.eachInFile(file, name, c, ask, counted) })
		if err != nil {
			return err
		}
	}
	return s.tellUnknown()
}

// noteUnknown counts regions that --skip-unknown passed over.
func (s *regionSource) noteUnknown(count int64, first error) {
	if s.unknown += count; s.firstUnknown == nil {
		s.firstUnknown = first
	}
}

// tellUnknown warns of those regions, or fails if there were no others.
func (s *regionSource) tellUnknown() error {
	if s.unknown == 0 {
		return nil
	}
	what := fmt.Sprintf("skipped %s of unknown records; the first: %v", units.Plural(s.unknown, "region"), s.firstUnknown)
	if s.good == 0 {
		return errors.New("no region is left: " + what)
	}
	warn(what)
	return nil
}

// eachSpan has write make the rows of one region of ix at a time.
func (s *regionSource) eachSpan(ix *reader.Index, w *row.Writer, write func(*named[*reader.Record], index.Span) error) error {
	records := recordCache[*reader.Record]{at: ix.RecordAt, w: w}
	return s.each(catalogOf(ix), func(regions []region.Region) error {
		for _, r := range regions {
			rec, err := records.get(r.Record)
			if err == nil {
				err = write(rec, index.Span{Start: r.Start, End: r.End})
			}
			if err != nil {
				return err
			}
		}
		return w.Flush()
	})
}

// union returns the regions sorted, with those that overlap or touch joined.
func (s *regionSource) union(c region.Catalog) ([]region.Region, error) {
	var all []region.Region
	err := s.each(c, func(regions []region.Region) error {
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
		if len(regions) == batchSize {
			if err := use(regions); err != nil {
				return err
			}
			regions = regions[:0]
		}
	}
	return use(regions)
}

// eachArgument checks all the arguments before it answers any.
func (s *regionSource) eachArgument(c region.Catalog, use func([]region.Region) error) error {
	var regions []region.Region
	for _, arg := range s.args {
		if r, err := parseRegion(arg, c); err == nil {
			regions = append(regions, r)
		} else if err = hintAtFile(arg, err); s.skipUnknown && region.IsUnknown(err) {
			s.noteUnknown(1, err)
		} else if !s.skip(err) {
			return err
		}
	}
	return use(regions)
}

// skip reports err, and returns true, if it is to be passed over.
func (s *regionSource) skip(err error) bool {
	if _, inOneRegion := errors.AsType[*region.Error](err); !inOneRegion || !s.keepGoing {
		return false
	}
	say(os.Stderr, err.Error())
	s.skipped++
	return true
}

// verdict returns a command's err or, if it has none, the failure that skipping
// regions amounts to.
func (s *regionSource) verdict(err error) error {
	if err == nil && s.skipped > 0 {
		return fmt.Errorf("skipped %s", units.Plural(s.skipped, "bad region"))
	}
	return err
}

func (s *regionSource) eachInFile(file io.Reader, name string, c region.Catalog, ask batchQuery, use func([]region.Region, []index.Span) error) error {
	r, err := region.NewReader(file, name, c, region.Options{Format: s.format, SkipLabels: !s.labels, SkipUnknown: s.skipUnknown, Warn: warn})
	if err != nil {
		return err
	}
	for b := range readAhead(r, s.labels, ask) {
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
