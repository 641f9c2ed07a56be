package main

import (
	"cmp"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/bench/internal/workload"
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

// tiersSuite gives the headline figures with each tier of kernels. It then times
// builds and a track beside the binary of --against, if there is one.
func (b *bench) tiersSuite() error {
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	return errors.Join(b.headlineInTiers(chrX), b.tiersAgainst(chrX), b.serialShares(chrX.input))
}

// headlineInTiers compares each tier with the paper's pipeline and plain arrays,
// which have no kernels.
func (b *bench) headlineInTiers(s *subject) error {
	progress("each tier against the paper's methods")
	program, err := b.compileTimer("timer.exe", b.root)
	if err != nil {
		return err
	}
	plain, _, err := b.plainArrays(s.record)
	if err != nil {
		return err
	}
	defer plain.Close()
	points := workload.Random(timerQueries, 1, s.record.Len())
	builds := []measure.Job{b.pipelineJob(s.input)}
	queries := []measure.Job{measure.Func(func() error { points.AskPlain(plain); return nil })}
	for _, t := range tiers() {
		timer, err := startTimer(program, s.path, t)
		if err != nil {
			return err
		}
		defer timer.stop()
		builds = append(builds, t.job(b.buildJob(s.input, b.path("tier.lri"))))
		queries = append(queries, timer.job("single"), timer.job("batch"))
	}
	built, buildErr := b.plan.Compare(builds...)
	asked, err := b.queryPlan().Compare(queries...)
	if err := cmp.Or(buildErr, err); err != nil {
		return err
	}
	cells := func(ours, paper measure.Series, count float64) []string {
		return []string{report.Seconds(ours.Seconds() / count), report.Times(paper.Seconds() / ours.Seconds())}
	}
	table := b.Table("on "+s.input.Name, "build", "ratio", "a random point", "ratio", "in batches", "ratio")
	table.Row("the paper's pipeline and plain arrays", report.Seconds(built[0].Seconds()), "",
		report.Seconds(asked[0].Seconds()/timerQueries), "", "", "")
	for i, t := range tiers() {
		table.Row(slices.Concat([]string{"lrindex, " + t.name}, cells(built[1+i], built[0], 1),
			cells(asked[1+2*i], asked[0], timerQueries), cells(asked[2+2*i], asked[0], timerQueries))...)
	}
	return nil
}

// tiersAgainst times a track, and the builds of chrX and of the slowest real
// inputs, beside the binary of --against.
func (b *bench) tiersAgainst(chrX *subject) error {
	if b.against == "" {
		return nil
	}
	genomes, genomesErr := b.nearIdenticalGenomes()
	contigs, err := b.contigsFile()
	if err := cmp.Or(genomesErr, err); err != nil {
		return err
	}
	build := func(in dataset.Input) command {
		return command{"building " + in.Name, ".lri", func(binary, out string) measure.Job { return b.buildJobOf(binary, in, out) }}
	}
	track := command{"the longest track in windows of 1,000", ".wig", func(binary, out string) measure.Job {
		return measure.Command(binary, "track", chrX.path, "--kind", "longest", "--window", "1000", "-o", out)
	}}
	table, all := b.Table("job", "kernels", "lrindex", "CPU time", "`--against`", "its CPU time", "ratio"), tiers()
	err = errors.Join(
		b.commandInTiers(table, track, all, 1.5),
		b.commandInTiers(table, build(chrX.input), all, 1.1),
		b.commandInTiers(table, build(genomes), all[:1], 1),
		b.commandInTiers(table, build(contigs), all[:1], 1))
	if err == nil {
		b.Paragraph("All runs of a job wrote the same bytes.")
	}
	return err
}

func (b *bench) nearIdenticalGenomes() (dataset.Input, error) {
	kind := synth.Hard[slices.IndexFunc(synth.Hard, func(k synth.Kind) bool { return k.Name == "genomes" })]
	in, err := b.data.Synthetic(kind, b.data.Scaled(80_000_000))
	in.Name = "3,000 near-identical genomes"
	return in, err
}

func (b *bench) contigsFile() (dataset.Input, error) {
	in, err := b.data.Real(dataset.Contigs)
	if err != nil {
		return in, err
	}
	in.Name, in.Alphabet = in.Name+", file as bytes", index.Bytes
	return b.data.Prefix(in, b.data.Scaled(paperTextSize))
}

// A command is the job in which an lrindex binary writes a file.
type command struct {
	what, extension string
	job             func(binary, out string) measure.Job
}

// commandInTiers adds a row for each tier, and fails unless all wrote the same.
// target is the least speed-up with AVX2.
func (b *bench) commandInTiers(table *report.Table, c command, tiers []tier, target float64) error {
	progress(c.what)
	var jobs []measure.Job
	var outputs []string
	for _, t := range tiers {
		ours, theirs := b.path(t.name+c.extension), b.path(t.name+"-other"+c.extension)
		jobs, outputs = append(jobs, t.job(c.job(b.lrindex, ours)), t.job(c.job(b.against, theirs))), append(outputs, ours, theirs)
	}
	series, err := b.plan.Compare(jobs...)
	if err != nil {
		return err
	}
	for i, t := range tiers {
		ours, theirs := series[2*i].Median(), series[2*i+1].Median()
		ratio := theirs.Time.Seconds() / ours.Time.Seconds()
		table.Row(c.what, t.name, report.Seconds(ours.Time.Seconds()), report.Seconds(ours.CPU.Seconds()),
			report.Seconds(theirs.Time.Seconds()), report.Seconds(theirs.CPU.Seconds()), report.Times(ratio))
		b.AtLeast(c.what+", "+t.name+": speed against `--against`", ratio, t.target(target), report.Times)
	}
	for _, out := range outputs {
		if err := sameBytes(outputs[0], out, "only the binary or the kernels for "+c.what+" changed"); err != nil {
			return err
		}
	}
	return nil
}

// serialShares reports how much of a build runs on one thread, which is what
// caps the speed on many cores.
func (b *bench) serialShares(plain dataset.Input) error {
	threads := min(b.threads, runtime.NumCPU())
	if threads < 2 {
		b.Paragraph("The time on one thread is not measured: that takes two.")
		return nil
	}
	progress("the time on one thread")
	bgzf, err := b.data.BGZF(plain)
	if err != nil {
		return err
	}
	outputs := []string{b.path("plain.lri"), b.path("bgzf.lri")}
	series, err := b.plan.Compare(b.buildJob(plain, outputs[0]), b.buildJob(bgzf, outputs[1]))
	if err != nil {
		return err
	}
	table := b.Table(plain.Name+" as", "build", "on one thread", "its share", "share of the CPU time")
	for i, form := range []string{"plain FASTA", "BGZF"} {
		run := series[i].Median()
		serial := serialSeconds(run, threads)
		table.Row(form, report.Seconds(run.Time.Seconds()), report.Seconds(serial),
			report.Percent(serial/run.Time.Seconds()), report.Percent(serial/run.CPU.Seconds()))
	}
	return sameBytes(outputs[0], outputs[1], "only the input's compression changed")
}

// serialSeconds takes a run to be a time on one thread and a time on all. Its
// wall time and its CPU time then give both. Waiting for the disk, or for a core,
// counts as time on one thread, so the result errs on the high side.
func serialSeconds(run measure.Sample, threads int) float64 {
	wall, n := run.Time.Seconds(), float64(threads)
	return min(max((n*wall-run.CPU.Seconds())/(n-1), 0), wall)
}
