package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

// exactTolerance is the k of the comparisons that unikmer is timed on.
var exactTolerance = tolerance{20, 0}

// comparisons is the table of a suite of comparisons.
type comparisons struct {
	*bench
	table *report.Table
}

func newComparisons(b *bench) comparisons {
	return comparisons{b, b.Table("job", "(M, E)", "time", "CPU time", "peak")}
}

func (c comparisons) row(name string, t tolerance, s measure.Series) {
	c.table.Row(name, t.String(), seconds(s), report.Seconds(cpuSeconds(s)), peak(s))
}

// job returns the job of comparing the first genome with the rest.
func (c comparisons) job(out string, t tolerance, genomes []dataset.Input, flags ...string) measure.Job {
	argv := []string{c.lrindex, "compare", "-q", "-o", c.path(out), "-t", strconv.Itoa(c.threads)}
	return measure.Command(slices.Concat(argv, t.flags(), flags, pathsOf(genomes))...)
}

func pathsOf(inputs []dataset.Input) (paths []string) {
	for _, in := range inputs {
		paths = append(paths, in.Path)
	}
	return paths
}

func (b *bench) compareSuite() error {
	if err := needTools("unikmer", "unikmer"); err != nil {
		return err
	}
	c := newComparisons(b)
	return errors.Join(c.withChrX(), c.conserved(), c.manyStrains())
}

func (b *bench) eColiAndChrX() (eColi, chrX dataset.Input, err error) {
	bacteria, err := b.data.Bacteria("E.Coli", "MG1655-K12")
	if err != nil {
		return eColi, chrX, err
	}
	chrX, err = b.data.Real(dataset.ChrX)
	return bacteria[0], chrX, err
}

func (c comparisons) withChrX() error {
	eColi, chrX, err := c.eColiAndChrX()
	if err != nil {
		return err
	}
	first, second, err := c.data.Halves(chrX)
	if err != nil {
		return err
	}
	unrelated, halves := []dataset.Input{eColi, chrX}, []dataset.Input{first, second}
	names := []string{"E. coli against " + chrX.Name, "one half of " + chrX.Name + " against the other"}
	var exact measure.Series
	for _, t := range []struct {
		tolerance
		build  []string
		halves float64 // their target, against the build's time
	}{{exactTolerance, []string{bothStrands}, 2}, {usualTolerance, usualTolerance.flags(), 1.25}} {
		progress("comparisons with", chrX.Name, "at", t.String())
		series, err := c.plan.Compare(c.job("a.lri", t.tolerance, unrelated), c.job("b.lri", t.tolerance, halves), c.buildJob(chrX, c.path("c.lri"), t.build...))
		if err != nil {
			return err
		}
		for i, target := range []float64{0.35, t.halves} {
			c.row(names[i], t.tolerance, series[i])
			c.AtMost(fmt.Sprintf("%s at %v: time against the build's %s", names[i], t.tolerance, seconds(series[2])),
				series[i].Seconds()/series[2].Seconds(), target, report.Times)
		}
		if exact == nil {
			exact = series[0]
		}
	}
	return c.againstUnikmer(names[0], exact, "diff", unrelated, 30)
}

func (c comparisons) conserved() error {
	const name = "one S. aureus against four, quorum all"
	strains, err := c.data.Bacteria("S.Aureus", "COL", "JKD6008", "N315", "RF122", "USA300_FPR3757")
	if err != nil {
		return err
	}
	progress(name)
	series, err := c.plan.Compare(c.job("a.lri", exactTolerance, strains, "--quorum", "all"), c.job("b.lri", usualTolerance, strains, "--quorum", "all"))
	if err != nil {
		return err
	}
	c.row(name, exactTolerance, series[0])
	c.row(name, usualTolerance, series[1])
	return c.againstUnikmer(name, series[0], "inter", strains, 10)
}

// againstUnikmer times, once, unikmer's count of each genome and then an operation.
func (c comparisons) againstUnikmer(name string, ours measure.Series, operation string, genomes []dataset.Input, target float64) error {
	progress("unikmer count and", operation)
	var total measure.Sample
	run := func(args ...string) error {
		s, err := measure.Command(slices.Concat([]string{"unikmer"}, args, []string{"-j", strconv.Itoa(c.threads)})...)()
		total = measure.Sample{Time: total.Time + s.Time, CPU: total.CPU + s.CPU, Peak: max(total.Peak, s.Peak)}
		return err
	}
	last := []string{operation, "-o", c.path("result")}
	for i, in := range genomes {
		counted := c.path(strconv.Itoa(i))
		if err := run("count", "-K", "-s", "-k", strconv.Itoa(exactTolerance.minLength), "-o", counted, in.Path); err != nil {
			return err
		}
		last = append(last, counted+".unik")
	}
	if err := run(last...); err != nil {
		return err
	}
	c.row(name+", by unikmer count and "+operation, exactTolerance, measure.Series{total})
	c.AtLeast(name+": speed against unikmer", total.Time.Seconds()/ours.Seconds(), target, report.Times)
	return nil
}

func (c comparisons) manyStrains() error {
	const few, many = 100, 1000
	size := c.data.Scaled(1_000_000)
	strains, err := c.data.SyntheticStrains(1+many, size)
	if err != nil {
		return err
	}
	progress("synthetic strains")
	series, err := c.briefPlan().Compare(c.job("a.lri", exactTolerance, strains[:1+few], "--quorum", "all"), c.job("b.lri", exactTolerance, strains, "--quorum", "all"))
	if err != nil {
		return err
	}
	for i, n := range []int64{few, many} {
		c.row(fmt.Sprintf("%s synthetic strains of %s bases, quorum all", report.Count(n), report.Count(size)), exactTolerance, series[i])
	}
	c.AtMost("1,000 strains against 100: time", series[1].Seconds()/series[0].Seconds(), 12, report.Times)
	c.AtMost("1,000 strains against 100: peak", known(series[1].Peak())/known(series[0].Peak()), constant, report.Times)
	return nil
}

func (b *bench) compareHumanSuite() error {
	eColi, chrX, err := b.eColiAndChrX()
	genome, genomeErr := b.data.Synthetic(synth.Human, b.data.Scaled(humanSize))
	if err := cmp.Or(err, genomeErr); err != nil {
		return err
	}
	c := newComparisons(b)
	for _, job := range []struct {
		name string
		tolerance
		genomes []dataset.Input
		flags   []string
		peak    float64
	}{
		{"E. coli against the synthetic genome", exactTolerance, []dataset.Input{eColi, genome}, nil, 512 * mebibyte},
		{"E. coli against the synthetic genome", usualTolerance, []dataset.Input{eColi, genome}, nil, 512 * mebibyte},
		{"the synthetic genome against " + chrX.Name, exactTolerance, []dataset.Input{genome, chrX}, []string{"--memory", "8G"}, 8 * gibibyte},
	} {
		name := strings.Join(append([]string{job.name}, job.flags...), " ")
		progress(name, "at", job.tolerance.String())
		sample, err := c.job("a.lri", job.tolerance, job.genomes, job.flags...)()
		if err := cmp.Or(err, os.Remove(c.path("a.lri"))); err != nil {
			return err
		}
		c.row(name, job.tolerance, measure.Series{sample})
		c.AtMost(fmt.Sprintf("%s at %v: peak", name, job.tolerance), known(sample.Peak), job.peak, report.Bytes)
	}
	return nil
}
