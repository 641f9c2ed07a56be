package plot

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// The frame, in pixels.
const (
	width        = 960
	margin       = 24
	headerHeight = 72
	fontSize     = 12
)

// The colours. Blue and orange stay apart for colour-blind readers.
const (
	paper     = "#ffffff"
	ink       = "#1f2328"
	faintInk  = "#59636e"
	rule      = "#d1d9e0"
	grid      = "#eaeef2"
	paleGrey  = "#dfe4ea"
	lightGrey = "#ccd4dd"
	grey      = "#b4bec9"
	paleBlue  = "#c3dbf4"
	blue      = "#2468b4"
	orange    = "#d4570f"
	violet    = "#8250df"
	highlight = "#fff1c2"
)

// Where a text lies from its x.
const (
	toRight = "start"
	centred = "middle"
	toLeft  = "end"
)

// A px is a coordinate, which prints to a tenth of a pixel.
type px float64

func (p px) String() string { return strconv.FormatFloat(math.Round(float64(p)*10)/10, 'f', -1, 64) }

// A canvas collects the elements of a picture whose x axis shows a span.
type canvas struct {
	body        bytes.Buffer
	span        reader.Span
	left, right px
	words       wording
}

// x returns the left edge of a position, or of the picture's nearest.
func (c *canvas) x(position int64) px {
	position = min(max(position, c.span.Start), c.span.End)
	return c.left + px(position-c.span.Start)*(c.right-c.left)/px(max(c.span.Len(), 1))
}

// middle returns the middle of what shows of s.
func (c *canvas) middle(s reader.Span) px { return (c.x(s.Start) + c.x(s.End)) / 2 }

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(&c.body, format+"\n", args...) }

func (c *canvas) rect(x0, y0, x1, y1 px, fill string) {
	c.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%s"/>`, x0, y0, x1-x0, y1-y0, fill)
}

func (c *canvas) line(x0, y0, x1, y1 px, stroke string) {
	c.add(`<path d="M%v %vL%v %v" stroke="%s"/>`, x0, y0, x1, y1, stroke)
}

func (c *canvas) text(x, y px, anchor, fill, text string) {
	c.add(`<text x="%v" y="%v" text-anchor="%s" fill="%s">%s</text>`, x, y, anchor, fill, escape(text))
}

// widthOf guesses the width of a text in the usual size.
func widthOf(text string) px { return px(textWidth(text) * fontSize) }

// axis draws the x axis at y, numbered from 1, and returns the y below it.
func (c *canvas) axis(y px, alphabet index.Alphabet, name string) px {
	c.line(c.left, y, c.right, y, faintInk)
	step := roundStep(c.span.Len()/9 + 1)
	for n := (c.span.Start/step + 1) * step; n <= c.span.End; n += step {
		x, label := c.middle(reader.Span{Start: n - 1, End: n}), tickLabel(n, step, alphabet)
		c.line(x, y, x, y+5, faintInk)
		c.text(min(x, width-4-widthOf(label)/2), y+19, centred, faintInk, label)
	}
	c.text((c.left+c.right)/2, y+39, centred, faintInk, name)
	return y + 39
}

// roundStep returns the first of 1, 2, 5, 10, 20, ... that reaches n.
func roundStep(n int64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range [...]int64{power, 2 * power, 5 * power} {
			if step >= n {
				return step
			}
		}
	}
}

func tickLabel(n, step int64, alphabet index.Alphabet) string {
	if step < 1e5 {
		return units.Commas(n)
	}
	label := strconv.FormatFloat(float64(n)/1e6, 'f', -1, 64) + " M"
	if alphabet == index.DNA {
		label += "b"
	}
	return label
}

// A key is an entry of the legend. Its mark is a path in a box of 14 by 12.
type key struct{ mark, fill, stroke, label string }

var gapKey = key{"M0 4h14v4H0z", ink, "none", "gap"}

func swatch(fill, label string) key { return key{"M0 1h14v10H0z", fill, "none", label} }

// legend draws keys in centred rows below y, and returns the y below them.
func (c *canvas) legend(y px, keys []key) px {
	const markWidth, spacing = 20, 16
	for y += 8; len(keys) > 0; {
		n, used := 0, px(-spacing)
		for ; n < len(keys) && (n == 0 || used+spacing+markWidth+widthOf(keys[n].label) <= width-2*margin); n++ {
			used += spacing + markWidth + widthOf(keys[n].label)
		}
		y += 20
		x := (width - used) / 2
		for _, k := range keys[:n] {
			c.add(`<path transform="translate(%v %v)" d="%s" fill="%s" stroke="%s" stroke-width="1.6"/>`, x, y-10, k.mark, k.fill, k.stroke)
			c.text(x+markWidth, y, toRight, ink, k.label)
			x += markWidth + widthOf(k.label) + spacing
		}
		keys = keys[n:]
	}
	return y
}

// write writes the picture, which reaches down to bottom, under a title and a
// line of facts.
func (c *canvas) write(w io.Writer, bottom px, title string, facts []string) error {
	const room = width - 2*margin
	var page canvas
	height, subtitle := px(math.Ceil(float64(bottom)))+margin-4, strings.Join(facts, " · ")
	title = escape(shorten(title, room/20.0))
	page.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%v" viewBox="0 0 %[1]d %[2]v" role="img" `+
		`font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="%d">`, width, height, fontSize)
	page.add(`<title>%s in %s</title>`, c.words.title, title)
	page.add(`<rect x=".5" y=".5" width="%d" height="%v" rx="8" fill="%s" stroke="%s"/>`, width-1, height-1, paper, rule)
	page.add(`<text x="%d" y="34" font-size="17" font-weight="bold" fill="%s">%s</text>`, margin, ink, title)
	page.text(margin, 54, toRight, faintInk, shorten(subtitle, room/(fontSize-1.0)))
	page.body.Write(c.body.Bytes())
	page.add(`</svg>`)
	_, err := page.body.WriteTo(w)
	return err
}
