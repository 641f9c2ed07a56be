package workload

import (
	"slices"

	"github.com/lrindex/lrindex/bench/internal/baseline"
	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

const batchSize = 1024

// Queries are intervals in no order.
type Queries []index.Span

// Random returns count intervals of one size within n positions.
func Random(count int, size, n int64) Queries {
	random, q := dataset.Random(), make(Queries, count)
	for i := range q {
		start := random.Int64N(n - size + 1)
		q[i] = index.Span{Start: start, End: start + size}
	}
	return q
}

// Ask asks rec one query at a time.
func (q Queries) Ask(rec *reader.Record) (sum Sum, err error) {
	for _, s := range q {
		hit, err := rec.Longest(s.Start, s.End)
		if err != nil {
			return 0, err
		}
		sum += term(s.Start, hit)
	}
	return sum, nil
}

// AskPlain asks p one query at a time.
func (q Queries) AskPlain(p *baseline.Plain) (sum Sum) {
	for _, s := range q {
		sum += term(s.Start, p.Longest(s.Start, s.End))
	}
	return sum
}

// AskBatches gives the queries to answer a batch at a time.
func (q Queries) AskBatches(answer func(hits, spans []index.Span) error) (sum Sum, err error) {
	hits := make([]index.Span, batchSize)
	for batch := range slices.Chunk(q, batchSize) {
		if err := answer(hits[:len(batch)], batch); err != nil {
			return 0, err
		}
		for i, s := range batch {
			sum += term(s.Start, hits[i])
		}
	}
	return sum, nil
}
