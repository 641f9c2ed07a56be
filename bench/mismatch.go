package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

const bothStrands = "--both-strands"

// A tolerance is the M and E of an index with mismatches.
type tolerance struct{ minLength, mismatches int }

func (t tolerance) String() string { return fmt.Sprintf("(%d, %d)", t.minLength, t.mismatches) }

// flags returns those that build such an index of both strands.
func (t tolerance) flags() []string {
	return []string{bothStrands, "-e", strconv.Itoa(t.mismatches), "--min-length", strconv.Itoa(t.minLength)}
}

var (
	usualTolerance  = tolerance{36, 2}
	genomeTolerance = tolerance{50, 2}
)

// mismatchSuite builds chrX with each tier of kernels. Only the usual tolerance
// has every round, and the binary of --against beside it.
func (b *bench) mismatchSuite() error {
	in, err := b.data.Real(dataset.ChrX)
	if err != nil {
		return err
	}
	table := b.Table(slices.Concat([]string{in.Name + " at (M, E)"}, tierNames(), []string{"peak", "file"})...)
	ours, theirs := b.path("ours.lri"), b.path("theirs.lri")
	for _, t := range []tolerance{{24, 1}, usualTolerance, {100, 4}} {
		progress("the builds of", in.Name, "at", t.String())
		plan, jobs := b.briefPlan(), inTiers(b.buildJob(in, ours, t.flags()...))
		n := len(jobs)
		if t == usualTolerance {
			plan = b.plan
			if b.against != "" {
				jobs = append(jobs, inTiers(b.buildJobOf(b.against, in, theirs, t.flags()...))...)
			}
		}
		series, err := plan.Compare(jobs...)
		if err != nil {
			return err
		}
		table.Row(slices.Concat([]string{t.String()}, secondsOfEach(series[:n]), []string{peak(series[0]), fileSize(ours)})...)
		if len(jobs) > n {
			b.reportAgainst(fmt.Sprint(in.Name, " at ", t), series[:n], series[n:], 1.25)
			if err := sameBytes(ours, theirs, "only the binary changed"); err != nil {
				return err
			}
		}
	}
	return nil
}

// crowdedSuite builds ordinary inputs in which one seed has very many copies. They
// must neither leave threads idle nor take time that grows with the square.
func (b *bench) crowdedSuite() error {
	const tailsSize = 6_300_000 // 30,000 records
	table := b.Table("at "+usualTolerance.String()+", "+withoutAVX512().name, "bases", "time", "CPU time", "peak")
	var virusSeconds []float64
	for _, c := range []struct {
		kind synth.Kind
		size int64
	}{{synth.Tails, tailsSize}, {synth.Microsatellites, 20_000_000}, {synth.Viruses, 9_000_000}, {synth.Viruses, 90_000_000}} {
		size := b.data.Scaled(c.size)
		in, err := b.data.Synthetic(c.kind, size)
		if err != nil {
			return err
		}
		progress(report.Count(size), "bases of", in.Name)
		series, err := b.plan.Compare(withoutAVX512().job(b.buildJob(in, b.path("crowded.lri"), usualTolerance.flags()...)))
		if err != nil {
			return err
		}
		table.Row(c.kind.About, report.Count(size), seconds(series[0]), report.Seconds(cpuSeconds(series[0])), peak(series[0]))
		if c.kind.Name == synth.Viruses.Name {
			virusSeconds = append(virusSeconds, series[0].Seconds())
		} else {
			b.usesAllThreads(in.Name, series[0])
		}
	}
	b.AtMost("ten times the viruses: time", virusSeconds[1]/virusSeconds[0], linear, report.Times)

	tails, err := b.data.Synthetic(synth.Tails, b.data.Scaled(tailsSize))
	if err != nil {
		return err
	}
	series, err := b.briefPlan().Compare(b.buildJob(tails, b.path("crowded.lri"), bothStrands, "-e", "1"))
	if err != nil {
		return err
	}
	b.AtMost("tails at -e 1: peak", known(series[0].Peak()), 120*mebibyte, report.Bytes)
	return nil
}
