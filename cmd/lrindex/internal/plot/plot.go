// Package plot draws the repeats of an index as a self-contained SVG.
//
// What is drawn is bounded by the picture's width, not by the input, so a file
// stays far below 1 MB. It has its own background, and reads the same on light
// and dark pages.
package plot

import (
	"fmt"
	"io"
	"iter"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// MaxShort is the longest region that is drawn as stacked bars.
const MaxShort = 300

// Index draws all the records of ix end to end, under a title. An index of one
// record is drawn as that record.
func Index(w io.Writer, ix *reader.Index, title string) error {
	info := ix.Info()
	if info.Records == 1 {
		rec, err := ix.RecordAt(0)
		if err != nil {
			return err
		}
		return Region(w, ix, rec, reader.Span{End: rec.Len()})
	}
	pieces := func(yield func(piece, error) bool) {
		var offset int64
		for rec, err := range ix.Records() {
			if err != nil {
				yield(piece{}, err)
				return
			}
			if !yield(piece{rec, reader.Span{End: rec.Len()}, offset}, nil) {
				return
			}
			offset += rec.Len()
		}
	}
	s := subject{info.Summary, title, reader.Span{End: info.Positions}, info.Records}
	return s.overview(w, pieces)
}

// Region draws a part of rec, a record of ix: as stacked bars if it is no longer
// than MaxShort, and otherwise as repeat length along it.
func Region(w io.Writer, ix *reader.Index, rec *reader.Record, region reader.Span) error {
	s := subject{ix.Info().Summary, rec.Name(), region, 1}
	if region.Len() != rec.Len() {
		s.title = place(rec, region)
	}
	if region.Len() > 0 && region.Len() <= MaxShort {
		return s.bars(w, rec)
	}
	return s.overview(w, func(yield func(piece, error) bool) { yield(piece{rec, region, 0}, nil) })
}

// A subject is what a picture shows.
type subject struct {
	index   index.Summary
	title   string
	span    reader.Span // on the axis
	records int64
}

// A piece is a part of a record. Adding offset gives its place on the axis.
type piece struct {
	record *reader.Record
	span   reader.Span
	offset int64
}

type pieces = iter.Seq2[piece, error]

// amount returns n positions in words, as "1,500 bases".
func (s subject) amount(n int64) string {
	switch s.index.Alphabet {
	case index.DNA:
		return units.Plural(n, "base")
	case index.Protein:
		return units.Plural(n, "residue")
	}
	return units.Plural(n, "byte")
}

// describe returns the first facts under the title.
func (s subject) describe() []string {
	facts := []string{s.amount(s.span.Len())}
	if s.records != 1 {
		facts[0] += " in " + units.Plural(s.records, "record")
	}
	switch {
	case s.index.BothStrands:
		facts = append(facts, "both strands")
	case s.index.Alphabet == index.DNA:
		facts = append(facts, "forward strand")
	}
	if s.index.IsComparison() {
		facts = append(facts, "shared with "+units.Quorum(s.index.Quorum, s.index.Backgrounds))
	}
	if least := s.amount(s.index.MinLength) + " or more"; s.index.Mismatches > 0 {
		facts = append(facts, "up to "+units.Plural(int64(s.index.Mismatches), "mismatch")+" in "+least)
	} else if s.index.MinLength > 1 {
		facts = append(facts, "exact in "+least)
	}
	return facts
}

// A wording is what a picture calls repeats.
type wording struct{ one, many, title, length string }

func (s subject) wording() wording {
	if s.index.IsComparison() {
		return wording{"shared stretch", "shared stretches", "Shared stretches", "shared length"}
	}
	return wording{"repeat", "repeats", "Repeats", "repeat length"}
}

// place names a part of a record as the commands do.
func place(rec *reader.Record, s reader.Span) string {
	return fmt.Sprintf("%s:%s", shorten(rec.Name(), 40), interval(s))
}

// interval gives a span 1-based and inclusive.
func interval(s reader.Span) string {
	if s.Len() == 1 {
		return units.Commas(s.End)
	}
	return units.Commas(s.Start+1) + "-" + units.Commas(s.End)
}
