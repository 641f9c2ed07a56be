package reader

import (
	"cmp"
	"fmt"

	"github.com/lrindex/lrindex/index"
)

// LongestBatch sets hits[i] to what [Record.Longest] gives for spans[i]. On
// scattered spans it is several times as fast, because their cache misses
// overlap, and so do the reads of an index that [Index.Fetches]. hits must be as
// long as spans, and may be the same slice. After an error, it holds nothing of use.
func (r *Record) LongestBatch(hits, spans []Span) error {
	if len(hits) < len(spans) {
		return tooFewHits(len(hits), len(spans))
	}
	if !r.index.Fetches() {
		return r.longestBatch(hits, spans, 0)
	}
	return r.index.Prefetch(len(spans),
		func(i int) error { return r.fetchLongest(spans[i].Start, spans[i].End) },
		func(from, to int) error { return r.longestBatch(hits[from:to], spans[from:to], from) })
}

// longestBatch answers spans, the first having the given place in its batch.
func (r *Record) longestBatch(hits, spans []Span, place int) error {
	done, err := get(r.index, func(v *index.View) int { return v.LongestBatch(r.span, hits, spans) })
	if err == nil && done < len(spans) {
		return fmt.Errorf("span %d: %w", place+done, r.outOfRange(spans[done].Start, spans[done].End))
	}
	return err
}

// fetchLongest reads what a query needs. It leaves an invalid one for its batch
// to report.
func (r *Record) fetchLongest(start, end int64) (err error) {
	if r.checkInterval(start, end) == nil {
		_, err = r.Longest(start, end)
	}
	return err
}

// A Region is the positions from Start up to End of the record whose number is
// Record.
type Region struct {
	Record     int
	Start, End int64
}

// LongestBatch is like [Record.LongestBatch] for regions of any records.
func (ix *Index) LongestBatch(hits []Span, regions []Region) error {
	if len(hits) < len(regions) {
		return tooFewHits(len(hits), len(regions))
	}
	if !ix.Fetches() {
		return ix.longestBatch(hits, regions, 0)
	}
	return ix.Prefetch(len(regions),
		func(i int) error { return ix.fetchLongest(regions[i]) },
		func(from, to int) error { return ix.longestBatch(hits[from:to], regions[from:to], from) })
}

func (ix *Index) fetchLongest(region Region) error {
	if ix.checkNumber(region.Record) != nil {
		return nil
	}
	r, err := ix.RecordAt(region.Record)
	if err != nil {
		return err
	}
	return r.fetchLongest(region.Start, region.End)
}

// longestBatch answers regions, the first having the given place in its batch.
func (ix *Index) longestBatch(hits []Span, regions []Region, place int) error {
	var invalid error
	err := ix.read(func(v *index.View) {
		for from := 0; from < len(regions) && invalid == nil; from += regionGroup {
			to := min(from+regionGroup, len(regions))
			invalid = ix.answerRegions(v, hits[from:to], regions[from:to], place+from)
		}
	})
	return cmp.Or(err, invalid)
}

// regionGroup is how many regions have their records' spans kept on the stack.
const regionGroup = 256

// answerRegions takes up to regionGroup regions, the first having the given
// place in its batch. It treats the whole text as one record.
func (ix *Index) answerRegions(v *index.View, hits []Span, regions []Region, place int) error {
	var records [regionGroup]Span
	r := Record{number: -1}
	for i, region := range regions {
		if err := ix.checkNumber(region.Record); err != nil {
			return fmt.Errorf("region %d: %w", place+i, err)
		}
		if region.Record != r.number {
			r.number, r.span = region.Record, v.Record(int64(region.Record))
		}
		if r.checkInterval(region.Start, region.End) != nil {
			return fmt.Errorf("region %d: %w", place+i, ix.record(v, int64(r.number)).outOfRange(region.Start, region.End))
		}
		records[i], hits[i] = r.span, r.global(Span{Start: region.Start, End: region.End})
	}
	v.LongestBatch(Span{End: ix.summary.Positions + ix.summary.Records}, hits, hits)
	for i, hit := range hits {
		if hit != (Span{}) {
			hits[i] = v.Local(records[i], hit)
		}
	}
	return nil
}

func tooFewHits(hits, queries int) error {
	return fmt.Errorf("%w: room for %d answers to %d queries", ErrOutOfRange, hits, queries)
}
