package main

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
)

// paperTextSize is the size of the paper's texts.
const paperTextSize = 100 * mebibyte

// headline is the short suite: the build and the queries of chrX.
func (b *bench) headline() error {
	chrX, err := b.data.Real(dataset.ChrX)
	if err != nil {
		return err
	}
	r, err := b.race(chrX, b.briefPlan())
	if err != nil {
		return err
	}
	defer r.Close()
	b.chrXTargets(r)
	addBuildRow(b.buildTable(), r)
	return b.querySpeed(r.subject)
}

func (b *bench) buildSuite() error {
	table := b.buildTable()
	err := errors.Join(
		b.buildReal(table, dataset.ChrX, b.chrXDetails),
		b.buildReal(table, dataset.Strains, b.speedTarget(14)),
		b.buildReal(table, dataset.Proteins, b.speedTarget(4)),
		b.buildReal(table, dataset.Contigs, b.contigsAsBytes(table)))
	if err != nil {
		return err
	}
	b.Paragraph("On every input, lrindex and the pipeline found the same LLRc, and the bucket sorter and the full sorter gave the same file.")
	return nil
}

func (b *bench) buildTable() *report.Table {
	return b.Table("input", "bases", "lrindex", "pipeline", "ratio", "runs", "peak B/base", "pipeline's", "file B/base")
}

func addBuildRow(table *report.Table, r race) {
	table.Row(r.input.Name, report.Count(r.bases),
		report.Seconds(r.ours.Seconds()), report.Seconds(r.paper.Seconds()), report.Times(r.speedup()),
		fmt.Sprint(len(r.ours), ", ", len(r.paper)),
		report.Number(r.perBase(known(r.ours.Peak()))), report.Number(r.perBase(known(r.paper.Peak()))),
		report.Number(r.perBase(r.fileSize())))
}

func (b *bench) buildReal(table *report.Table, source dataset.Source, then func(race) error) error {
	in, err := b.data.Real(source)
	if err != nil {
		return err
	}
	return b.buildInput(table, in, then)
}

// buildInput adds in to the table, compares the sorters on it, and calls then.
func (b *bench) buildInput(table *report.Table, in dataset.Input, then func(race) error) error {
	r, err := b.race(in, b.plan)
	if err != nil {
		return err
	}
	defer r.Close()
	addBuildRow(table, r)
	return errors.Join(b.sortersAgree(r.subject), then(r))
}

func (b *bench) sortersAgree(s *subject) error {
	sorter, err := b.sorterUsed(s.input)
	if err != nil {
		return err
	}
	if sorter == "full" {
		return fmt.Errorf("the bucket sorter gave up on %s, so the sorters cannot be compared", s.input.Name)
	}
	full := b.path("full.lri")
	if _, err := b.buildHere(s.input, full, builder.Options{FullSorter: true}); err != nil {
		return err
	}
	return sameBytes(s.path, full, "only the sorter of "+s.input.Name+" changed")
}

func (b *bench) speedTarget(speedup float64) func(race) error {
	return func(r race) error {
		b.AtLeast(r.input.Name+": speed against the pipeline", r.speedup(), speedup, report.Times)
		return nil
	}
}

// contigsAsBytes builds the stand-ins for the paper's DNA text.
func (b *bench) contigsAsBytes(table *report.Table) func(race) error {
	return func(contigs race) error {
		letters, err := b.data.Letters(contigs.input)
		if err != nil {
			return err
		}
		file := contigs.input
		letters.Name, file.Name, file.Alphabet = file.Name+", letters as bytes", file.Name+", file as bytes", index.Bytes
		for _, in := range []dataset.Input{letters, file} {
			in, err := b.data.Prefix(in, b.data.Scaled(paperTextSize))
			if err != nil {
				return err
			}
			if err := b.buildInput(table, in, b.speedTarget(10)); err != nil {
				return err
			}
		}
		return nil
	}
}

func (b *bench) chrXTargets(r race) {
	b.AtLeast(r.input.Name+": speed against the pipeline", r.speedup(), 14, report.Times)
	b.AtMost(r.input.Name+": peak memory, B/base", r.perBase(known(r.ours.Peak())), 5, report.Number)
	b.AtMost(r.input.Name+": file, B/base", r.perBase(r.fileSize()), 0.9, report.Number)
}

func (b *bench) chrXDetails(r race) error {
	b.chrXTargets(r)
	names, times := []string{"the pipeline's stage"}, []string{"on " + r.input.Name}
	for _, stage := range r.result.Stages {
		names, times = append(names, stage.Name), append(times, report.Seconds(stage.Seconds))
	}
	b.Table(names...).Row(times...)

	lean, leanErr := b.buildHere(r.input, b.path("lean.lri"), builder.Options{Lean: true})
	share, shareErr := b.readingShare(r.input)
	one, two := b.path("one.lri"), b.path("two.lri")
	threads, err := b.plan.Compare(b.buildJob(r.input, one, "-t", "1"), b.buildJob(r.input, two, "-t", "2"))
	if err := cmp.Or(leanErr, shareErr, err); err != nil {
		return err
	}
	b.AtMost(r.input.Name+": file with --lean, B/base", r.perBase(float64(lean.FileSize)), 0.5, report.Number)
	b.AtMost(r.input.Name+": reading's share of the build", share, 0.15, report.Percent)
	b.AtLeast(r.input.Name+": two threads against one", threads[0].Seconds()/threads[1].Seconds(), 1.7, report.Times)
	return sameBytes(one, two, "only the number of threads changed")
}

// readingShare returns the time until sorting starts, over that of the whole build.
func (b *bench) readingShare(in dataset.Input) (float64, error) {
	var reading measure.Series
	whole, err := b.plan.Compare(measure.Func(func() error {
		start, runs := time.Now(), len(reading)
		_, err := b.buildHere(in, b.path("timed.lri"), builder.Options{Progress: func(p builder.Progress) {
			if p.Stage != builder.Reading && len(reading) == runs {
				reading = append(reading, measure.Sample{Time: time.Since(start)})
			}
		}})
		return err
	}))
	if err != nil {
		return 0, err
	}
	return reading.Seconds() / whole[0].Seconds(), nil
}
