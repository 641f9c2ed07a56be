package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader"
)

const (
	maxArcs     = 40
	tallestArc  = 110
	stubHeight  = 14
	sameArcNear = 3 // pixels within which two arcs' feet count as the same
)

// An arc joins a repeat to a copy. If the picture does not show the copy, it is
// a stub at from.
type arc struct {
	repeat   piece
	copies   reader.Copies
	from, to px
	stub     bool
}

// longestFirst returns the longest repeat of each column that has one.
func longestFirst(columns []column) (repeats []piece) {
	for _, c := range columns {
		if c.longest.span.Len() > 0 {
			repeats = append(repeats, c.longest)
		}
	}
	slices.SortStableFunc(repeats, func(a, b piece) int { return cmp.Compare(b.span.Len(), a.span.Len()) })
	return slices.Compact(repeats)
}

// findArcs returns the arcs of the first repeats, without those that would lie
// over another, such as the one back from the copy.
func (s subject) findArcs(c *canvas, repeats []piece, parts pieces) ([]arc, error) {
	if !s.index.HasCopies() {
		return nil, nil
	}
	var candidates []arc
	holding := map[int]piece{} // the pieces that show the copies' records
	for _, r := range repeats {
		copies, err := r.record.Copies(r.span)
		if err != nil {
			return nil, err
		}
		if copies.Count > 0 {
			candidates = append(candidates, arc{repeat: r, copies: copies})
			holding[copies.Other.Record.Number()] = piece{}
		}
	}
	for part, err := range parts {
		if err != nil {
			return nil, err
		}
		if _, ok := holding[part.record.Number()]; ok {
			holding[part.record.Number()] = part
		}
	}
	var arcs []arc
	for _, a := range candidates {
		if a.place(c, holding[a.copies.Other.Record.Number()]); len(arcs) < maxArcs && !slices.ContainsFunc(arcs, a.hiddenBy) {
			arcs = append(arcs, a)
		}
	}
	return arcs, nil
}

// place sets the arc's feet, given the piece that shows its copy's record, if any.
func (a *arc) place(c *canvas, shown piece) {
	other := a.copies.Other.Span
	a.from = c.middle(shift(a.repeat.span, a.repeat.offset))
	a.to = c.middle(shift(other, shown.offset))
	if a.stub = other.End <= shown.span.Start || other.Start >= shown.span.End; a.stub {
		a.to = a.from
	}
}

func shift(s reader.Span, by int64) reader.Span {
	return reader.Span{Start: s.Start + by, End: s.End + by}
}

func (a *arc) feet() (left, right px) { return min(a.from, a.to), max(a.from, a.to) }

func (a *arc) hiddenBy(b arc) bool {
	left, right := a.feet()
	bLeft, bRight := b.feet()
	return a.stub == b.stub && max(left-bLeft, bLeft-left, right-bRight, bRight-right) < sameArcNear
}

// height grows as the root of the width, so that near copies still show.
func (a *arc) height() px {
	left, right := a.feet()
	return stubHeight + (tallestArc-stubHeight)*px(math.Sqrt(float64(right-left)/width))
}

func arcsHeight(arcs []arc) (height px) {
	for _, a := range arcs {
		height = max(height, a.height()+4)
	}
	return px(math.Ceil(float64(height)))
}

// path rises from y. A copy too near for an arch gets a loop.
func (a *arc) path(y px) string {
	if a.stub {
		return fmt.Sprintf("M%v %vv-%dm-3 4l3-4 3 4", a.from, y, stubHeight)
	}
	left, right := a.feet()
	lean := max(0, 10-(right-left)/2) - (right-left)/12
	control := y - a.height()*4/3
	return fmt.Sprintf("M%v %vC%v %v %v %v %v %v", left, y, left-lean, control, right+lean, control, right, y)
}

func (a *arc) key() key {
	const arch = "M1 11C1-2 13-2 13 11"
	switch {
	case a.stub:
		return key{"M7 12V1m-3 4l3-4 3 4", "none", faintInk, "copy outside the picture"}
	case a.copies.Other.Reverse:
		return key{arch, "none", violet, "inverted copy"}
	}
	return key{arch, "none", orange, "direct copy"}
}

// drawArcs draws the arcs up from y, the longest repeats' boldest and on top,
// and a dot on each repeat's peak in the chart.
func (ch chart) drawArcs(arcs []arc, y px) (keys []key) {
	for _, a := range slices.Backward(arcs) {
		k, length := a.key(), float64(a.repeat.span.Len())
		weight := px(math.Sqrt(length / float64(arcs[0].repeat.span.Len())))
		ch.add(`<g fill="%s"><title>%s</title>`, k.stroke, escape(place(a.repeat.record, a.repeat.span)+": "+describeCopies(a.copies)))
		ch.add(`<path d="%s" fill="none" stroke="%s" stroke-width="%v" opacity="%v"/>`, a.path(y), k.stroke, 0.8+1.3*weight, 0.55+0.3*weight)
		for _, x := range slices.Compact([]px{a.from, a.to}) {
			ch.add(`<circle cx="%v" cy="%v" r="2.6" stroke="%s" stroke-width=".7"/>`, x, ch.y(length), paper)
		}
		ch.add(`</g>`)
		keys = append(keys, k)
	}
	slices.SortFunc(keys, func(a, b key) int { return cmp.Or(cmp.Compare(a.mark, b.mark), cmp.Compare(a.label, b.label)) })
	return slices.Compact(keys)
}

func describeCopies(c reader.Copies) string {
	text := fmt.Sprintf("%s copies, another at %s", units.Commas(c.Count), place(c.Other.Record, c.Other.Span))
	if c.Other.Reverse {
		text += ", inverted"
	}
	return text
}
