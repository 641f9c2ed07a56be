package main

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/index"
)

// A question is what a command asks about each region.
type question[R record] struct {
	noun string // what the columns call an answer
	one  func(rec R, start, end int64) (index.Span, error)
	all  func(rec R, dst []index.Span, start, end int64) ([]index.Span, error)

	// batch, if not nil, is one for many regions at once.
	batch batchQuery
}

// answer writes the table of q's answers to the regions.
func (q question[R]) answer(out io.Writer, c catalog[R], f *answerFlags) error {
	columns := []string{"name", "start", "end", q.noun + "_start", q.noun + "_end", "length"}
	if f.regions.labels {
		columns = append(columns, "label")
	}
	if columns = f.details.appendColumns(columns); f.table.format == row.BED && len(columns) == 12 {
		warn("bedtools takes 12 columns for BED12 and may fail on these; if so, leave out --label or --sequence")
	}
	return writeRows(out, f.table.format, columns, func(w *row.Writer) error {
		a := answerer[R]{
			question: q, ties: f.all, labels: f.regions.labels, w: w,
			details: detailWriter{f.details, w}, records: recordCache[R]{at: c.at, w: w},
		}
		return f.regions.eachAsked(c, q.batch, a.answerBatch)
	})
}

// An answerer turns batches of regions into rows.
type answerer[R record] struct {
	question[R]
	ties, labels bool
	w            *row.Writer
	details      detailWriter
	records      recordCache[R]
	tied         []index.Span // reused from region to region
}

// answerBatch takes the regions' hits, if they have been found. It ends with a
// flush, because the next batch may be long in coming.
func (a *answerer[R]) answerBatch(regions []region.Region, hits []index.Span) error {
	for i := range regions {
		r := &regions[i]
		rec, err := a.records.get(r.Record)
		if err != nil {
			return err
		}
		var hit index.Span
		if len(hits) > 0 {
			hit = hits[i]
		} else if r.Start < r.End {
			if hit, err = a.one(rec.rec, r.Start, r.End); err != nil {
				return err
			}
		}
		if a.ties && hit.Len() > 0 {
			err = a.writeTies(rec, r)
		} else {
			err = a.writeRow(rec, r, hit)
		}
		if err != nil {
			return err
		}
	}
	return a.w.Flush()
}

func (a *answerer[R]) writeTies(rec *named[R], r *region.Region) (err error) {
	a.tied, err = a.all(rec.rec, a.tied[:0], r.Start, r.End)
	for i := 0; i < len(a.tied) && err == nil; i++ {
		err = a.writeRow(rec, r, a.tied[i])
	}
	return err
}

func (a *answerer[R]) writeRow(rec *named[R], r *region.Region, hit index.Span) error {
	w := a.w
	w.Encoded(rec.name)
	w.Span(r.Start, r.End)
	if hit.Len() > 0 {
		w.Span(hit.Start, hit.End)
	} else {
		w.None(2)
	}
	w.Int(hit.Len())
	if a.labels && len(r.Label) > 0 {
		w.Text(r.Label)
	} else if a.labels {
		w.None(1)
	}
	return a.details.endRow(rec.rec, hit)
}
