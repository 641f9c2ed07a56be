// Package region reads the regions that users ask about: region strings, and
// files of those or of BED, VCF, GFF3, GTF or other tools' tables. Whatever the
// source's convention, a Region is 0-based and half-open.
//
// A detector takes in the lines above the first row (preamble.go), and at that
// row returns a plan (detect.go): the format, the columns, and how they count. The
// user's choice of columns comes first (chosen.go), then a known header
// (dialects.go), then a known shape of row (shapes.go). Any other table is BED.
// The Reader follows the plan (rows.go), and warns once if there was reason to
// doubt it or if the first rows contradict it (evidence.go).
package region

import (
	"errors"
	"fmt"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// A Catalog is the records that regions may name.
type Catalog interface {
	Lookup(name []byte) (record int, ok bool, err error)
	Len() int
	Describe(record int) (name string, length int64, err error)
}

// A Region is positions inside a record. It is empty only if it is the whole of
// an empty record.
type Region struct {
	Record     int
	Start, End int64

	// Label is the BED name, VCF ID, GFF3 ID or GTF gene_id, or is empty.
	Label []byte
}

// An Error is a fault in one region, which does not touch the others.
type Error struct {
	File  string // empty for a region string given alone
	Line  int64
	Cause string

	unknownRecord bool
}

// IsUnknown reports whether err is that a region names no record of the catalog.
func IsUnknown(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.unknownRecord
}

func (e *Error) Error() string {
	if e.File == "" {
		return e.Cause
	}
	return fmt.Sprintf("%s: line %d: %s", e.File, e.Line, e.Cause)
}

// faultf returns an *Error that has yet to be given its place.
func faultf(format string, args ...any) error { return &Error{Cause: fmt.Sprintf(format, args...)} }

// Parse reads a 1-based, inclusive region string such as "chr1:1,000-2,000".
// The error is an *Error unless it is the catalog's.
func Parse(text string, c Catalog) (Region, error) {
	r, err := newResolver(c).parse([]byte(text))
	if e, ok := errors.AsType[*Error](err); ok {
		e.Cause = fmt.Sprintf("region %s: %s", quote(text), e.Cause)
	}
	return r, err
}

// A record is what a name resolves to.
type record struct {
	number int
	name   string
	length int64

	backslash bool // whether the name has one, and so could be another's with escapes
}

// oneBased returns the region from first to last, both counted from 1.
func (r *record) oneBased(first, last int64) (Region, error) {
	switch {
	case first == 0:
		return Region{}, faultf("there is no position 0: these coordinates are 1-based, so the first position is 1")
	case first > r.length:
		return Region{}, r.pastEnd("position", first)
	case last < first:
		return Region{}, r.backwards(first, last)
	case last > r.length:
		return Region{}, r.pastEnd("the end", last)
	}
	return Region{Record: r.number, Start: first - 1, End: last}, nil
}

// zeroBased returns the region from start up to end. A point between two
// positions becomes the position on each side of it.
func (r *record) zeroBased(start, end int64) (Region, error) {
	switch {
	case end < start:
		return Region{}, r.backwards(start, end)
	case end > r.length:
		return Region{}, r.pastEnd("the end", end)
	case start == end:
		start, end = max(start-1, 0), min(end+1, r.length)
	}
	return Region{Record: r.number, Start: start, End: end}, nil
}

func (r *record) backwards(start, end int64) error {
	return faultf("the end %d is before the start %d (%s has length %d)", end, start, quote(r.name), r.length)
}

func (r *record) pastEnd(what string, position int64) error {
	return faultf("%s %d is past the end of %s, which has length %d", what, position, quote(r.name), r.length)
}

// quote makes the user's text safe to show.
func quote[T string | []byte](text T) string { return table.Quote(text) }
