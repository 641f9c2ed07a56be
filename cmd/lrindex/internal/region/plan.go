package region

import "fmt"

// A plan says what a file is. Detection and the user's flags fill in the same
// one, and reading does not change it.
type plan struct {
	syntax syntax

	// The rest is for a table.
	separator  byte
	places     []place // two for a table of pairs
	convention convention
	label      int
	width      int      // It must be right in every row.
	ref        int      // an allele, which a position reaches to the end of
	columns    int      // as many as the header has, or the first row
	limit      int      // how many of them a row is cut into
	dialect    *dialect // of the header, if it is known

	isBED      bool // with any of its separators, and with the quick reader
	twoColumns bool // a name and a number with no header, which are taken for positions

	doubt        string // why the convention may be wrong
	countsPoints bool   // whether rows whose start is their end add to the doubt
}

type syntax uint8

const (
	tableSyntax syntax = iota
	vcfSyntax
	gffSyntax
	stringSyntax
)

// A convention is how a table counts positions.
type convention uint8

const (
	unknown         convention = iota
	zeroBased                  // and half-open, like BED
	oneBased                   // and inclusive
	zeroBasedClosed            // from 0, and inclusive
)

// A place is the columns of one region. A single position is its own end, and a
// region string has only a name.
type place struct{ name, start, end int }

var bedColumns = place{0, 1, 2}

const bedLabel = 3

func newPlan(c convention, places ...place) *plan {
	return &plan{convention: c, places: places, label: none, width: none, ref: none}
}

func (p *plan) holdsStrings() bool  { return p.places[0].start == none }
func (p *plan) hasBEDColumns() bool { return len(p.places) == 1 && p.places[0] == bedColumns }
func (p *plan) hasEscapes() bool    { return p.dialect != nil && p.dialect.own }

// assume notes the first reason to doubt the convention.
func (p *plan) assume(reason string) {
	if p.doubt == "" {
		p.doubt = reason
	}
}

// reading says how the table is read, for a warning.
func (p *plan) reading() string {
	switch at := p.places[0]; {
	case len(p.places) == 2:
		return "as pairs of regions"
	case at.start == at.end:
		return fmt.Sprintf("as 1-based positions in column %d", at.start+1)
	case p.convention == oneBased:
		return "as 1-based and inclusive"
	}
	return "as BED, which counts from 0"
}
