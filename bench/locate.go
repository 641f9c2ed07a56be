package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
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
	table := b.Table(slices.Concat([]string{"20-mers on " + chrX.input.Name + ", 2 mismatches", "sites"}, tierNames(), []string{"peak", "bowtie", "its peak"})...)
	for _, count := range []int{1, 1000, 10_000} {
		what := report.Count(int64(count))
		progress("locate and bowtie with", what)
		patterns, err := b.samplePatterns(chrX, count, "")
		if err != nil {
			return err
		}
		bowtie := []string{"bowtie", "-p", strconv.Itoa(b.threads), "-a", "-v", "2", "-f", "-x", theirs, patterns}
		series, err := b.plan.Compare(append(inTiers(measure.Command(b.locateCommand(chrX, patterns, 2)...)), measure.Command(bowtie...))...)
		if err != nil {
			return err
		}
		sites, err := countSites(b.locateCommand(chrX, patterns, 2))
		if err := cmp.Or(err, sameAsBowtie(sites, bowtie)); err != nil {
			return err
		}
		ours, peer := series[:len(series)-1], series[len(series)-1]
		table.Row(slices.Concat([]string{what, report.Count(sites)}, secondsOfEach(ours), []string{peak(ours[0]), seconds(peer), peak(peer)})...)
	}
	return b.timeSearches(chrX, search{1000, "", 0}, search{1000, "", 3}, search{1000, "NGG", 4}, search{100_000, "", 0})
}

// locateTiersSuite times guides with each tier of kernels, and other patterns beside
// the binary of --against, if there is one.
func (b *bench) locateTiersSuite() error {
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	if err := b.guidesInTiers(chrX); err != nil || b.against == "" {
		return err
	}
	for _, c := range []struct {
		count  int
		target float64
	}{{1, 2}, {1000, 1.7}, {10_000, 1.7}} {
		what := report.Count(int64(c.count))
		progress("locate in each tier with", what)
		patterns, err := b.samplePatterns(chrX, c.count, "")
		if err != nil {
			return err
		}
		ours := b.locateCommand(chrX, patterns, 2)
		theirs := append([]string{b.against}, ours[1:]...)
		if err := sameOutputInTiers(ours, theirs); err != nil {
			return fmt.Errorf("a batch of %s: %w", what, err)
		}
		series, err := b.plan.Compare(append(inTiers(measure.Command(ours...)), inTiers(measure.Command(theirs...))...)...)
		if err != nil {
			return err
		}
		b.reportAgainst("a batch of "+what, series[:len(series)/2], series[len(series)/2:], c.target)
	}
	return nil
}

// guidesInTiers compares --pam with a PAM that is written after each guide.
func (b *bench) guidesInTiers(s *subject) error {
	const guides, pam, mismatches = 1000, "NGG", 4
	progress("guides in each tier")
	plain, plainErr := b.samplePatterns(s, guides, "")
	written, err := b.samplePatterns(s, guides, pam)
	if err := cmp.Or(plainErr, err); err != nil {
		return err
	}
	for _, t := range tiers() {
		series, err := b.plan.Compare(t.job(measure.Command(append(b.locateCommand(s, plain, mismatches), "--pam", pam)...)),
			t.job(measure.Command(b.locateCommand(s, written, mismatches)...)))
		if err != nil {
			return err
		}
		b.AtLeast(fmt.Sprintf("%s guides, %s: %s with --pam against %s with %s after each", report.Count(guides), t.name, seconds(series[0]), seconds(series[1]), pam),
			series[1].Seconds()/series[0].Seconds(), 1, report.Times)
	}
	return nil
}

// sameOutputInTiers fails unless ours prints in every tier what theirs prints.
func sameOutputInTiers(ours, theirs []string) error {
	want, err := hashOutput(theirs)
	if err != nil {
		return err
	}
	_, err = measure.Plan{Rounds: 1}.Compare(inTiers(measure.Func(func() error {
		if got, err := hashOutput(ours); err != nil || got == want {
			return err
		}
		return errors.New("the two binaries write different rows")
	}))...)
	return err
}

// A search is for some 20-mers, beside a PAM if it has one.
type search struct {
	count      int
	pam        string
	mismatches int
}

func (b *bench) timeSearches(s *subject, searches ...search) error {
	table := b.Table(slices.Concat([]string{"`locate` on " + s.input.Name, "mismatches", "sites"}, tierNames())...)
	for _, c := range searches {
		what := strings.TrimSuffix(report.Count(int64(c.count))+" × 20-mer + "+c.pam, " + ")
		progress("locate with", what)
		patterns, err := b.samplePatterns(s, c.count, "")
		if err != nil {
			return err
		}
		locate := b.locateCommand(s, patterns, c.mismatches)
		if c.pam != "" {
			locate = append(locate, "--pam", c.pam)
		}
		sites, err := countSites(locate) // which also brings the sequence into memory
		if err != nil {
			return err
		}
		series, err := b.briefPlan().Compare(inTiers(measure.Command(locate...))...)
		if err != nil {
			return err
		}
		table.Row(append([]string{what, strconv.Itoa(c.mismatches), report.Count(sites)}, secondsOfEach(series)...)...)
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
	path := b.path("patterns" + suffix + ".fa")
	return path, os.WriteFile(path, fasta, 0o666)
}

func countSites(locate []string) (total int64, err error) {
	counts, err := measure.CommandOutput(append(locate, "--count")...)()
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
