package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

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
	args      []string
	paths     []string
	labels    bool
	keepGoing bool
	skipped   int64
}

func (s *regionSource) declare(flags *pflag.FlagSet) {
	flags.VarP(pathFlag(func(path string) { s.paths = append(s.paths, path) }), "regions", "R",
		"read regions from FILE: BED, VCF, GFF3, GTF or\nregion strings; - is standard input")
	flags.BoolVar(&s.keepGoing, "keep-going", false, "report each bad region, answer the others, and exit 1")
}

func (s *regionSource) empty() bool { return len(s.args) == 0 && len(s.paths) == 0 }

// each passes the regions to use in order, a batch at a time. If the call names
// none, they are the records, whole. A batch is valid until use returns.
func (s *regionSource) each(c region.Catalog, use func([]region.Region) error) error {
	if s.empty() {
		return eachRecord(c, use)
	}
	if err := s.eachArgument(c, use); err != nil {
		return err
	}
	for _, path := range s.paths {
		if err := s.eachInFile(path, c, use); err != nil {
			return err
		}
	}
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
		} else if err = hintAtFile(arg, err); !s.skip(err) {
			return err
		}
	}
	return use(regions)
}

// parseRegion reads a REGION argument.
func parseRegion(arg string, c region.Catalog) (region.Region, error) {
	const shortPrimer = 8
	r, err := region.Parse(arg, c)
	if err != nil && len(arg) >= shortPrimer && strings.Trim(arg, "ACGTUacgtu") == "" {
		err = fmt.Errorf("%w; a REGION is a place, not a sequence: to search for one, index it as a record beside the genome", err)
	}
	return r, err
}

// hintAtFile adds to the error for an argument that is meant for -R.
func hintAtFile(arg string, err error) error {
	if info, statErr := os.Stat(arg); arg == "-" || statErr == nil && info.Mode().IsRegular() {
		return fmt.Errorf("%w; a file of regions goes after -R", err)
	}
	return err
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

func (s *regionSource) eachInFile(path string, c region.Catalog, use func([]region.Region) error) (err error) {
	file, name := os.Stdin, "stdin"
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close()
		name = path
	}
	r, err := region.NewReader(file, name, c, region.Options{SkipLabels: !s.labels, Warn: warn})
	if err != nil {
		return err
	}
	for regions, err := range readAhead(r, s.labels) {
		if err == nil {
			err = use(regions)
		}
		if err != nil && err != io.EOF && !s.skip(err) {
			return err
		}
	}
	return nil
}
