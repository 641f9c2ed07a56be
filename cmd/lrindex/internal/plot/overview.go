package plot

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/reader"
)

// An overview has, from the top, the arcs, a strip of the records, and a chart
// of repeat length.
const (
	chartHeight = 230
	stripHeight = 18
	minBlock    = 4 // the width from which a record has its own block in the strip
)

func (s subject) overview(w io.Writer, parts pieces) error {
	c := &canvas{words: s.wording(), span: s.span, left: 80, right: width - margin}
	p := newProfile(s.span, int64(c.right-c.left))
	var blocks []block
	for part, err := range parts {
		if err == nil {
			err = p.add(part)
		}
		if err != nil {
			return err
		}
		blocks = c.appendBlock(blocks, part)
	}
	p.closeColumn()
	repeats := longestFirst(p.columns)
	arcs, err := s.findArcs(c, repeats, parts)
	if err != nil {
		return err
	}

	stripTop := headerHeight + arcsHeight(arcs)
	if len(repeats) > 0 && !s.index.HasCopies() && !s.index.IsComparison() {
		c.text(margin, headerHeight, toRight, faintInk, s.whyNoArcs())
		stripTop += fontSize + 2
	}
	chart := newChart(c, stripTop+stripHeight+14, repeats)
	c.drawStrip(stripTop, blocks)
	keys := chart.draw(p.columns, stripTop)
	keys = append(keys, chart.drawArcs(arcs, stripTop)...)
	axisName := "position"
	if s.records != 1 {
		axisName = "position, with the records end to end"
	}
	bottom := c.legend(c.axis(chart.bottom, s.index.Alphabet, axisName), keys)
	return c.write(w, bottom, s.title, s.overviewFacts(repeats))
}

func (s subject) overviewFacts(repeats []piece) []string {
	if len(repeats) == 0 {
		return append(s.describe(), "no "+s.wording().many)
	}
	longest := repeats[0]
	where := interval(longest.span)
	if s.records != 1 {
		where = place(longest.record, longest.span)
	}
	return append(s.describe(), fmt.Sprintf("longest %s: %s at %s", s.wording().one, s.amount(longest.span.Len()), where))
}

// whyNoArcs is for an index without copies.
func (s subject) whyNoArcs() string {
	switch {
	case s.index.Mismatches == 0:
		return "no arcs: build without --lean to see the copies"
	case s.index.Lean:
		return "no arcs: lrindex locate finds the copies, in an index built without --lean"
	}
	return "no arcs: lrindex locate finds the copies"
}

// A block of the strip is one record, or a run of records too short to see.
type block struct {
	left, right px
	name        string
	number      int
	short       bool
}

func (c *canvas) appendBlock(blocks []block, part piece) []block {
	shown := shift(part.span, part.offset)
	b := block{left: c.x(shown.Start), right: c.x(shown.End), name: part.record.Name(), number: part.record.Number()}
	b.short = b.right-b.left < minBlock
	if n := len(blocks); n > 0 && b.short && blocks[n-1].short {
		blocks[n-1].right = b.right
		return blocks
	}
	return append(blocks, b)
}

// label is the name if a useful part of it fits, and otherwise the record's number.
func (b block) label() string {
	room := float64(b.right-b.left) / fontSize
	switch {
	case textWidth(b.name) < room || b.short:
		return b.name
	case room > 10:
		return shorten(b.name, room-2)
	}
	return fmt.Sprint("#", b.number+1)
}

func (c *canvas) drawStrip(top px, blocks []block) {
	// A block too thin to see would give its two neighbours one shade.
	blocks = slices.DeleteFunc(blocks, func(b block) bool { return b.right-b.left < 1 })
	for i, b := range blocks {
		if b.short {
			b.name = "short records"
		}
		fill := paleGrey
		if i%2 == 1 {
			fill = grey
		}
		c.add(`<g><title>%s</title>`, escape(shorten(b.name, 40)))
		c.rect(b.left, top, b.right, top+stripHeight, fill)
		if label := b.label(); widthOf(label) < b.right-b.left {
			c.text((b.left+b.right)/2, top+13, centred, ink, label)
		}
		c.add(`</g>`)
	}
}

