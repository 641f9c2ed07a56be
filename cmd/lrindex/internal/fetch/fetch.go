// Package fetch avoids a round trip for each region when an index is read by URL.
// It runs the queries of many regions at once and discards their answers. That
// brings their blocks into memory, and the command then answers them in order.
package fetch

import (
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/reader"
)

// A Rehearsal puts the queries that a region needs, and drops their answers. Many
// run at once.
type Rehearsal func(*reader.Record, reader.Span) error

// Together passes the regions to use in order, a group at a time, each after its
// rehearsals. An index on a local disk has one group, and no rehearsal.
func Together(ix *reader.Index, regions []region.Region, rehearse Rehearsal, use func([]region.Region) error) error {
	return ix.Prefetch(len(regions), func(i int) error {
		r := &regions[i]
		rec, err := ix.RecordAt(r.Record)
		if err != nil || r.Start == r.End {
			return err
		}
		return rehearse(rec, reader.Span{Start: r.Start, End: r.End})
	}, func(from, to int) error { return use(regions[from:to]) })
}

// HeadLength is how much of a span is worth rehearsing. More would not stay in
// memory, and the reader reads ahead along a long span by itself.
const HeadLength = 64 << 10

// Head returns that part of a span.
func Head(s reader.Span) reader.Span {
	return reader.Span{Start: s.Start, End: min(s.End, s.Start+HeadLength)}
}
