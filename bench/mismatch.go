package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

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

func (b *bench) mismatchSuite() error {
	perBase, err := b.chrXWithMismatches()
	if err != nil {
		return err
	}
	return b.hardWithMismatches(perBase)
}

// chrXWithMismatches returns the seconds a base at usualTolerance.
func (b *bench) chrXWithMismatches() (secondsPerBase float64, err error) {
	in, err := b.data.Real(dataset.ChrX)
	if err != nil {
		return 0, err
	}
	targets := []struct {
		tolerance
		share float64 // of the pipeline's time
	}{{tolerance{24, 1}, 0.7}, {usualTolerance, 1.2}, {genomeTolerance, 0.8}, {tolerance{100, 4}, 1.3}}
	path := func(i int) string { return b.path(fmt.Sprint(i, ".lri")) }
	var jobs []measure.Job
	for i, t := range targets {
		jobs = append(jobs, b.buildJob(in, path(i), t.flags()...))
	}
	progress("the builds of", in.Name, "with mismatches")
	series, err := b.plan.Compare(append(jobs, b.pipelineJob(in))...)
	if err != nil {
		return 0, err
	}
	pipeline := series[len(targets)]
	table := b.Table(in.Name+", both strands, at (M, E)", "time", "against the pipeline's "+report.Seconds(pipeline.Seconds()), "peak B/base", "file B/base", "useful LLRs")
	var peak float64
	for i, t := range targets {
		s, err := openSubject(in, path(i))
		if err != nil {
			return 0, err
		}
		defer s.Close()
		share := series[i].Seconds() / pipeline.Seconds()
		peak = max(peak, s.perBase(known(series[i].Peak())))
		table.Row(t.String(), report.Seconds(series[i].Seconds()), report.Times(share),
			report.Number(s.perBase(known(series[i].Peak()))), report.Number(s.perBase(s.fileSize())), report.Count(s.Info().Useful))
		b.AtMost(fmt.Sprintf("%s at %v: time against the pipeline's", in.Name, t.tolerance), share, t.share, report.Times)
		if t.tolerance == usualTolerance {
			secondsPerBase = s.perBase(series[i].Seconds())
			b.AtMost(fmt.Sprintf("%s at %v: file, B/base", in.Name, t.tolerance), s.perBase(s.fileSize()), 0.9, report.Number)
		}
	}
	b.AtMost(in.Name+": highest peak, B/base", peak, 5, report.Number)
	return secondsPerBase, nil
}

func (b *bench) hardWithMismatches(chrXPerBase float64) error {
	small := b.data.Scaled(800_000)
	large := 10 * small
	table := b.Table("synthetic input, both strands, at "+usualTolerance.String(), report.Count(small)+" bases", report.Count(large),
		"ratio", "a base against chrX's", "peak B/base")
	var worstGrowth, worstCost float64
	for _, kind := range synth.Hard {
		few, errFew := b.data.Synthetic(kind, small)
		many, errMany := b.data.Synthetic(kind, large)
		if err := errors.Join(errFew, errMany); err != nil {
			return err
		}
		progress("the builds of", kind.Name, "with mismatches")
		out, flags := b.path("hard.lri"), usualTolerance.flags()
		series, err := b.briefPlan().Compare(b.buildJob(few, out, flags...), b.buildJob(many, out, flags...))
		if err != nil {
			return err
		}
		growth := series[1].Seconds() / series[0].Seconds()
		cost := max(series[0].Seconds()/float64(small), series[1].Seconds()/float64(large)) / chrXPerBase
		worstGrowth, worstCost = max(worstGrowth, growth), max(worstCost, cost)
		table.Row(kind.Name, report.Seconds(series[0].Seconds()), report.Seconds(series[1].Seconds()),
			report.Times(growth), report.Times(cost), report.Number(known(series[1].Peak())/float64(large)))
	}
	b.AtMost("hard inputs: time for ten times the size, at worst", worstGrowth, 25, report.Times)
	b.AtMost("hard inputs: cost a base against chrX's, at worst", worstCost, 20, report.Times)
	return nil
}

func (b *bench) mismatchHumanSuite() error {
	l := newLargeBuilds(b)
	in, err := l.genome(humanSize)
	if err != nil {
		return err
	}
	exact, err := l.build(in, "exact.lri", bothStrands)
	if err != nil {
		return err
	}
	if err := errors.Join(exact.Close(), os.Remove(exact.path)); err != nil {
		return err
	}
	genome, err := l.buildGenome(humanSize, 0, genomeTolerance.flags()...)
	if err != nil {
		return err
	}
	b.AtMost(fmt.Sprint("synthetic genome at ", genomeTolerance, ": peak"), known(genome.Peak()), 8*gibibyte, report.Bytes)
	b.AtMost("its time against the exact build's", genome.Seconds()/exact.Seconds(), 15, report.Times)
	return genome.Close()
}
