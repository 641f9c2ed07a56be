package main

import (
	"fmt"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/reader"
)

func (b *bench) openSuite() error {
	records := b.data.Scaled(500_000)
	var names []string
	var jobs []measure.Job
	for _, build := range []func() (*subject, error){
		func() (*subject, error) { return b.indexSynthetic(synth.Random, 10) },
		func() (*subject, error) { return b.indexReal(dataset.ChrX) },
		func() (*subject, error) { return b.indexSynthetic(synth.Records, records*synth.RecordLength) },
	} {
		s, err := build()
		if err != nil {
			return err
		}
		last, err := s.RecordAt(int(s.Info().Records) - 1)
		s.Close()
		if err != nil {
			return err
		}
		name, middle := last.Name(), last.Len()/2
		names = append(names, s.input.Name)
		jobs = append(jobs,
			measure.Command(b.lrindex, "query", s.path, fmt.Sprint(name, ":", middle+1)),
			measure.Func(func() error { return openAndAnswer(s.path, name, middle) }))
	}
	names[0], names[2] = "ten bases", report.Count(records)+" records"

	progress("opening")
	series, err := measure.Plan{Rounds: 60 * b.plan.Rounds, Patience: b.plan.Patience}.Compare(jobs...)
	if err != nil {
		return err
	}
	table := b.Table("index", "whole process", "against ten bases", "in a running process", "against ten bases")
	for i, name := range names {
		process, call := series[2*i].Seconds(), series[2*i+1].Seconds()
		table.Row(name, report.Seconds(process), report.Times(process/series[0].Seconds()),
			report.Seconds(call), report.Times(call/series[1].Seconds()))
		if i > 0 {
			b.AtMost(name+": whole process against ten bases", process/series[0].Seconds(), 1.5, report.Times)
		}
	}
	return nil
}

func openAndAnswer(path, record string, position int64) error {
	ix, err := reader.Open(path)
	if err != nil {
		return err
	}
	defer ix.Close()
	rec, err := ix.Record(record)
	if err != nil {
		return err
	}
	_, err = rec.Longest(position, position+1)
	return err
}
