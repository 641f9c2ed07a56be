package main

import (
	"fmt"
	"os"
	"strconv"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

const (
	measuredParts = 16

	projectedMachines = 32
	projectedBases    = 16_000_000_000 // about wheat's
)

func (b *bench) partsSuite() error {
	chrX, err := b.data.Real(dataset.ChrX)
	if err != nil {
		return err
	}
	chrX.Name += " at " + usualTolerance.String()
	return b.buildInParts(chrX, b.plan, usualTolerance.flags()...)
}

func (b *bench) partsHumanSuite() error {
	genome, err := b.data.Synthetic(synth.Human, b.data.Scaled(humanSize))
	if err != nil {
		return err
	}
	genome.Name = "synthetic genome, exact"
	return b.buildInParts(genome, b.briefPlan(), bothStrands)
}

// A partedBuild is one build, and the same done in parts, one after another.
type partedBuild struct {
	whole, merge measure.Series
	parts        []measure.Series

	bases, indexSize, partsSize int64
}

// buildInParts reports on a partedBuild of in, and fails unless both ways give
// the same bytes.
func (b *bench) buildInParts(in dataset.Input, plan measure.Plan, flags ...string) error {
	progress("the build of", in.Name, "whole and in parts")
	whole, merged := b.path("whole.lri"), b.path("merged.lri")
	jobs := []measure.Job{b.buildJob(in, whole, flags...)}
	var files []string
	for i := 1; i <= measuredParts; i++ {
		file := b.path(fmt.Sprint(i, ".part"))
		files = append(files, file)
		jobs = append(jobs, b.buildJob(in, file, append([]string{"--part", fmt.Sprint(i, "/", measuredParts)}, flags...)...))
	}
	jobs = append(jobs, measure.Command(append([]string{b.lrindex, "merge", "-q", "-t", strconv.Itoa(b.threads), "-o", merged}, files...)...))
	series, err := plan.Compare(jobs...)
	if err != nil {
		return err
	}
	if err := sameBytes(whole, merged, "one was only built in parts"); err != nil {
		return err
	}
	s, err := openSubject(in, merged)
	if err != nil {
		return err
	}
	defer s.Close()
	p := partedBuild{whole: series[0], parts: series[1 : 1+measuredParts], merge: series[1+measuredParts], bases: s.bases, indexSize: s.Info().FileSize}
	for _, file := range files {
		info, err := os.Stat(file)
		if err != nil {
			return err
		}
		p.partsSize += info.Size()
	}
	b.reportParts(in.Name, p)
	return nil
}

func cpuSeconds(s measure.Series) float64 { return s.Median().CPU.Seconds() }

func (b *bench) reportParts(name string, p partedBuild) {
	var cpu, mean, slowest float64
	var peak int64
	for _, part := range p.parts {
		cpu, mean = cpu+cpuSeconds(part), mean+part.Seconds()/measuredParts
		slowest, peak = max(slowest, part.Seconds()), max(peak, part.Peak())
	}
	b.AtMost(fmt.Sprintf("%s: CPU time of %d parts and their merge, against one build's", name, measuredParts),
		(cpu+cpuSeconds(p.merge))/cpuSeconds(p.whole), 2, report.Times)
	b.AtMost(name+": the slowest part, against the mean", slowest/mean, 1.5, report.Times)
	b.AtMost(name+": size of the parts, against the index's", float64(p.partsSize)/float64(p.indexSize), 3, report.Times)

	table := b.Table("both strands of "+name, "time", "CPU time", "peak", "file")
	row := func(job string, seconds, cpu float64, peak, size int64) {
		table.Row(job, report.Seconds(seconds), report.Seconds(cpu), report.Bytes(known(peak)), report.Bytes(float64(size)))
	}
	row("one build", p.whole.Seconds(), cpuSeconds(p.whole), p.whole.Peak(), p.indexSize)
	row(fmt.Sprint("the mean of ", measuredParts, " parts (the highest peak)"), mean, cpu/measuredParts, peak, p.partsSize/measuredParts)
	row("their merge", p.merge.Seconds(), cpuSeconds(p.merge), p.merge.Peak(), p.indexSize)

	// A part of n takes fixed + shared/n. One build is the case n = 1, which with
	// the measured n gives both terms.
	shared := max(p.whole.Seconds()-mean, 0) * measuredParts / (measuredParts - 1)
	fixed := max(mean-shared/measuredParts, 0)
	scale := projectedBases / float64(p.bases)
	part, merge := scale*(fixed+shared/projectedMachines)*slowest/mean, scale*p.merge.Seconds()
	b.Paragraph(fmt.Sprintf("The merged index had the bytes of the one build. **A projection, not a measurement:** for %s bases, "+
		"%d machines like this one would take %s for the slowest part and %s for the merge, where one would take %s. "+
		"It takes %s of each part above as work that every part repeats, and shares out the rest as unevenly as above. "+
		"It scales times by the number of bases, which flatters both ways of building a genome with larger repeat families, "+
		"and it leaves out the queue and the shared file system.",
		report.Count(projectedBases), projectedMachines, minutes(part), minutes(merge), minutes(scale*p.whole.Seconds()), report.Seconds(fixed)))
}

func minutes(seconds float64) string { return report.Number(seconds/60) + " min" }
