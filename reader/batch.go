package reader

import (
	"fmt"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// LongestBatch sets hits[i] to what [Record.Longest] gives for spans[i]. On
// scattered spans it is several times as fast, because their cache misses
// overlap. hits must be as long as spans, and may be the same slice. After an
// error, it holds nothing of use.
func (r *Record) LongestBatch(hits, spans []Span) error {
	if len(hits) < len(spans) {
		return tooFewHits(len(hits), len(spans))
	}
	done, err := get(r.index, func(v *index.View) int {
		done := 0
		for group := range slices.Chunk(spans, spanGroup) {
			answered := v.LongestBatch(r.span, hits[done:], group)
			if done += answered; answered < len(group) {
				break
			}
			r.index.file.Yield()
		}
		return done
	})
	if err == nil && done < len(spans) {
		return fmt.Errorf("span %d: %w", done, r.outOfRange(spans[done].Start, spans[done].End))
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
	var invalid error
	err := ix.read(func(v *index.View) {
		for from := 0; from < len(regions) && invalid == nil; from += regionGroup {
			to := min(from+regionGroup, len(regions))
			invalid = ix.answerRegions(v, hits[from:to], regions[from:to], from)
			ix.file.Yield()
		}
	})
	if err != nil {
		return err
	}
	return invalid
}

// Batches are answered in groups, between which a cache may evict.
const (
	spanGroup   = 512
	regionGroup = 256
)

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
