package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/builder"
)

// headline is the short suite: the build and the queries of chrX.
func (b *bench) headline() error {
	if err := b.raceReal(dataset.ChrX); err != nil {
		return err
	}
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	return b.querySpeed(chrX)
}

// A program does some or all of a build's work.
type program struct {
	name string
	job  measure.Job
}

// buildSuite times the exact build of chrX with each tier of kernels, and other
// suffix sorters in the same rounds.
func (b *bench) buildSuite() error {
	if err := needTools("genometools vmatch", "gt", "mkvtree"); err != nil {
		return err
	}
	in, err := b.data.Real(dataset.ChrX)
	if err != nil {
		return err
	}
	path := b.path("chrX.lri")
	programs := []program{{"the paper's pipeline", b.pipelineJob(in)}}
	for _, t := range tiers() {
		programs = append(programs, program{"lrindex, " + t.name, t.job(b.buildJob(in, path))})
	}
	programs = append(programs, b.sorters(in)...)
	var jobs []measure.Job
	for _, p := range programs {
		jobs = append(jobs, p.job)
	}
	progress("lrindex and its peers on", in.Name)
	series, err := b.plan.Compare(jobs...)
	if err != nil {
		return err
	}
	chrX, err := openSubject(in, path)
	if err != nil {
		return err
	}
	defer chrX.Close()
	r := race{subject: chrX, ours: series[1], paper: series[0]}
	lean, err := b.buildHere(in, b.path("lean.lri"), builder.Options{Lean: true})
	if err := cmp.Or(err, r.checkLLRc()); err != nil {
		return err
	}
	table := b.Table(fmt.Sprintf("%s, %s bases", in.Name, report.Count(chrX.bases)), "time", "against the first", "peak, bytes a base", "runs")
	for row := range programs {
		i := (row + 1) % len(programs) // The pipeline comes last.
		table.Row(programs[i].name, seconds(series[i]), report.Times(series[i].Seconds()/r.ours.Seconds()),
			report.Number(chrX.perBase(known(series[i].Peak()))), strconv.Itoa(len(series[i])))
	}
	b.Paragraph(fmt.Sprintf("The index file takes %s bytes a base, or %s with `--lean`.",
		report.Number(chrX.perBase(chrX.fileSize())), report.Number(chrX.perBase(float64(lean.FileSize)))))
	return nil
}

// sorters returns the commands of --peer, each named after its program, and the
// suffix sorters that Debian packages.
func (b *bench) sorters(in dataset.Input) (programs []program) {
	fill := strings.NewReplacer("{in}", in.Path, "{out}", b.path("peer"), "{threads}", strconv.Itoa(b.threads))
	command := func(line string) measure.Job {
		argv := strings.Fields(line)
		for i := range argv {
			argv[i] = fill.Replace(argv[i])
		}
		return measure.Command(argv...)
	}
	for _, line := range b.peers {
		programs = append(programs, program{filepath.Base(strings.Fields(line)[0]), command(line)})
	}
	return append(programs,
		program{"Vmatch's mkvtree", command("mkvtree -db {in} -dna -pl -suf -lcp -tis -indexname {out}")},
		program{"GenomeTools' suffixerator", command("gt suffixerator -db {in} -dna -suf -lcp -indexname {out}")})
}

// needTools returns an error that names the packages, if a program is missing.
func needTools(packages string, programs ...string) error {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is missing; run:\napt-get install %s", program, packages)
		}
	}
	return nil
}
