// Package assay turns the oligos of order sheets into primer pairs with their
// probes, and says why a pair gives no product.
//
// A sheet has a pair in each row (rows.go), or an oligo in each row or record, and
// then their names pair them (names.go), or other cells of their rows do (cells.go).
// The same rule finds a role in a name, a cell and a heading. diagnosis.go explains
// the pairs that give nothing.
package assay

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader"
)

// A Panel is pairs and their oligos.
type Panel struct {
	Oligos     []reader.Oligo // those of one pair are together
	OligoNames []string
	PairNames  []string
}

// An Oligo is a primer or a probe, with its name.
type Oligo struct {
	Name, Letters string
	Role          reader.Role
}

// A group is the oligos that belong together. It is a pair if it is complete.
type group struct {
	name   string
	oligos []Oligo
}

func (g group) has(role reader.Role) bool {
	return slices.ContainsFunc(g.oligos, func(o Oligo) bool { return o.Role == role })
}

func (g group) complete() bool { return g.has(reader.ForwardPrimer) && g.has(reader.ReversePrimer) }

var roleNames = [...]string{reader.Primer: "primer", reader.ForwardPrimer: "forward", reader.ReversePrimer: "reverse", reader.Probe: "probe"}

// describe says which oligo has which role, with each name as show gives it.
func (g group) describe(show func(name string) string) string {
	var parts []string
	for _, o := range slices.SortedStableFunc(slices.Values(g.oligos), func(a, b Oligo) int { return cmp.Compare(a.Role, b.Role) }) {
		parts = append(parts, roleNames[o.Role]+" "+show(o.Name))
	}
	return strings.Join(parts, ", ")
}

// Add adds a pair. An oligo that is listed twice counts once.
func (p *Panel) Add(name string, oligos ...Oligo) {
	seen := map[Oligo]bool{}
	for _, o := range oligos {
		if !seen[o] {
			seen[o] = true
			p.Oligos = append(p.Oligos, reader.Oligo{Pattern: o.Letters, Role: o.Role, Pair: len(p.PairNames)})
			p.OligoNames = append(p.OligoNames, o.Name)
		}
	}
	p.PairNames = append(p.PairNames, name)
}

// HasProbe reports whether any pair has a probe.
func (p *Panel) HasProbe() bool {
	return slices.ContainsFunc(p.Oligos, func(o reader.Oligo) bool { return o.Role == reader.Probe })
}

// A Sheet is the patterns of one file.
type Sheet struct {
	Name     string
	Patterns []pattern.Pattern
}

// ReadSheet reads a file of patterns, as [pattern.Read] does.
func ReadSheet(file io.Reader, name string, o pattern.Options) (Sheet, error) {
	s := Sheet{Name: name}
	o.NamesMayRepeat = true // as a gene's does; AddSheets warns if a pair's does
	err := pattern.Read(file, name, o, func(p pattern.Pattern) error {
		if len(s.Patterns) == reader.MaxQueries {
			return fmt.Errorf("%s: one call takes %s oligos, and there are more; split them", name, units.Commas(reader.MaxQueries))
		}
		s.Patterns = append(s.Patterns, p)
		return nil
	})
	return s, err
}

// Options say how to pair the oligos of sheets.
type Options struct {
	Columns   []string // as in pattern.Options; their order gives the roles that headings do not
	Multiplex bool     // Oligos that cannot be paired are kept, and not refused.

	// Skip, if not nil, gets the fault of an oligo that cannot be paired, and says
	// whether to go on without it.
	Skip func(error) bool

	Warn func(message string) // may be nil
}

// AddSheets adds the pairs of some sheets, and returns a clause that says which
// oligos got which roles. Names pair oligos across the sheets.
func (p *Panel) AddSheets(sheets []Sheet, o Options) (told string, err error) {
	var groups []group
	var ways []string
	var singles []Oligo
	var keys []string
	for _, s := range sheets {
		rows := splitRows(s.Patterns)
		if len(rows) == len(s.Patterns) && !rolesOf(headings(columnsOf(rows, nil))).hasPair() {
			oligos, theirKeys := keyedOligos(s.Patterns)
			singles, keys = append(singles, oligos...), append(keys, theirKeys...)
			continue
		}
		byRow, way, err := pairRows(rows, o.Columns)
		if err != nil {
			return "", fmt.Errorf("%s: %w", s.Name, err)
		}
		groups, ways = append(groups, byRow...), append(ways, way)
	}
	byName, way := pairKeys(singles, keys)
	groups, ways = append(groups, byName...), slices.Compact(slices.DeleteFunc(append(ways, way), func(w string) bool { return w == "" }))

	var pairs int64
	var unpaired []string
	for _, g := range groups {
		if g.complete() || o.Multiplex {
			p.Add(g.name, g.oligos...)
		}
		if g.complete() {
			pairs++
			continue
		}
		for _, lone := range g.oligos {
			if name := table.Quote(lone.Name); o.Multiplex || o.Skip == nil || !o.Skip(errors.New("cannot pair "+name)) {
				unpaired = append(unpaired, name)
			}
		}
	}
	if name, ok := repeated(p.PairNames); ok && o.Warn != nil {
		o.Warn("several pairs have the same name, such as " + table.Quote(name) + "; in a table, --label-column chooses the names")
	}
	told = units.Plural(pairs, "pair")
	if pairs > 0 {
		told += " " + strings.Join(ways, ", and ")
	}
	switch {
	case len(p.Oligos) == 0 && unpaired == nil:
		return "", errors.New("there are no primers to pair")
	case unpaired == nil:
		return told, nil
	case o.Multiplex:
		return told + "; in no pair: " + someOf(unpaired), nil
	}
	advice := "give each oligo a name of its own, as x_F and x_R for the pair x, or give each pair a row"
	if len(singles) == 0 {
		advice = "a row needs a forward and a reverse primer, and may have a probe; --pattern-columns F,R[,P] chooses their columns"
	}
	return "", fmt.Errorf("cannot pair %s: %s; or add --multiplex to let any two primers make a product", someOf(unpaired), advice)
}

func repeated(names []string) (string, bool) {
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name] {
			return name, true
		}
		seen[name] = true
	}
	return "", false
}

// oligoOf returns a pattern as a primer of no known direction.
func oligoOf(p pattern.Pattern) Oligo {
	return Oligo{Name: cmp.Or(p.Name, p.Letters), Letters: p.Letters}
}

// mostListed is how many oligos or pairs get a mention each.
const mostListed = 20

func someOf(items []string) string {
	if len(items) > mostListed {
		items = append(items[:mostListed:mostListed], units.Commas(int64(len(items)-mostListed))+" more")
	}
	return units.List(items, "and")
}
