package main

import (
	"cmp"
	"fmt"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/pipeline"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

// inputsSuite races the exact builds of other kinds of real data.
func (b *bench) inputsSuite() error {
	return b.raceReal(dataset.Strains, dataset.Contigs, dataset.Proteins)
}

func (b *bench) raceReal(sources ...dataset.Source) error {
	table := b.Table("input", "letters", "lrindex", "the paper's pipeline", "ratio", "peak, bytes a letter", "the pipeline's", "file, bytes a letter")
	for _, source := range sources {
		in, err := b.data.Real(source)
		if err != nil {
			return err
		}
		r, err := b.race(in)
		if err != nil {
			return err
		}
		defer r.Close()
		table.Row(in.Name, report.Count(r.bases), seconds(r.ours), seconds(r.paper), report.Times(r.paper.Seconds()/r.ours.Seconds()),
			report.Number(r.perBase(known(r.ours.Peak()))), report.Number(r.perBase(known(r.paper.Peak()))), report.Number(r.perBase(r.fileSize())))
	}
	return nil
}

// hardSuite builds the inputs that are hardest to sort, exactly and with mismatches.
func (b *bench) hardSuite() error {
	size := b.data.Scaled(8_000_000)
	table := b.Table(report.Count(size)+" bases of", "exact", "the paper's pipeline", "at "+usualTolerance.String(), "its peak")
	for _, kind := range synth.Hard {
		in, err := b.data.Synthetic(kind, size)
		if err != nil {
			return err
		}
		r, err := b.race(in)
		if err != nil {
			return err
		}
		defer r.Close()
		series, err := b.briefPlan().Compare(b.buildJob(in, b.path("hard.lri"), usualTolerance.flags()...))
		if err != nil {
			return err
		}
		table.Row(kind.About, seconds(r.ours), seconds(r.paper), seconds(series[0]), peak(series[0]))
	}
	return nil
}

// A race is the build of one input by lrindex and by the paper's pipeline.
type race struct {
	*subject    // what lrindex built
	ours, paper measure.Series
	result      pipeline.Result // of the pipeline's median run
}

func (b *bench) pipelineJob(in dataset.Input) measure.Job {
	return pipeline.Job(b.pipeline, in.Alphabet.String(), in.Path)
}

// race times both builds, and fails unless they find the same LLRc. The caller
// closes the result.
func (b *bench) race(in dataset.Input) (race, error) {
	progress("the builds of", in.Name)
	path := b.indexPath(in)
	series, err := b.briefPlan().Compare(b.buildJob(in, path), b.pipelineJob(in))
	if err != nil {
		return race{}, err
	}
	r := race{ours: series[0], paper: series[1]}
	if r.subject, err = openSubject(in, path); err != nil {
		return race{}, err
	}
	if err := r.checkLLRc(); err != nil {
		r.Close()
		return race{}, err
	}
	return r, nil
}

func (r *race) checkLLRc() (err error) {
	r.result, err = pipeline.Parse(r.paper.Median().Output)
	ours, digestErr := pipeline.DigestOf(r.Index)
	if err := cmp.Or(err, digestErr); err != nil || ours == r.result.LLRc {
		return err
	}
	return fmt.Errorf("the LLRc of %s has the digest %v, but the paper's pipeline gives %v", r.input.Name, ours, r.result.LLRc)
}
