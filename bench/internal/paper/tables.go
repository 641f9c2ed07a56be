package paper

import (
	"fmt"

	"github.com/lrindex/lrindex/bench/internal/chart"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/workload"
)

// Write adds the results to r, and returns the charts that it links to, by file name.
func Write(r *report.Report, dna, protein Text) map[string]chart.Chart {
	writePublished(r, dna, protein)
	writeObservations(r, dna, protein)
	charts := map[string]chart.Chart{}
	for _, f := range figures {
		charts[f.file] = f.chart(dna, protein)
		r.Paragraph(fmt.Sprintf("![%s](%s)", f.title, f.file))
	}
	for _, text := range []Text{dna, protein} {
		r.Paragraph("Construction time and peak memory:")
		writeBuilds(r, text)
		r.Paragraph("Total query time, for one answer or all, by interval size. ≈ marks an estimate. The methods' answers were equal.")
		writeQueries(r, text)
	}
	return charts
}

func writeBuilds(r *report.Report, text Text) {
	header := []string{text.Name}
	for _, p := range text.Prefixes {
		header = append(header, report.Bytes(float64(p.Size)))
	}
	table := r.Table(header...)
	for i, b := range text.whole().Builds {
		row := []string{b.Name}
		for _, p := range text.Prefixes {
			cell := report.Seconds(p.Builds[i].Seconds)
			if peak := p.Builds[i].Peak; peak > 0 {
				cell += ", " + report.Bytes(peak)
			}
			row = append(row, cell)
		}
		table.Row(row...)
	}
}

func writeQueries(r *report.Report, text Text) {
	header := []string{text.Name, "method"}
	for _, task := range tasks() {
		answers := "one"
		if task.All {
			answers = "all"
		}
		header = append(header, fmt.Sprint(answers, ", ", task.Size))
	}
	table := r.Table(header...)
	for _, p := range text.Prefixes {
		for _, method := range p.methods {
			row := []string{report.Bytes(float64(p.Size)), method}
			for _, task := range tasks() {
				row = append(row, formatTotal(p.totals[query{method, task}]))
			}
			table.Row(row...)
		}
	}
}

func formatTotal(t workload.Total) string {
	switch {
	case t.Seconds == 0:
		return ""
	case t.Estimated:
		return "≈" + report.Seconds(t.Seconds)
	}
	return report.Seconds(t.Seconds)
}