// A chart shows lengths from 1 to a power of ten.
type chart struct {
	*canvas
	top, bottom px
	decades     int
}

func newChart(c *canvas, top px, repeats []piece) chart {
	ch := chart{c, top, top + chartHeight, 1}
	for limit := int64(10); len(repeats) > 0 && limit < repeats[0].span.Len(); limit *= 10 {
		ch.decades++
	}
	return ch
}

// y returns the height of a length. Length 1 is a little above the bottom, where
// there is no repeat.
func (ch chart) y(length float64) px {
	const foot = 6
	if length == 0 {
		return ch.bottom
	}
	return ch.bottom - foot - px(math.Log10(length)/float64(ch.decades))*(chartHeight-foot)
}

func (ch chart) draw(columns []column, stripTop px) []key {
	keys := []key{swatch(blue, "longest "+ch.words.one)}
	ch.drawScale()
	ch.drawArea(columns, blue, func(c column) float64 { return float64(c.longest.span.Len()) })
	if ch.span.Len() > int64(len(columns)) { // The median of one position would only hide it.
		ch.drawArea(columns, paleBlue, func(c column) float64 { return c.median })
		keys = append(keys, swatch(paleBlue, "median"))
	}
	ch.drawBands(columns, paleGrey, ch.top, ch.bottom, func(c column) bool { return c.symbols == 0 })
	below := stripTop + stripHeight
	if ch.drawBands(columns, ink, below, below+4, func(c column) bool { return c.symbols < c.span.Len() }) {
		keys = append(keys, gapKey)
	}
	return keys
}

func (ch chart) drawScale() {
	for decade, length := 0, int64(1); decade <= ch.decades; decade, length = decade+1, length*10 {
		y := ch.y(float64(length))
		label := "100"[:1+decade%3] + [...]string{"", " k", " M", " G", " T"}[decade/3]
		ch.line(ch.left, y, ch.right, y, grid)
		ch.line(ch.left-5, y, ch.left, y, faintInk)
		ch.text(ch.left-8, y+4, toLeft, faintInk, label)
	}
	ch.line(ch.left, ch.top, ch.left, ch.bottom, faintInk)
	ch.add(`<text transform="translate(%d %v) rotate(-90)" text-anchor="middle" fill="%s">%s (log scale)</text>`,
		margin+2, (ch.top+ch.bottom)/2, faintInk, ch.words.length)
}

// drawArea fills each column up to a length. The outline keeps a lone peak visible.
func (ch chart) drawArea(columns []column, fill string, length func(column) float64) {
	var path strings.Builder
	y := ch.bottom
	for _, c := range columns {
		if next := ch.y(length(c)); next != y {
			y = next
			fmt.Fprintf(&path, "H%vV%v", ch.x(c.span.Start), y)
		}
	}
	ch.add(`<path d="M%v %v%sH%vV%[2]vz" fill="%[5]s" stroke="%s" stroke-width=".6"/>`,
		ch.left, ch.bottom, path.String(), ch.right, fill, blue)
}

// drawBands fills the chosen columns from top to bottom, and reports whether
// there were any.
func (ch chart) drawBands(columns []column, fill string, top, bottom px, chosen func(column) bool) (drawn bool) {
	for i := 0; i < len(columns); i++ {
		if !chosen(columns[i]) {
			continue
		}
		band := reader.Span{Start: columns[i].span.Start}
		for ; i < len(columns) && chosen(columns[i]); i++ {
			band.End = columns[i].span.End
		}
		ch.rect(ch.x(band.Start), top, ch.x(band.End), bottom, fill)
		drawn = true
	}
	return drawn
}
