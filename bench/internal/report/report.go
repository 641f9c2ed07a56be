// Package report writes measurements as Markdown, for two readers. A developer
// gets all of a report. The published page is for someone who is choosing a
// tool, and never has targets or comparisons with an older lrindex.
package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Report is a series of paragraphs and tables, and the verdicts on targets.
type Report struct {
	targets *Table
	blocks  []fmt.Stringer
	aside   *Report
}

// Older is what a table or a paragraph calls an older lrindex: the flag that
// gives it. Whatever names that flag, or one that starts like it, is left off
// the page.
const Older = "--against"

// Aside returns the part of the report that is left off the page.
func (r *Report) Aside() *Report {
	if r.aside == nil {
		r.aside = new(Report)
	}
	return r.aside
}

type paragraph string

func (p paragraph) String() string { return string(p) + "\n" }

// Paragraph adds Markdown text.
func (r *Report) Paragraph(markdown string) { r.blocks = append(r.blocks, paragraph(markdown)) }

// Table adds a table, to be filled by the caller.
func (r *Report) Table(header ...string) *Table {
	t := &Table{rows: [][]string{header}}
	r.blocks = append(r.blocks, t)
	return t
}

// AtLeast records a figure whose target is limit or more.
func (r *Report) AtLeast(what string, value, limit float64, unit Unit) {
	r.target(what, value, value >= limit, "≥ "+unit(limit), unit)
}

// AtMost records a figure whose target is limit or less.
func (r *Report) AtMost(what string, value, limit float64, unit Unit) {
	r.target(what, value, value <= limit, "≤ "+unit(limit), unit)
}

func (r *Report) target(what string, value float64, met bool, target string, unit Unit) {
	if r.targets == nil {
		r.targets = &Table{rows: [][]string{{"figure", "measured", "target", "met"}}}
	}
	if math.IsNaN(value) {
		r.targets.Row(what, unknown, target, unknown)
		return
	}
	r.targets.Row(what, unit(value), target, Verdict(met))
}

// Verdict returns yes, or a no that stands out.
func Verdict(holds bool) string {
	if holds {
		return "yes"
	}
	return "**no**"
}

// String returns all of the report: the targets, the rest in order, and the aside.
func (r *Report) String() string {
	var parts []string
	if r.targets != nil {
		parts = append(parts, r.targets.String())
	}
	parts = append(parts, r.texts()...)
	if r.aside != nil {
		parts = append(parts, r.aside.String())
	}
	return strings.Join(parts, "\n")
}

// Page returns what is published of the report.
func (r *Report) Page() string {
	return strings.Join(slices.DeleteFunc(r.texts(), func(text string) bool { return strings.Contains(text, Older) }), "\n")
}

func (r *Report) texts() (texts []string) {
	for _, block := range r.blocks {
		texts = append(texts, block.String())
	}
	return texts
}

// Splice returns document with body between the comments that mark the section
// called name, in place of what was there.
func Splice(document, name, body string) (string, error) {
	begin, end := "<!-- begin "+name+" -->\n", "<!-- end "+name+" -->"
	before, rest, _ := strings.Cut(document, begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return "", fmt.Errorf("no section between %s and %s", strings.TrimSpace(begin), end)
	}
	return before + begin + body + "\n" + end + after, nil
}
