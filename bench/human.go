package main

import (
	"errors"
	"os"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

const (
	bothStrands = "--both-strands"
	humanSize   = 3_100_000_000
)

// largeBuilds is the table of the human suite.
type largeBuilds struct {
	*bench
	table *report.Table
}

func newLargeBuilds(b *bench) largeBuilds {
	return largeBuilds{b, b.Table("input", "flags", "bases", "time", "a base", "peak", "file")}
}

func (b *bench) humanSuite() error {
	l := newLargeBuilds(b)
	return errors.Join(l.contigsInBudget(), l.humanGenome(), l.past32Bits())
}

// A largeBuild is a measured build, and its open index.
type largeBuild struct {
	*subject
	measure.Series
}

func (l largeBuild) secondsPerBase() float64 { return l.perBase(l.Seconds()) }

// build adds a row to the table. The caller closes the result.
func (l largeBuilds) build(in dataset.Input, name string, flags ...string) (largeBuild, error) {
	progress("the build of", in.Name, strings.Join(flags, " "))
	series, err := l.briefPlan().Compare(l.buildJob(in, l.path(name), flags...))
	if err != nil {
		return largeBuild{}, err
	}
	s, err := openSubject(in, l.path(name))
	if err != nil {
		return largeBuild{}, err
	}
	built := largeBuild{s, series[0]}
	l.table.Row(in.Name, strings.Join(flags, " "), report.Count(s.bases), report.Seconds(built.Seconds()),
		report.Seconds(built.secondsPerBase()), report.Bytes(known(built.Peak())), report.Bytes(s.fileSize()))
	return built, nil
}

// inBudget builds free's input again within a budget, and expects the same file.
func (l largeBuilds) inBudget(free largeBuild, budget string, bytes float64) error {
	bound, err := l.build(free.input, "bound.lri", bothStrands, "--memory", budget)
	if err != nil {
		return err
	}
	defer os.Remove(bound.path)
	defer bound.Close()
	l.AtMost(free.input.Name+": peak with --memory "+budget, known(bound.Peak()), bytes, report.Bytes)
	return sameBytes(free.path, bound.path, "only the memory budget of "+free.input.Name+" changed")
}

func (l largeBuilds) buildReal(source dataset.Source) (largeBuild, error) {
	in, err := l.data.Real(source)
	if err != nil {
		return largeBuild{}, err
	}
	return l.build(in, source.Name+".lri", bothStrands)
}

func (l largeBuilds) contigsInBudget() error {
	contigs, err := l.buildReal(dataset.Contigs)
	if err != nil {
		return err
	}
	defer contigs.Close()
	return l.inBudget(contigs, "280M", 280*mebibyte)
}

func (l largeBuilds) genome(size int64) (dataset.Input, error) {
	in, err := l.data.Synthetic(synth.Human, l.data.Scaled(size))
	in.Name = "synthetic genome"
	return in, err
}

// buildGenome builds a synthetic genome and checks its answers from a position on.
func (l largeBuilds) buildGenome(size, checkFrom int64, flags ...string) (largeBuild, error) {
	in, err := l.genome(size)
	if err != nil {
		return largeBuild{}, err
	}
	built, err := l.build(in, "genome.lri", flags...)
	if err != nil {
		return largeBuild{}, err
	}
	if err := l.checkGenome(built.subject, l.data.Scaled(checkFrom+1)-1); err != nil {
		built.Close()
		return largeBuild{}, err
	}
	return built, nil
}

func (l largeBuilds) humanGenome() error {
	chrX, err := l.buildReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	genome, err := l.buildGenome(humanSize, 0, bothStrands)
	if err != nil {
		return err
	}
	defer genome.Close()
	l.AtMost("synthetic genome: peak", known(genome.Peak()), 8*gibibyte, report.Bytes)
	l.AtMost("synthetic genome: cost a base against "+chrX.input.Name+"'s",
		genome.secondsPerBase()/chrX.secondsPerBase(), 2.5, report.Times)
	if err := l.inBudget(genome, "4G", 4*gibibyte); err != nil {
		return err
	}
	l.Paragraph("Each build with --memory gave the same file as without.")
	return nil
}

func (l largeBuilds) past32Bits() error {
	genome, err := l.buildGenome(4_500_000_000, 1<<32)
	if err != nil {
		return err
	}
	return genome.Close()
}
