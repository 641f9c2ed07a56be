package answer

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/fetch"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A Question is what a command asks about each region.
type Question[R source.Record] struct {
	Noun string // what the columns call an answer
	One  func(rec R, start, end int64) (index.Span, error)
	All  func(rec R, dst []index.Span, start, end int64) ([]index.Span, error)

	// Batch, if not nil, is One for many regions at once.
	Batch source.BatchQuery
}

// Answer writes the table of q's answers to t's regions.
func (q Question[R]) Answer(t *Table, out io.Writer, c source.Catalog[R]) error {
	columns := []string{"name", "start", "end", q.Noun + "_start", q.Noun + "_end", "length"}
	if t.Regions.Labels {
		columns = append(columns, "label")
	}
	return Rows(t, out, c, columns, func(w *Writer[R]) error {
		a := answerer[R]{Question: q, ties: t.ties, labels: t.Regions.Labels, w: w}
		if c.Remote == nil {
			return t.Regions.EachAsked(c, q.Batch, a.answerBatch)
		}
		return t.Regions.Each(c, func(regions []region.Region) error {
			return fetch.Together(c.Remote, regions, a.rehearse, func(group []region.Region) error { return a.answerBatch(group, nil) })
		})
	})
}

// An answerer turns batches of regions into rows.
type answerer[R source.Record] struct {
	Question[R]
	ties, labels bool
	w            *Writer[R]
	tied         []index.Span // reused from region to region
}

// answerBatch takes the regions' hits, if they have been found. It ends with a
// flush, because the next batch may be long in coming.
func (a *answerer[R]) answerBatch(regions []region.Region, hits []index.Span) error {
	for i := range regions {
		r := &regions[i]
		rec, err := a.w.Record(r.Record)
		if err != nil {
			return err
		}
		var hit index.Span
		if len(hits) > 0 {
			hit = hits[i]
		} else if r.Start < r.End {
			if hit, err = a.One(rec.Record, r.Start, r.End); err != nil {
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

// rehearse is a fetch.Rehearsal of a region's rows.
func (a *answerer[R]) rehearse(rec *reader.Record, s index.Span) error {
	asked := source.Record(rec).(R)
	hit, err := a.One(asked, s.Start, s.End)
	hits := []index.Span{hit}
	if err == nil && a.ties && hit.Len() > 0 {
		hits, err = a.All(asked, nil, s.Start, s.End)
	}
	for i := 0; i < len(hits) && err == nil; i++ {
		err = a.w.Rehearse(rec, hits[i])
	}
	return err
}

func (a *answerer[R]) writeTies(rec *Named[R], r *region.Region) (err error) {
	a.tied, err = a.All(rec.Record, a.tied[:0], r.Start, r.End)
	for i := 0; i < len(a.tied) && err == nil; i++ {
		err = a.writeRow(rec, r, a.tied[i])
	}
	return err
}

func (a *answerer[R]) writeRow(rec *Named[R], r *region.Region, hit index.Span) error {
	w := a.w.Writer
	w.Encoded(rec.Name)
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
	return a.w.Finish(rec.Record, hit)
}
