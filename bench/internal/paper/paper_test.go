package paper

import (
	"regexp"
	"testing"

	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/workload"
)

// madeUp returns results in which every cost is n, except that DMQ needs 3n
// bytes and n² seconds, and the plain arrays answer in 10n/size.
func madeUp() Text {
	var text Text
	for _, n := range []float64{1, 2, 8} {
		p := Prefix{Size: int64(n) << 20, totals: map[query]workload.Total{},
			methods: []string{workload.SweepName, workload.PlainName, workload.LeftmostName, workload.WalkName, ScanDMQ}}
		for _, name := range []string{Auxiliary, Pipeline, Product, ScanRMQ} {
			p.Builds = append(p.Builds, Build{name, n, n})
		}
		p.Builds = append(p.Builds, Build{ScanDMQ, n * n, 3 * n})
		for _, task := range tasks() {
			for _, method := range p.methods {
				p.totals[query{method, task}] = workload.Total{Seconds: n}
			}
			p.totals[query{workload.PlainName, task}] = workload.Total{Seconds: 10 * n / float64(task.Size), Estimated: true}
		}
		text.Prefixes = append(text.Prefixes, p)
	}
	return text
}

func TestWrite(t *testing.T) {
	var r report.Report
	charts := Write(&r, madeUp(), madeUp())
	for _, want := range []string{
		`DMQ +\| 12.6 s +\| 64 s +\| 6.89 s +\| 64 s`,
		`Memory is linear .* yes, 1×`,
		`DMQ takes much more memory .* yes, 3×`,
		`Construction is linear .* \*\*no\*\*, 4×`,
		`DMQ takes much longer .* yes, 7×`,
		`RMQ beats the walk .* \*\*no\*\*, 10×`,
		`here, plain arrays +\| 15 `,
		`here, lrindex, sweep +\| none `,
		`8 MiB +\| plain arrays +\| ≈80 s +\| ≈16 s`,
	} {
		if !regexp.MustCompile(want).MatchString(r.String()) {
			t.Errorf("nothing matches %s in\n%s", want, &r)
		}
	}
	if got := charts["construction.svg"].Panels[0].Lines[4]; got.Name != ScanDMQ || got.Y[2] != 64 {
		t.Errorf("the chart's line for DMQ is %v", got)
	}
}
