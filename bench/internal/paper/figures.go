package paper

import (
	"github.com/lrindex/lrindex/bench/internal/chart"
	"github.com/lrindex/lrindex/bench/internal/workload"
)

// A figure is one of the paper's: a cost against the size of the text.
type figure struct {
	file, title, unit string
	points            func(Prefix) []point
}

// A point is the y of the line with that name.
type point struct {
	name string
	y    float64
}

var (
	memory       = figure{"memory.svg", "Peak memory", "MiB", buildPoints(func(b Build) float64 { return b.Peak / (1 << 20) })}
	construction = figure{"construction.svg", "Construction time", "seconds", buildPoints(func(b Build) float64 { return b.Seconds })}
	oneAnswer    = figure{"one-answer.svg", "Every point query, one answer", "seconds", queryPoints(onePoint)}
	allAnswers   = figure{"all-answers.svg", "Every point query, all answers", "seconds", queryPoints(allPoint)}

	figures = []figure{memory, construction, oneAnswer, allAnswers}
)

// The tasks of point queries.
var onePoint, allPoint = workload.Task{Size: 1}, workload.Task{Size: 1, All: true}

// buildPoints leaves out the builds that are only part of a process.
func buildPoints(y func(Build) float64) func(Prefix) []point {
	return func(p Prefix) (points []point) {
		for _, b := range p.Builds {
			if b.Peak != 0 {
				points = append(points, point{b.Name, y(b)})
			}
		}
		return points
	}
}

func queryPoints(task workload.Task) func(Prefix) []point {
	return func(p Prefix) (points []point) {
		for _, method := range p.methods {
			if y := p.seconds(method, task); y > 0 {
				points = append(points, point{method, y})
			}
		}
		return points
	}
}

// panel has a line for each point of the first prefix. Later ones may have more.
func (f figure) panel(text Text) chart.Panel {
	panel := chart.Panel{Title: text.Name}
	for _, first := range f.points(text.Prefixes[0]) {
		panel.Lines = append(panel.Lines, chart.Line{Name: first.name})
	}
	for _, p := range text.Prefixes {
		panel.X = append(panel.X, p.mebibytes())
		for i, point := range f.points(p)[:len(panel.Lines)] {
			panel.Lines[i].Y = append(panel.Lines[i].Y, point.y)
		}
	}
	return panel
}

func (f figure) chart(dna, protein Text) chart.Chart {
	return chart.Chart{Title: f.title, XLabel: "prefix, MiB", YLabel: f.unit, Panels: []chart.Panel{f.panel(dna), f.panel(protein)}}
}

// growth returns the most that any line's cost a position grows from the
// second prefix to the last. The first is left out since it may fit the cache.
func (f figure) growth(text Text) (most float64) {
	panel := f.panel(text)
	last := len(panel.X) - 1
	for _, line := range panel.Lines {
		most = max(most, line.Y[last]/panel.X[last]/(line.Y[1]/panel.X[1]))
	}
	return most
}
