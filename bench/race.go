package main

import (
	"cmp"
	"fmt"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/pipeline"
	"github.com/lrindex/lrindex/builder"
)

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
func (b *bench) race(in dataset.Input, plan measure.Plan) (race, error) {
	progress("the builds of", in.Name)
	path := b.path("race.lri")
	series, err := plan.Compare(b.buildJob(in, path), b.pipelineJob(in))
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

func (r race) speedup() float64 { return r.paper.Seconds() / r.ours.Seconds() }

// sorterUsed names the sorter that finishes a default build of in.
func (b *bench) sorterUsed(in dataset.Input) (string, error) {
	summary, err := b.buildHere(in, b.path("sorter.lri"), builder.Options{})
	if summary.FullSorter {
		return "full", err
	}
	return "bucket", err
}

// briefPlan is for suites of many builds: it repeats only the quick ones.
func (b *bench) briefPlan() measure.Plan {
	return measure.Plan{Rounds: b.plan.Rounds, Patience: b.plan.Patience / 8}
}
