package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

func (b *bench) commandsSuite() error {
	if err := needTools("bedtools", "bedtools"); err != nil {
		return err
	}
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	return errors.Join(b.trackAndLocate(chrX), b.regionFiles(chrX), b.longInputs())
}

func (b *bench) trackAndLocate(s *subject) error {
	progress("track and locate")
	region := func(start, length int64) string { return fmt.Sprint(s.record.Name(), ":", start+1, "-", start+length) }
	track := func(regions ...string) []string {
		return append([]string{b.lrindex, "track", "--kind", "mappability", "-k", "100", s.path}, regions...)
	}
	n := s.record.Len()
	repeat, err := longRepeat(s.record)
	if err != nil {
		return err
	}
	type command struct {
		name  string
		argv  []string
		limit float64 // as a fraction of the build's time
	}
	commands := []command{
		{"mappability, K = 100, to bedGraph", track("-o", b.path("track.bedGraph")), 1},
		{"mappability, K = 100, to bigWig", track("-o", b.path("track.bw")), 1},
		{"locate a repeat of 20", []string{b.lrindex, "locate", s.path, region(repeat, 20)}, 0.2},
		{"locate a repeat of 200", []string{b.lrindex, "locate", s.path, region(repeat, 200)}, 0.2},
	}
	// A K below 32 is the slow case: no table lists the repeats that matter.
	for _, kind := range []string{"longest", "min-unique", "mappability -k 100", "mappability -k 24", "mappable -k 24", "unique-kmer -k 24"} {
		argv := []string{b.lrindex, "track", s.path, "--window", "1000", "-o", b.path("track.wig"), "--kind"}
		commands = append(commands, command{kind + ", windows of 1,000, to WIG", append(argv, strings.Fields(kind)...), 0.2})
	}
	jobs := []measure.Job{b.buildJob(s.input, b.path("again.lri"))}
	for _, c := range commands {
		jobs = append(jobs, measure.Command(c.argv...))
	}
	series, err := b.plan.Compare(jobs...)
	if err != nil {
		return err
	}
	table := b.Table("on "+s.input.Name, "time")
	table.Row("build", report.Seconds(series[0].Seconds()))
	for i, c := range commands {
		table.Row(c.name, report.Seconds(series[i+1].Seconds()))
		b.AtMost(c.name+": time against the build's", series[i+1].Seconds()/series[0].Seconds(), c.limit, report.Times)
	}
	return b.constantMemory("mappability", track(region(0, n/10)), track(region(0, n)))
}

// longRepeat returns the start of a repeat of more than 200 bases. Locating a
// unique region would need no search.
func longRepeat(rec *reader.Record) (int64, error) {
	for llr, err := range rec.LLRc(reader.Span{End: rec.Len()}) {
		if err != nil || llr.Len() > 200 {
			return llr.Start, err
		}
	}
	return 0, fmt.Errorf("record %s has no long repeat to locate", rec.Name())
}

// constantMemory compares the memory of two commands, of which the second does
// ten times the work.
func (b *bench) constantMemory(what string, tenth, whole []string) error {
	small, smallErr := measure.PrivatePeak(tenth...)
	large, err := measure.PrivatePeak(whole...)
	if err := cmp.Or(smallErr, err); err != nil {
		return err
	}
	b.AtMost(fmt.Sprintf("%s: memory (%s) against a tenth's", what, report.Bytes(known(large))),
		known(large)/known(small), constant, report.Times)
	return nil
}

func (b *bench) regionFiles(s *subject) error {
	progress("region files")
	name, n, rows := s.record.Name(), s.record.Len(), b.data.Scaled(10_000_000)
	few, fewErr := b.data.BED(name, n, rows/10)
	many, err := b.data.BED(name, n, rows)
	sizes := b.path("genome.sizes")
	if err := cmp.Or(fewErr, err, os.WriteFile(sizes, fmt.Appendf(nil, "%s\t%d\n", name, n), 0o666)); err != nil {
		return err
	}
	query := func(bed string) []string { return []string{b.lrindex, "query", s.path, "-R", bed} }
	programs := []string{"lrindex query", "bedtools slop"}
	jobs := []measure.Job{measure.Command(query(many)...), measure.Command("bedtools", "slop", "-b", "10", "-g", sizes, "-i", many)}
	if b.against != "" {
		if err := b.sameRows(s, few); err != nil {
			return err
		}
		programs = append(programs, "the other lrindex")
		jobs = append(jobs, measure.Command(b.against, "query", s.path, "-R", many))
	}
	series, err := b.plan.Compare(jobs...)
	if err != nil {
		return err
	}
	what := report.Count(rows) + " BED rows"
	table := b.Table(what, "time", "a row")
	for i, program := range programs {
		table.Row(program, report.Seconds(series[i].Seconds()), report.Seconds(series[i].Seconds()/float64(rows)))
	}
	b.AtLeast(what+": speed against bedtools slop", series[1].Seconds()/series[0].Seconds(), 1.5, report.Times)
	if b.against != "" {
		b.AtLeast(what+": speed against the other lrindex", series[2].Seconds()/series[0].Seconds(), 1, report.Times)
	}
	return b.constantMemory(what, query(few), query(many))
}

// sameRows checks that the binary of --against answers a BED file as ours does.
func (b *bench) sameRows(s *subject, bed string) error {
	ours, theirs := b.path("ours.tsv"), b.path("theirs.tsv")
	_, ourErr := measure.Command(b.lrindex, "query", s.path, "-R", bed, "-o", ours)()
	_, err := measure.Command(b.against, "query", s.path, "-R", bed, "-o", theirs)()
	if err := cmp.Or(ourErr, err); err != nil {
		return err
	}
	return sameBytes(ours, theirs, "both answer the same BED rows")
}

// longInputs measures what ten times the records, or the line length, costs.
func (b *bench) longInputs() error {
	progress("long inputs")
	table, size := b.Table("input", "reading", "ten times as much", "build", "ten times as much"), b.data.Scaled(8_000_000)
	for _, c := range []struct {
		what, small string
		input       func(size int64) (dataset.Input, error)
	}{
		{"records", report.Count(size/synth.RecordLength) + " records", func(size int64) (dataset.Input, error) {
			return b.data.Synthetic(synth.Records, size)
		}},
		{"line length", "a line of " + report.Count(size), func(size int64) (dataset.Input, error) {
			in, err := b.data.Synthetic(synth.Random, size)
			if err != nil {
				return in, err
			}
			return b.data.OneLine(in)
		}},
	} {
		small, smallErr := c.input(size)
		large, err := c.input(10 * size)
		if err := cmp.Or(smallErr, err); err != nil {
			return err
		}
		s, err := b.plan.Compare(b.readJob(small), b.readJob(large),
			b.buildJob(small, b.path("small.lri")), b.buildJob(large, b.path("large.lri")))
		if err != nil {
			return err
		}
		row := []string{c.small}
		for _, series := range s {
			row = append(row, report.Seconds(series.Seconds()))
		}
		table.Row(row...)
		b.AtMost("ten times the "+c.what+": time to read", s[1].Seconds()/s[0].Seconds(), linear, report.Times)
		b.AtMost("ten times the "+c.what+": time to build", s[3].Seconds()/s[2].Seconds(), linear, report.Times)
	}
	return nil
}

// readJob returns the job of reading in as a build does, and hashing its records.
func (b *bench) readJob(in dataset.Input) measure.Job {
	return measure.Func(func() error {
		_, err := builder.Digests(context.Background(), []string{in.Path}, builder.Options{Threads: b.threads})
		return err
	})
}
