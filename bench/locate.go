package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

func (b *bench) locateSuite() error {
	if err := needTools("bowtie", "bowtie", "bowtie-build"); err != nil {
		return err
	}
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	theirs, err := b.bowtieIndex(chrX.input)
	if err != nil {
		return err
	}
	table := b.Table("20-mers on "+chrX.input.Name+", 2 mismatches", "sites", "lrindex", "its peak", "bowtie", "its peak")
	for _, c := range []struct {
		count  int
		target float64
	}{{1, 1.5}, {1000, 4}, {10_000, 8}} {
		what := report.Count(int64(c.count))
		progress("locate and bowtie with", what)
		patterns, err := b.samplePatterns(chrX, c.count, "")
		if err != nil {
			return err
		}
		bowtie := []string{"bowtie", "-p", strconv.Itoa(b.threads), "-a", "-v", "2", "-f", "-x", theirs, patterns}
		series, err := b.plan.Compare(measure.Command(b.locateCommand(chrX, patterns, 2)...), measure.Command(bowtie...))
		if err != nil {
			return err
		}
		sites, err := b.countSites(chrX, patterns, 2)
		if err := cmp.Or(err, sameAsBowtie(sites, bowtie)); err != nil {
			return err
		}
		table.Row(what, report.Count(sites), report.Seconds(series[0].Seconds()), report.Bytes(known(series[0].Peak())),
			report.Seconds(series[1].Seconds()), report.Bytes(known(series[1].Peak())))
		b.AtLeast("a batch of "+what+": speed against bowtie", series[1].Seconds()/series[0].Seconds(), c.target, report.Times)
	}
	if err := b.timeSearches(chrX, search{1000, "", 0}, search{1000, "", 3}, search{1000, "NGG", 4}, search{100_000, "", 0}); err != nil {
		return err
	}
	everywhere := func(pattern string) []string { return []string{b.lrindex, "locate", chrX.path, "-q", "-p", pattern} }
	return b.constantMemory("a pattern that matches everywhere", everywhere("ARNN"), everywhere("NNNN"))
}

// locateHumanSuite keeps its index in the work folder, since building that takes
// far longer than the rest.
func (b *bench) locateHumanSuite() error {
	size := b.data.Scaled(humanSize)
	path := filepath.Join(b.data.Dir, fmt.Sprintf("%s-%d.lri", synth.Human.Name, size))
	if _, err := os.Stat(path); err != nil {
		progress("after building", path)
		in, err := b.data.Synthetic(synth.Human, size)
		if err != nil {
			return err
		}
		if _, err := b.buildJob(in, path)(); err != nil {
			return err
		}
	}
	genome, err := openSubject(dataset.Input{Name: report.Count(size) + " synthetic bases"}, path)
	if err != nil {
		return err
	}
	defer genome.Close()
	return b.timeSearches(genome, search{1, "", 2}, search{1000, "", 2})
}

// A search is for some 20-mers, each followed by a suffix.
type search struct {
	count      int
	suffix     string
	mismatches int
}

func (b *bench) timeSearches(s *subject, searches ...search) error {
	table := b.Table("on "+s.input.Name, "mismatches", "sites", "time")
	for _, c := range searches {
		what := strings.TrimSuffix(report.Count(int64(c.count))+" × 20-mer + "+c.suffix, " + ")
		progress("locate with", what)
		patterns, err := b.samplePatterns(s, c.count, c.suffix)
		if err != nil {
			return err
		}
		sites, err := b.countSites(s, patterns, c.mismatches) // which also brings the sequence into memory
		if err != nil {
			return err
		}
		series, err := b.briefPlan().Compare(measure.Command(b.locateCommand(s, patterns, c.mismatches)...))
		if err != nil {
			return err
		}
		table.Row(what, strconv.Itoa(c.mismatches), report.Count(sites), report.Seconds(series[0].Seconds()))
	}
	return nil
}

func (b *bench) locateCommand(s *subject, patterns string, mismatches int) []string {
	return []string{b.lrindex, "locate", s.path, "-q", "-t", strconv.Itoa(b.threads), "-P", patterns, "-e", strconv.Itoa(mismatches)}
}

// samplePatterns writes FASTA of 20-mers, in turn from s and random, and returns
// its path.
func (b *bench) samplePatterns(s *subject, count int, suffix string) (string, error) {
	const length = 20
	var fasta []byte
	for random, i := dataset.Random(), 0; i < count; {
		letters := make([]byte, length)
		for j := range letters {
			letters[j] = "ACGT"[random.IntN(4)]
		}
		if i%2 == 0 {
			rec, start, err := place(s, random.Int64N(s.bases))
			if err == nil {
				letters, err = rec.Sequence(nil, start, min(start+length, rec.Len()))
			}
			if err != nil {
				return "", err
			}
		}
		if len(letters) == length && !strings.Contains(string(letters), "N") {
			fasta = fmt.Appendf(fasta, ">p%d\n%s%s\n", i, letters, suffix)
			i++
		}
	}
	return b.path("patterns.fa"), os.WriteFile(b.path("patterns.fa"), fasta, 0o666)
}

func (b *bench) countSites(s *subject, patterns string, mismatches int) (total int64, err error) {
	counts, err := measure.CommandOutput(append(b.locateCommand(s, patterns, mismatches), "--count")...)()
	for line := range strings.Lines(counts.Output) {
		if err == nil && line[0] != '#' {
			var name string
			var sites int64
			_, err = fmt.Sscan(line, &name, &sites)
			total += sites
		}
	}
	return total, err
}

// sameAsBowtie runs bowtie, and fails unless its summary gives as many sites.
func sameAsBowtie(sites int64, argv []string) error {
	var summary strings.Builder
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Stderr = &summary
	if err := cmd.Run(); err != nil || strings.Contains(summary.String(), fmt.Sprintf("Reported %d alignments", sites)) {
		return err
	}
	return fmt.Errorf("locate finds %d sites, but bowtie says:\n%s", sites, &summary)
}

// bowtieIndex returns the name of bowtie's index of in, which is kept beside it.
func (b *bench) bowtieIndex(in dataset.Input) (string, error) {
	kept, building := in.Path+".bowtie", b.path("bowtie")
	if _, err := os.Stat(kept); err == nil {
		return filepath.Join(kept, "index"), nil
	}
	progress("after building bowtie's index of", in.Name)
	if err := os.Mkdir(building, 0o777); err != nil {
		return "", err
	}
	if _, err := measure.Command("bowtie-build", "-q", in.Path, filepath.Join(building, "index"))(); err != nil {
		return "", err
	}
	return filepath.Join(kept, "index"), os.Rename(building, kept)
}
