// Package track writes a track of an index as bedGraph, WIG or bigWig.
package track

import (
	"fmt"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/fetch"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/reader"
)

// A Track is what is to be written.
type Track struct {
	Index   *reader.Index
	Options reader.TrackOptions
	Regions []region.Region // in order, and apart from each other
	Warn    func(message string)
}

// An addStep writes the next step of one record.
type addStep func(reader.Step) error

// each passes on the steps of the regions. It calls begin when it comes to a
// record, and gives that record's steps to the function returned.
func (t *Track) each(regions []region.Region, begin func(*reader.Record) (addStep, error)) (err error) {
	var rec *reader.Record
	var add addStep
	var total int64
	err = fetch.Together(t.Index, regions, t.rehearse, func(group []region.Region) error {
		for _, r := range group {
			if rec == nil || rec.Number() != r.Record {
				if rec, err = t.Index.RecordAt(r.Record); err != nil {
					return err
				}
				if add, err = begin(rec); err != nil {
					return err
				}
			}
			steps, err := eachStep(rec, t.Options, reader.Span{Start: r.Start, End: r.End}, add)
			if err != nil {
				return err
			}
			total += steps
		}
		return nil
	})
	if err == nil && total == 0 {
		t.Warn("the track is empty: " + t.whyEmpty())
	}
	return err
}

// rehearse is a fetch.Rehearsal of a region's steps.
func (t *Track) rehearse(rec *reader.Record, s reader.Span) error {
	o := t.Options
	if o.Window > fetch.HeadLength { // A mean reads all of its window.
		o.Window = 0
	}
	for _, err := range rec.TrackWith(o, fetch.Head(s)) {
		if err != nil {
			return err
		}
	}
	return nil
}

// seeShares leads to the usual cause of an empty comparison: one mislabelled or
// poor genome.
const seeShares = "; 'lrindex info' lists how much each background shares"

func (t *Track) whyEmpty() string {
	switch {
	case !slices.ContainsFunc(t.Regions, func(r region.Region) bool { return r.Start < r.End }):
		return "no position was asked for"
	case t.Options.Kind == reader.TrackLongest && t.Index.Info().IsComparison():
		return "no shared stretch covers any of its positions" + seeShares
	case t.Options.Kind == reader.TrackLongest:
		return "no repeat covers any of its positions"
	case t.Options.Kind == reader.TrackMinUnique:
		return "no unique substring starts at any of its positions"
	case t.Index.Info().IsComparison():
		return fmt.Sprintf("it has no %d-mer that is not shared", t.Options.K) + seeShares
	}
	return fmt.Sprintf("it has no unique %d-mer", t.Options.K)
}

// eachStep passes the steps of a part of a record to add, and counts them.
func eachStep(rec *reader.Record, o reader.TrackOptions, within reader.Span, add addStep) (steps int64, err error) {
	if o.Window > 0 && within.Len() > pieceLength(o.Window) {
		return eachMean(rec, o, within, add)
	}
	for step, err := range rec.TrackWith(o, within) {
		if err == nil {
			err = add(step)
		}
		if err != nil {
			return steps, err
		}
		steps++
	}
	return steps, nil
}
