// Package paper holds the results of the paper's experiments, and presents them
// as tables, as charts, and as verdicts on the paper's observations.
package paper

import (
	"slices"
	"time"

	"github.com/lrindex/lrindex/bench/internal/workload"
)

// The names of the builds that the observations refer to.
const (
	Auxiliary = "SA, Rank and LCP"
	Pipeline  = "the pipeline"
	Product   = "lrindex build"
	ScanDMQ   = "scan dmq"
	ScanRMQ   = "scan rmq"
)

// A Text is the results on prefixes of one text, shortest first.
type Text struct {
	Name     string
	Prefixes []Prefix
}

func (t Text) whole() Prefix { return t.Prefixes[len(t.Prefixes)-1] }

// A Prefix is the results on a text's first Size positions.
type Prefix struct {
	Size    int64
	Builds  []Build
	methods []string
	totals  map[query]workload.Total
}

// A Build is the construction of one method's structures.
type Build struct {
	Name    string
	Seconds float64
	Peak    float64 // bytes; 0 if it is not a process of its own
}

type query struct {
	method string
	workload.Task
}

func tasks() []workload.Task {
	var all []workload.Task
	for _, allAnswers := range []bool{false, true} {
		for _, size := range workload.Sizes {
			all = append(all, workload.Task{Size: size, All: allAnswers})
		}
	}
	return all
}

// TimeQueries runs each of the paper's workloads through each method, for at
// most about limit.
func (p *Prefix) TimeQueries(methods []workload.Method, limit time.Duration) error {
	p.totals = map[query]workload.Total{}
	for _, m := range methods {
		p.methods = append(p.methods, m.Name)
	}
	for _, task := range tasks() {
		totals, err := task.Totals(methods, p.Size, limit)
		if err != nil {
			return err
		}
		for i, total := range totals {
			p.totals[query{methods[i].Name, task}] = total
		}
	}
	return nil
}

func (p Prefix) build(name string) Build {
	return p.Builds[slices.IndexFunc(p.Builds, func(b Build) bool { return b.Name == name })]
}

func (p Prefix) seconds(method string, task workload.Task) float64 {
	return p.totals[query{method, task}].Seconds
}

func (p Prefix) mebibytes() float64 { return float64(p.Size) / (1 << 20) }
