package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/lrindex/lrindex/bench/internal/baseline"
	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/workload"
	"github.com/lrindex/lrindex/reader"
)

// randomQueries is enough to touch far more cache lines than a cache holds.
const randomQueries = 1 << 21

func (b *bench) querySuite() error {
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	return errors.Join(b.querySpeed(chrX), b.queriesAgainstClone(chrX), b.twoThreads(chrX.record),
		b.allocations(chrX.record), b.worstCase())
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

// An asker answers a fixed list of queries.
type asker func() (workload.Sum, error)

// ask returns the median time of each asker, and fails if their answers differ.
// An untimed round first brings in the pages and has their checksums checked.
func (b *bench) ask(askers ...asker) ([]float64, error) {
	var first workload.Sum
	jobs := make([]measure.Job, len(askers))
	for i, ask := range askers {
		sum, err := ask()
		if err != nil {
			return nil, err
		}
		if i == 0 {
			first = sum
		}
		if sum != first {
			return nil, fmt.Errorf("method %d of %d gave other answers than the first", i+1, len(askers))
		}
		jobs[i] = measure.Func(func() error {
			_, err := ask()
			return err
		})
	}
	series, err := b.plan.Compare(jobs...)
	var seconds []float64
	for _, s := range series {
		seconds = append(seconds, s.Seconds())
	}
	return seconds, err
}

// A speedTable compares lrindex with the plain arrays.
type speedTable struct {
	*bench
	table *report.Table
	rec   *reader.Record
	plain *baseline.Plain
}

func (b *bench) querySpeed(s *subject) error {
	progress("queries on", s.input.Name)
	plain, _, err := b.plainArrays(s.record)
	if err != nil {
		return err
	}
	defer plain.Close()
	t := speedTable{b, b.Table("a query on "+s.input.Name, "lrindex", "plain arrays", "ratio"), s.record, plain}
	if err := errors.Join(t.random(), t.ordered()); err != nil {
		return err
	}
	b.Paragraph(fmt.Sprintf("The answers were equal. The plain arrays take %s bytes a base.",
		report.Number(float64(plain.Size())/float64(s.record.Len()))))
	return nil
}

// row adds the times of count queries, and returns their ratio.
func (t speedTable) row(what string, ours, plain float64, count int64) float64 {
	t.table.Row(what, report.Seconds(ours/float64(count)), report.Seconds(plain/float64(count)), report.Times(plain/ours))
	return plain / ours
}

func (t speedTable) random() error {
	plainBatch := func(hits, spans []reader.Span) error {
		t.plain.LongestBatch(hits, spans)
		return nil
	}
	for _, size := range []int64{1, 10} {
		q := workload.Random(randomQueries, size, t.rec.Len())
		seconds, err := t.ask(
			func() (workload.Sum, error) { return q.Ask(t.rec) },
			func() (workload.Sum, error) { return q.AskPlain(t.plain), nil },
			func() (workload.Sum, error) { return q.AskBatches(t.rec.LongestBatch) },
			func() (workload.Sum, error) { return q.AskBatches(plainBatch) })
		if err != nil {
			return err
		}
		what := fmt.Sprint("random, size ", size)
		single := t.row(what+", one at a time", seconds[0], seconds[1], randomQueries)
		batched := t.row(what+", lrindex in batches", seconds[2], seconds[1], randomQueries)
		t.row(what+", both in batches", seconds[2], seconds[3], randomQueries)
		if size == 1 {
			t.AtLeast("random points one at a time, against plain arrays", single, 1.5, report.Times)
			t.AtLeast("random points in batches, against plain arrays", batched, 5, report.Times)
		}
	}
	return nil
}

func (t speedTable) ordered() error {
	var ratios []float64
	for _, size := range workload.Sizes {
		starts := reader.Span{End: t.rec.Len() - size + 1}
		seconds, err := t.ask(
			func() (workload.Sum, error) { return workload.Sweep(t.rec).One(starts, size) },
			func() (workload.Sum, error) { return workload.Plain(t.plain).One(starts, size) })
		if err != nil {
			return err
		}
		ratios = append(ratios, t.row(fmt.Sprint("in order, size ", size, ", lrindex by a sweep"), seconds[0], seconds[1], starts.Len()))
	}
	t.AtLeast("a sweep against plain arrays, at the worst size", slices.Min(ratios), 2, report.Times)
	return nil
}

func (b *bench) twoThreads(rec *reader.Record) error {
	q := workload.Random(4*randomQueries, 1, rec.Len())
	onThreads := func(threads int) asker {
		return func() (workload.Sum, error) {
			var group errgroup.Group
			var sums [2]workload.Sum
			for i := range threads {
				group.Go(func() (err error) {
					sums[i], err = q[i*len(q)/threads : (i+1)*len(q)/threads].Ask(rec)
					return err
				})
			}
			err := group.Wait()
			return sums[0] + sums[1], err
		}
	}
	seconds, err := b.ask(onThreads(1), onThreads(2))
	if err != nil {
		return err
	}
	b.AtLeast("random points, two threads against one", seconds[0]/seconds[1], 1.8, report.Times)
	return nil
}

// allocations counts those of many queries of each kind together.
func (b *bench) allocations(rec *reader.Record) (err error) {
	q := workload.Random(10_000, 1, rec.Len())
	hits := make([]reader.Span, len(q))
	count := testing.AllocsPerRun(5, func() {
		err = cmp.Or(err, rec.LongestBatch(hits, q))
		for _, s := range q {
			_, oneErr := rec.Longest(s.Start, s.End)
			_, allErr := rec.AllLongest(hits[:0], s.Start, s.End)
			err = cmp.Or(err, oneErr, allErr)
		}
	})
	b.AtMost("allocations in 10,000 queries each of Longest, AllLongest and LongestBatch", count, 0, report.Number)
	return err
}
