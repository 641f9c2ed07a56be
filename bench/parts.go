package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
)

const measuredParts = 16

func (b *bench) partPath(i int) string { return b.path(fmt.Sprint(i, ".part")) }

func (b *bench) partJob(in dataset.Input, i int, flags ...string) measure.Job {
	return b.buildJob(in, b.partPath(i), append([]string{"--part", fmt.Sprint(i, "/", measuredParts)}, flags...)...)
}

// partsSuite builds a synthetic genome whole, and in parts one after another. It
// fails unless their merge has the same bytes.
func (b *bench) partsSuite() error {
	in, err := b.genome(300_000_000)
	if err != nil {
		return err
	}
	progress("the build of", in.Name, "whole and in parts")
	kernels, flags := withoutAVX512(), usualTolerance.flags()
	wholePath, mergedPath := b.path("whole.lri"), b.path("merged.lri")
	jobs := []measure.Job{kernels.job(b.buildJob(in, wholePath, flags...))}
	merge := []string{b.lrindex, "merge", "-q", "-t", strconv.Itoa(b.threads), "-o", mergedPath}
	for i := 1; i <= measuredParts; i++ {
		jobs, merge = append(jobs, kernels.job(b.partJob(in, i, flags...))), append(merge, b.partPath(i))
	}
	series, err := b.plan.Compare(append(jobs, kernels.job(measure.Command(merge...)))...)
	if err != nil {
		return err
	}
	whole, parts, merged := series[0], series[1:1+measuredParts], series[1+measuredParts]
	var times []float64
	mean, cpu := 0.0, cpuSeconds(merged)
	for _, part := range parts {
		times, mean, cpu = append(times, part.Seconds()), mean+part.Seconds()/measuredParts, cpu+cpuSeconds(part)
	}
	slowest := slices.Index(times, slices.Max(times))

	row := b.buildsTable(fmt.Sprintf("%s at %v, %s", in.Name, usualTolerance, kernels.name))
	row("one build", whole, wholePath)
	row(fmt.Sprint("the slowest of ", measuredParts, " parts"), parts[slowest], b.partPath(1+slowest))
	row("their merge", merged, mergedPath)
	b.Paragraph(fmt.Sprintf("The mean part took %s. The parts and the merge together took %s the CPU time of one build.",
		report.Seconds(mean), report.Times(cpu/cpuSeconds(whole))))
	b.AtMost("the slowest part, against the mean", times[slowest]/mean, 1.5, report.Times)
	b.usesAllThreads(in.Name, whole)
	return sameBytes(wholePath, mergedPath, "one was only built in parts")
}
