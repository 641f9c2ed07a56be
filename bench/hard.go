package main

import (
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

func (b *bench) hardSuite() error {
	table := b.Table("synthetic input", "bases", "sorter", "lrindex", "pipeline", "peak B/base")
	size := b.data.Scaled(8_000_000)
	for _, kind := range synth.Hard {
		small, err := b.raceHard(table, kind, size)
		if err != nil {
			return err
		}
		large, err := b.raceHard(table, kind, 10*size)
		if err != nil {
			return err
		}
		b.AtMost(kind.Name+": time against the pipeline's, at the worse size", 1/min(small.speedup(), large.speedup()), 2, report.Times)
		b.AtMost(kind.Name+": time for ten times the size", large.ours.Seconds()/small.ours.Seconds(), linear, report.Times)
	}
	b.Paragraph("On every input, lrindex and the pipeline found the same LLRc.")
	return nil
}

// raceHard adds a row to the table. The race that it returns is closed.
func (b *bench) raceHard(table *report.Table, kind synth.Kind, size int64) (race, error) {
	in, err := b.data.Synthetic(kind, size)
	if err != nil {
		return race{}, err
	}
	r, err := b.race(in, b.briefPlan())
	if err != nil {
		return race{}, err
	}
	defer r.Close()
	sorter, err := b.sorterUsed(in)
	table.Row(kind.Name+": "+kind.About, report.Count(size), sorter, report.Seconds(r.ours.Seconds()),
		report.Seconds(r.paper.Seconds()), report.Number(r.perBase(known(r.ours.Peak()))))
	return r, err
}
