// Package chart draws line charts as SVG, with a logarithmic y axis.
package chart

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"

	"github.com/lrindex/lrindex/bench/internal/report"
)

// A Chart is panels side by side, with one y axis and one legend.
type Chart struct {
	Title, XLabel, YLabel string
	Panels                []Panel
}

// A Panel is lines over the same x values, which ascend.
type Panel struct {
	Title string
	X     []float64
	Lines []Line
}

// A Line has a y for each x of its panel. Those that are not positive are left out.
type Line struct {
	Name string
	Y    []float64
}

// The layout, in pixels.
const (
	left, top, bottom = 70, 64, 52
	width, height     = 290, 250 // of a panel
	gap, inset        = 24, 18   // between panels; from a panel's side to its points
	legendWidth       = 190
)

// Okabe and Ito's palette stays distinct with any colour vision.
var colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

type canvas struct {
	bytes.Buffer
	low, high float64  // the y axis spans these powers of ten
	names     []string // of the lines, in the legend's order
}

// SVG returns the chart as a self-contained file.
func (c Chart) SVG() []byte {
	v := newCanvas(c.Panels)
	right := float64(left + len(c.Panels)*(width+gap))
	fmt.Fprintf(v, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%d" font-family="sans-serif" font-size="12">`+"\n",
		right+legendWidth, top+height+bottom)
	v.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	v.text(left, 24, `font-size="15" font-weight="bold"`, c.Title)
	v.text(-(top + height/2), 18, `text-anchor="middle" transform="rotate(-90)"`, c.YLabel)
	for power := v.low; power <= v.high; power++ {
		v.text(left-6, v.y(power)+4, `text-anchor="end"`, report.Number(math.Pow(10, power)))
	}
	for i, panel := range c.Panels {
		v.panel(panel, float64(left+i*(width+gap)), c.XLabel)
	}
	for i, name := range v.names {
		y := float64(top + 10 + 20*i)
		v.line(name, [][2]float64{{right - 6, y}, {right + 14, y}})
		v.text(right+24, y+4, "", name)
	}
	v.WriteString("</svg>\n")
	return v.Bytes()
}

func newCanvas(panels []Panel) *canvas {
	v := &canvas{}
	var powers []float64
	for _, panel := range panels {
		for _, line := range panel.Lines {
			if !slices.Contains(v.names, line.Name) {
				v.names = append(v.names, line.Name)
			}
			for _, y := range line.Y {
				if y > 0 {
					powers = append(powers, math.Log10(y))
				}
			}
		}
	}
	if len(powers) > 0 {
		v.low, v.high = math.Floor(slices.Min(powers)), math.Ceil(slices.Max(powers))
	}
	v.high = max(v.high, v.low+1)
	return v
}

func (v *canvas) y(power float64) float64 { return top + height*(v.high-power)/(v.high-v.low) }

func (v *canvas) panel(p Panel, origin float64, xLabel string) {
	for power := v.low; power <= v.high; power++ {
		fmt.Fprintf(v, `<path d="M%g %.1fh%d" stroke="#ddd"/>`+"\n", origin, v.y(power), width)
	}
	fmt.Fprintf(v, `<rect x="%g" y="%d" width="%d" height="%d" fill="none" stroke="#888"/>`+"\n", origin, top, width, height)
	v.text(origin+width/2, top-10, `text-anchor="middle" font-weight="bold"`, p.Title)
	v.text(origin+width/2, top+height+38, `text-anchor="middle"`, xLabel)
	xs := make([]float64, len(p.X))
	for i, x := range p.X {
		xs[i] = origin + inset + (width-2*inset)*x/p.X[len(p.X)-1]
		v.text(xs[i], top+height+18, `text-anchor="middle"`, report.Number(x))
	}
	for _, line := range p.Lines {
		var points [][2]float64
		for i, y := range line.Y {
			if y > 0 {
				points = append(points, [2]float64{xs[i], v.y(math.Log10(y))})
			}
		}
		v.line(line.Name, points)
	}
}

func (v *canvas) line(name string, points [][2]float64) {
	colour := colours[slices.Index(v.names, name)%len(colours)]
	var path string
	for _, p := range points {
		path += fmt.Sprintf("%.1f,%.1f ", p[0], p[1])
		fmt.Fprintf(v, `<circle cx="%.1f" cy="%.1f" r="3" fill="%s"/>`+"\n", p[0], p[1], colour)
	}
	fmt.Fprintf(v, `<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`+"\n", path, colour)
}

func (v *canvas) text(x, y float64, attributes, text string) {
	fmt.Fprintf(v, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}
