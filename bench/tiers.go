package main

import (
	"cmp"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/index"
)

// A tier is the kernels that a kind of CPU runs.
type tier struct {
	name   string
	hidden string  // the GODEBUG setting that hides the features of later tiers
	target float64 // the least speed-up on chrX, against the other binary
}

// tiers returns those that this CPU runs, the best first.
func tiers() []tier {
	const noAVX512 = "cpu.avx512f=off,cpu.avx512bw=off,cpu.avx512vl=off"
	all := []tier{
		{"AVX-512", "", 1.1},
		{"AVX2", noAVX512, 1.25},
		{"portable", noAVX512 + ",cpu.avx2=off,cpu.bmi1=off,cpu.bmi2=off", 1.25},
	}
	switch {
	case cpu.X86.HasAVX512VBMI2:
		return all
	case cpu.X86.HasAVX2:
		return all[1:]
	}
	all[2].hidden = "" // Other architectures complain of features that they do not know.
	return all[2:]
}

// job runs a command with the tier's kernels.
func (t tier) job(command measure.Job) measure.Job {
	return func() (measure.Sample, error) {
		before := os.Getenv("GODEBUG")
		if err := os.Setenv("GODEBUG", strings.Trim(before+","+t.hidden, ",")); err != nil {
			return measure.Sample{}, err
		}
		sample, err := command()
		return sample, cmp.Or(err, os.Setenv("GODEBUG", before))
	}
}

// tiersSuite times the build with each tier of kernels and on its slowest real
// inputs, beside the binary of --against if there is one.
func (b *bench) tiersSuite() error {
	chrX, chrXErr := b.data.Real(dataset.ChrX)
	genomes, genomesErr := b.nearIdenticalGenomes()
	contigs, contigsErr := b.contigsFile()
	if err := cmp.Or(chrXErr, genomesErr, contigsErr); err != nil {
		return err
	}
	header := []string{"input", "kernels", "lrindex", "CPU time"}
	if b.against != "" {
		header = append(header, "the other binary", "its CPU time", "ratio")
	}
	table, all := b.Table(header...), tiers()
	err := errors.Join(
		b.buildInTiers(table, chrX, all),
		b.buildInTiers(table, genomes, []tier{{all[0].name, all[0].hidden, 2}}),
		b.buildInTiers(table, contigs, []tier{{all[0].name, all[0].hidden, 1.25}}))
	if err != nil {
		return err
	}
	b.Paragraph("All builds of an input gave the same bytes.")
	return b.serialShares(chrX)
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

// buildInTiers adds a row for each tier, and fails unless all builds are the same.
func (b *bench) buildInTiers(table *report.Table, in dataset.Input, tiers []tier) error {
	progress("the builds of", in.Name)
	binaries := []string{b.lrindex}
	if b.against != "" {
		binaries = append(binaries, b.against)
	}
	var jobs []measure.Job
	var outputs []string
	for _, t := range tiers {
		for i, binary := range binaries {
			out := b.path(t.name + []string{".lri", "-other.lri"}[i])
			jobs, outputs = append(jobs, t.job(b.buildJobOf(binary, in, out))), append(outputs, out)
		}
	}
	series, err := b.plan.Compare(jobs...)
	if err != nil {
		return err
	}
	for i, t := range tiers {
		runs, row := series[i*len(binaries):][:len(binaries)], []string{in.Name, t.name}
		for _, s := range runs {
			row = append(row, report.Seconds(s.Seconds()), report.Seconds(s.Median().CPU.Seconds()))
		}
		if len(runs) == 2 {
			ratio := runs[1].Seconds() / runs[0].Seconds()
			row = append(row, report.Times(ratio))
			b.AtLeast(in.Name+", "+t.name+": speed against the other binary", ratio, t.target, report.Times)
		}
		table.Row(row...)
	}
	for _, out := range outputs[1:] {
		if err := sameBytes(outputs[0], out, "only the binary or the kernels for "+in.Name+" changed"); err != nil {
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
