package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/index"
)

// A tier is the kernels that a kind of CPU runs.
type tier struct {
	name   string
	hidden string // the GODEBUG setting that hides the features of later tiers
}

// tiers returns those that this CPU runs, the best first.
func tiers() []tier {
	const noAVX512 = "cpu.avx512f=off,cpu.avx512bw=off,cpu.avx512vl=off"
	all := []tier{{"AVX-512", ""}, {"AVX2", noAVX512}, {"portable", noAVX512 + ",cpu.avx2=off,cpu.bmi1=off,cpu.bmi2=off"}}
	all = all[len(all)-max(index.KernelTier(), 1):]
	all[0].hidden = "" // Other architectures complain of features that they do not know.
	return all
}

// target returns the least speed-up over another commit, given the one for AVX2.
// The other tiers must not be slower.
func (t tier) target(withAVX2 float64) float64 {
	if t.name == "AVX2" {
		return withAVX2
	}
	return 1
}

// godebug returns the GODEBUG with which a program runs the tier's kernels.
func (t tier) godebug() string { return strings.Trim(os.Getenv("GODEBUG")+","+t.hidden, ",") }

// job runs a command with the tier's kernels.
func (t tier) job(command measure.Job) measure.Job {
	return func() (measure.Sample, error) {
		before := os.Getenv("GODEBUG")
		if err := os.Setenv("GODEBUG", t.godebug()); err != nil {
			return measure.Sample{}, err
		}
		sample, err := command()
		return sample, cmp.Or(err, os.Setenv("GODEBUG", before))
	}
}

// withoutAVX512 returns the best tier that most CPUs have.
func withoutAVX512() tier {
	all := tiers()
	return all[max(len(all)-2, 0)]
}

func tierNames() (names []string) {
	for _, t := range tiers() {
		names = append(names, t.name)
	}
	return names
}

// inTiers returns a job for each tier.
func inTiers(command measure.Job) (jobs []measure.Job) {
	for _, t := range tiers() {
		jobs = append(jobs, t.job(command))
	}
	return jobs
}

// reportAgainst compares a job in each tier with the same by an older lrindex, if
// that was timed. target is the least speed-up with AVX2.
func (b *bench) reportAgainst(what string, ours, older []measure.Series, target float64) {
	for i, t := range tiers()[:len(older)] {
		b.AtLeast(fmt.Sprintf("%s, %s: %s against the older lrindex's %s", what, t.name, seconds(ours[i]), seconds(older[i])),
			older[i].Seconds()/ours[i].Seconds(), t.target(target), report.Times)
	}
}

// tiersSuite times the exact build and a track of chrX beside the binary of --against.
func (b *bench) tiersSuite() error {
	if b.against == "" {
		return errors.New("give the binary to compare with to --against")
	}
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	build := func(binary, out string) measure.Job { return b.buildJobOf(binary, chrX.input, out) }
	track := func(binary, out string) measure.Job {
		return measure.Command(binary, "track", chrX.path, "--kind", "longest", "--window", "1000", "-o", out)
	}
	return errors.Join(b.raceAgainst("the exact build", ".lri", build, 1.1),
		b.raceAgainst("the longest track in windows of 1,000", ".wig", track, 1.5))
}

// raceAgainst has both binaries write a file in each tier, and fails unless all
// are the same. target is the least speed-up with AVX2.
func (b *bench) raceAgainst(what, extension string, job func(binary, out string) measure.Job, target float64) error {
	progress(what)
	var jobs []measure.Job
	var outputs []string
	for _, binary := range []string{b.lrindex, b.against} {
		for _, t := range tiers() {
			out := b.path(fmt.Sprint(len(outputs), extension))
			jobs, outputs = append(jobs, t.job(job(binary, out))), append(outputs, out)
		}
	}
	series, err := b.plan.Compare(jobs...)
	if err != nil {
		return err
	}
	b.reportAgainst(what, series[:len(jobs)/2], series[len(jobs)/2:], target)
	for _, out := range outputs[1:] {
		if err := sameBytes(outputs[0], out, "only the binary or the kernels for "+what+" changed"); err != nil {
			return err
		}
	}
	return nil
}

// usesAllThreads reports how much of a build ran on one thread, which is what caps
// its speed on many cores. Measuring that takes two.
func (b *bench) usesAllThreads(what string, build measure.Series) {
	share := math.NaN()
	if threads := min(b.threads, runtime.NumCPU()); threads > 1 {
		share = serialSeconds(build.Median(), threads) / cpuSeconds(build)
	}
	b.AtMost(what+": time on one thread, against the CPU time", share, 0.05, report.Percent)
}

// serialSeconds takes a run to be a time on one thread and a time on all. Its
// wall time and its CPU time then give both. Waiting for the disk, or for a core,
// counts as time on one thread, so the result errs on the high side.
func serialSeconds(run measure.Sample, threads int) float64 {
	wall, n := run.Time.Seconds(), float64(threads)
	return min(max((n*wall-run.CPU.Seconds())/(n-1), 0), wall)
}
