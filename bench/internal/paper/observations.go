package paper

import (
	"fmt"
	"math"

	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/workload"
)

// An observation is a claim of the paper's, as a bound on a ratio.
type observation struct {
	claim, measure string
	above          bool // whether the claim holds above the bound, or below it
	bound          float64
	ratio          func(Text) float64
}

const growthMeasure = "worst growth of the cost a position"

var observations = []observation{
	{"Memory is linear", growthMeasure, false, 1.5, memory.growth},
	{"DMQ takes much more memory", "scan dmq / scan rmq", true, 2,
		ofWhole(func(p Prefix) float64 { return p.build(ScanDMQ).Peak / p.build(ScanRMQ).Peak })},
	{"RMQ takes about the memory of earlier methods", "the pipeline / its SA, Rank and LCP", false, 1.25,
		ofWhole(func(p Prefix) float64 { return p.build(Pipeline).Peak / p.build(Auxiliary).Peak })},
	{"Construction is linear", growthMeasure, false, 1.5, construction.growth},
	{"DMQ takes much longer to build", "(scan dmq − scan rmq) / SA, Rank and LCP", true, 1,
		ofWhole(func(p Prefix) float64 {
			return max(0, p.build(ScanDMQ).Seconds-p.build(ScanRMQ).Seconds) / p.build(Auxiliary).Seconds
		})},
	{"RMQ builds faster than the auxiliary arrays", "the rest of the pipeline / SA, Rank and LCP", false, 1,
		ofWhole(func(p Prefix) float64 { return p.build(Pipeline).Seconds/p.build(Auxiliary).Seconds - 1 })},
	{"Total query time is linear", growthMeasure, false, 1.5,
		func(t Text) float64 { return max(oneAnswer.growth(t), allAnswers.growth(t)) }},
	{"DMQ queries are far slower", "scan dmq / plain arrays", true, 2, queries(ScanDMQ, onePoint, workload.PlainName, onePoint)},
	{"One answer: RMQ beats the walk", "plain arrays / " + workload.WalkName, false, 1,
		queries(workload.PlainName, onePoint, workload.WalkName, onePoint)},
	{"One answer: RMQ beats the table", "plain arrays / " + workload.LeftmostName, false, 1,
		queries(workload.PlainName, onePoint, workload.LeftmostName, onePoint)},
	{"One answer: longer intervals are faster", "plain arrays, size 20 / size 1", false, 1,
		queries(workload.PlainName, workload.Task{Size: 20}, workload.PlainName, onePoint)},
	{"All answers: RMQ is slower than the walk on points", "plain arrays / " + workload.WalkName, true, 1,
		queries(workload.PlainName, allPoint, workload.WalkName, allPoint)},
	{"All answers: longer intervals are faster", "plain arrays, size 20 / size 1", false, 1,
		queries(workload.PlainName, workload.Task{Size: 20, All: true}, workload.PlainName, allPoint)},
}

func ofWhole(ratio func(Prefix) float64) func(Text) float64 {
	return func(t Text) float64 { return ratio(t.whole()) }
}

func queries(a string, aTask workload.Task, b string, bTask workload.Task) func(Text) float64 {
	return ofWhole(func(p Prefix) float64 { return p.seconds(a, aTask) / p.seconds(b, bTask) })
}

func (o observation) verdict(t Text) string {
	ratio := o.ratio(t)
	if math.IsNaN(ratio) {
		return report.Times(ratio)
	}
	return report.Verdict(ratio > o.bound == o.above) + ", " + report.Times(ratio)
}

func writeObservations(r *report.Report, dna, protein Text) {
	table := r.Table("the paper observes", "measured as", "holds if", dna.Name, protein.Name)
	for _, o := range observations {
		relation := "≤ "
		if o.above {
			relation = "> "
		}
		table.Row(o.claim, o.measure, relation+report.Times(o.bound), o.verdict(dna), o.verdict(protein))
	}
	table = r.Table("all answers: the interval size from which RMQ beats the walk's points", "DNA", "protein")
	table.Row("as the paper publishes", "15", "5")
	table.Row("here, plain arrays", crossover(dna, workload.PlainName), crossover(protein, workload.PlainName))
	table.Row("here, "+workload.SweepName, crossover(dna, workload.SweepName), crossover(protein, workload.SweepName))
}

func crossover(t Text, method string) string {
	for _, size := range workload.Sizes {
		if t.whole().seconds(method, workload.Task{Size: size, All: true}) < t.whole().seconds(workload.WalkName, allPoint) {
			return fmt.Sprint(size)
		}
	}
	return "none"
}
