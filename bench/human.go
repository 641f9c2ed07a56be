package main

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

const humanSize = 3_100_000_000

func (b *bench) genome(size int64) (dataset.Input, error) {
	size = b.data.Scaled(size)
	in, err := b.data.Synthetic(synth.Human, size)
	in.Name = report.Count(size) + " synthetic bases"
	return in, err
}

// buildsTable returns a function that adds to a new table the row of a build, which
// wrote the file at path.
func (b *bench) buildsTable(heading string) func(job string, s measure.Series, path string) {
	table := b.Table(heading, "time", "CPU time", "peak", "file")
	return func(job string, s measure.Series, path string) {
		table.Row(job, seconds(s), report.Seconds(cpuSeconds(s)), peak(s), fileSize(path))
	}
}

// once runs a job that takes minutes, and says at once how long it took.
func once(what string, job measure.Job) (measure.Series, error) {
	progress(what)
	sample, err := job()
	series := measure.Series{sample}
	if err == nil {
		progress(what, "took", seconds(series), "and", peak(series))
	}
	return series, err
}

// buildGenome times the exact build of a synthetic genome, and checks its answers
// past the first skip bases. The caller closes the result.
func (b *bench) buildGenome(size, skip int64, flags ...string) (*subject, error) {
	in, err := b.genome(size)
	if err != nil {
		return nil, err
	}
	path := b.indexPath(in)
	built, err := once("the build of "+in.Name, b.buildJob(in, path, flags...))
	if err != nil {
		return nil, err
	}
	b.buildsTable(in.Name+", "+tiers()[0].name)("`"+strings.Join(append([]string{"build"}, flags...), " ")+"`", built, path)
	if err := b.checkGenome(in, path, b.data.Scaled(skip+1)-1); err != nil {
		return nil, err
	}
	return openSubject(in, path)
}

func (b *bench) humanSuite() error {
	genome, err := b.buildGenome(humanSize, 0, bothStrands)
	if err != nil {
		return err
	}
	defer genome.Close()
	return b.timeSearches(genome, search{1, "", 2}, search{1000, "", 2})
}

// checkLargeSuite checks answers at positions that do not fit in 32 bits.
func (b *bench) checkLargeSuite() error {
	genome, err := b.buildGenome(4_500_000_000, 1<<32)
	if err != nil {
		return err
	}
	return genome.Close()
}

// mismatchHumanSuite builds the synthetic genome with mismatches within a memory
// budget, whole and in part. The binary of --against comes last, with no budget.
func (b *bench) mismatchHumanSuite() error {
	in, err := b.genome(humanSize)
	if err != nil {
		return err
	}
	kernels, path := withoutAVX512(), b.indexPath(in)
	flags := append(genomeTolerance.flags(), "--memory", "4G")
	row := b.buildsTable(fmt.Sprintf("%s at %v, %s", in.Name, genomeTolerance, kernels.name))
	whole, err := once("the whole build", kernels.job(b.buildJob(in, path, append(flags, "--quiet=false")...)))
	if err != nil {
		return err
	}
	row("one build with `--memory 4G`", whole, path)
	b.AtMost("peak with --memory 4G", known(whole.Peak()), 4*gibibyte, report.Bytes)
	b.AtMost("from a quarter of the way on, the worst estimate's error", b.estimateError(whole[0]), 2, report.Times)

	// Two parts stand for all: the parts suite shows how little they differ.
	var partSeconds float64
	for _, i := range []int{measuredParts / 4, 3 * measuredParts / 4} {
		what := fmt.Sprint("part ", i, " of ", measuredParts)
		part, err := once(what, kernels.job(b.partJob(in, i, flags...)))
		if err != nil {
			return err
		}
		row(what, part, b.partPath(i))
		partSeconds += part.Seconds() / 2
	}
	if err := b.checkGenome(in, path, 0); err != nil {
		return err
	}
	b.projectToCluster(whole.Seconds(), partSeconds, b.data.Scaled(humanSize))
	if b.against == "" {
		return nil
	}
	theirs := b.path("theirs.lri")
	other, err := once("the build by --against", kernels.job(b.buildJobOf(b.against, in, theirs, genomeTolerance.flags()...)))
	if err != nil {
		return err
	}
	b.buildsTable("`--against`")("with no budget", other, theirs)
	b.AtLeast("speed with --memory 4G against `--against` with no budget", other.Seconds()/whole.Seconds(), 1.4, report.Times)
	return sameBytes(path, theirs, "only the binary and the memory budget changed")
}

var estimatePattern = regexp.MustCompile(`about (\S+) left`)

// estimateError lists a build's progress lines. It returns the largest factor by
// which an estimate after the first quarter missed the time that the process
// still took, or NaN if there is no such estimate.
func (b *bench) estimateError(build measure.Sample) float64 {
	table, worst := b.Aside().Table("after", "the log says", "time left"), 0.0
	for _, line := range build.Log {
		left := build.Time - line.After
		table.Row(report.Seconds(line.After.Seconds()), line.Text, report.Seconds(left.Seconds()))
		if match := estimatePattern.FindStringSubmatch(line.Text); match != nil && line.After >= build.Time/4 {
			estimate, _ := time.ParseDuration(match[1]) // A misread one is 0, which is infinitely wrong.
			ratio := estimate.Seconds() / left.Seconds()
			worst = max(worst, ratio, 1/ratio)
		}
	}
	return cmp.Or(worst, math.NaN())
}

// projectToCluster says what many machines would take, from the times of one build
// and of one of its measuredParts.
func (b *bench) projectToCluster(whole, part float64, bases int64) {
	const machines, wheat = 64, 16_000_000_000
	repeated, shared := splitWork(whole, part, measuredParts)
	each, scale := repeated+shared/machines, wheat/float64(bases)
	minutes := func(seconds float64) string { return report.Number(seconds/60) + " min" }
	b.Paragraph(fmt.Sprintf("**A projection, not a measurement.** By these times, every part repeats %s of work, such as reading the genome, "+
		"and the rest is shared out. So %d such machines would take %s for a part each. For wheat's %s bases they would take %s, "+
		"where one would take %s. That scales by the number of bases, which is too hopeful for a genome with larger repeat families. "+
		"It leaves out uneven parts, the merge, the queue and the shared file system.",
		report.Seconds(repeated), machines, report.Seconds(each), report.Count(wheat), minutes(scale*each), minutes(scale*whole)))
}

// splitWork takes one of n parts to last repeated + shared/n. A whole build is the
// case n = 1, so the two times give both terms.
func splitWork(whole, part, n float64) (repeated, shared float64) {
	shared = min(max(whole-part, 0)*n/(n-1), whole)
	return max(part-shared/n, 0), shared
}
