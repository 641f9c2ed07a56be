package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lrindex/lrindex/bench/internal/baseline"
	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/workload"
	"github.com/lrindex/lrindex/reader"
)

func (b *bench) querySuite() error {
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	return errors.Join(b.querySpeed(chrX), b.worstCase())
}

// plainArrays builds the paper's arrays for rec. The caller closes them.
func (b *bench) plainArrays(rec *reader.Record) (*baseline.Plain, []baseline.LLR, error) {
	if rec.Len() < 1000 {
		return nil, nil, fmt.Errorf("record %s is too short to time queries on", rec.Name())
	}
	llrc, err := baseline.Collect(rec.LLRc(reader.Span{End: rec.Len()}))
	if err != nil {
		return nil, nil, err
	}
	plain, err := baseline.NewPlain(b.path("plain"), llrc, int(rec.Len()))
	return plain, llrc, err
}

// querySpeed times random point queries with each tier of kernels, in turn with the
// paper's plain arrays and with the library in --against-clone, if there is one.
func (b *bench) querySpeed(s *subject) error {
	progress("queries on", s.input.Name)
	plain, _, err := b.plainArrays(s.record)
	if err != nil {
		return err
	}
	defer plain.Close()
	points := workload.Random(timerQueries, 1, s.record.Len())
	if sum, err := points.Ask(s.record); err != nil || sum != points.AskPlain(plain) {
		return cmp.Or(err, errors.New("lrindex and the plain arrays gave different answers"))
	}
	timers, err := b.startTimers(s.path)
	defer timers.stop()
	if err != nil {
		return err
	}
	n := len(tiers())
	table := b.Table(slices.Concat([]string{"a random position of " + s.input.Name}, tierNames(), []string{"the paper's arrays"})...)
	for _, way := range []struct {
		word, what string
		target     float64 // against the clone, with AVX2
		plain      func() error
	}{
		{"single", "one at a time", 1.2, func() error { points.AskPlain(plain); return nil }},
		{"batch", "in batches", 1.8, func() error {
			_, err := points.AskBatches(func(hits, spans []reader.Span) error { plain.LongestBatch(hits, spans); return nil })
			return err
		}},
	} {
		// A turn is short, so there are more rounds.
		plan := measure.Plan{Rounds: 4 * b.plan.Rounds, Patience: b.plan.Patience}
		series, err := plan.Compare(append(timers.jobs(way.word), measure.Func(way.plain))...)
		if err != nil {
			return err
		}
		ours, clone, arrays := series[:n], series[n:len(timers)], series[len(timers)]
		row := []string{way.what}
		for _, each := range append(slices.Clip(ours), arrays) {
			row = append(row, report.Seconds(each.Seconds()/timerQueries))
		}
		table.Row(row...)
		b.reportAgainst("a million random points "+way.what, ours, clone, way.target)
		if slices.ContainsFunc(series[:len(timers)], func(other measure.Series) bool { return other[0].Output != ours[0][0].Output }) {
			return errors.New("the answers depend on the kernels or the library")
		}
	}
	b.Paragraph(fmt.Sprintf("The paper's arrays take %s bytes a base.", report.Number(float64(plain.Size())/float64(s.record.Len()))))
	return nil
}
