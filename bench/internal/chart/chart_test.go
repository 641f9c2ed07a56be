package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"testing"
)

func TestSVG(t *testing.T) {
	const name = `<a & "b">`
	line := Line{name, []float64{1, 10, math.NaN(), 100}}
	var svg struct {
		Texts  []string `xml:"text"`
		Points []struct {
			Y float64 `xml:"cy,attr"`
		} `xml:"circle"`
	}
	if err := xml.Unmarshal(Chart{Panels: []Panel{{X: []float64{1, 2, 3, 4}, Lines: []Line{line}}}}.SVG(), &svg); err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(svg.Texts, name) {
		t.Errorf("the legend lacks %q: %q", name, svg.Texts)
	}
	for i, want := range []float64{top + height, top + height/2, top} {
		if got := svg.Points[i].Y; got != want {
			t.Errorf("point %d is at y = %g, want %g", i, got, want)
		}
	}
}
