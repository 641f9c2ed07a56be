package assay

import (
	"fmt"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader"
)

// A Diagnosis watches a search, and says why some pairs gave no product.
type Diagnosis struct {
	panel   *Panel
	options reader.PCROptions
	pairs   []pairState
}

type pairState struct {
	amplified, mixed bool // whether it has a product of its own, and one with another pair
	found            [reader.Probe + 1]bool

	// latest has the last site of a forward and of a reverse primer, on each strand.
	latest [2][2]place

	// nearest has, for each arrangement, the fewest bases that span a site of each
	// primer, or 0 if there are no such sites.
	nearest [arrangements]int64
}

// A place is a site, or none if it ends at 0.
type place struct {
	record int
	reader.Span
}

// An arrangement is how the sites of a pair's two primers lie in one record.
type arrangement int

const (
	facing      arrangement = iota // as in a product
	overlapping                    // on opposite strands
	sameWay
	backToBack
	arrangements
)

// NewDiagnosis prepares for a search of p with some options, which have a MaxSize.
func NewDiagnosis(p *Panel, o reader.PCROptions) *Diagnosis {
	return &Diagnosis{p, o, make([]pairState, len(p.PairNames))}
}

// Site takes the next site of the search.
func (d *Diagnosis) Site(s reader.Site) {
	oligo := d.panel.Oligos[s.Query]
	pair := &d.pairs[oligo.Pair]
	if pair.found[oligo.Role] = true; pair.amplified || oligo.Role != reader.ForwardPrimer && oligo.Role != reader.ReversePrimer {
		return
	}
	own, strand := oligo.Role-reader.ForwardPrimer, 0
	if s.Reverse {
		strand = 1
	}
	for otherStrand, other := range pair.latest[1-own] {
		if other.End == 0 || other.record != s.Record.Number() {
			continue
		}
		a := backToBack
		switch {
		case strand == otherStrand:
			a = sameWay
		case s.Start < other.End:
			a = overlapping
		case s.Reverse:
			a = facing
		}
		if size := max(s.End, other.End) - other.Start; pair.nearest[a] == 0 || size < pair.nearest[a] {
			pair.nearest[a] = size
		}
	}
	pair.latest[own][strand] = place{s.Record.Number(), s.Span}
}

// Product notes that a primer from each of two pairs, which may be the same, gave a product.
func (d *Diagnosis) Product(a, b int) {
	if a == b {
		d.pairs[a].amplified = true
	} else {
		d.pairs[a].mixed, d.pairs[b].mixed = true, true
	}
}

// Warnings returns one for each pair that gave no product, or for the first of many.
// A primer in no pair is content with a product that it shares.
func (d *Diagnosis) Warnings() (warnings []string) {
	groups := make([]group, len(d.pairs))
	for i, o := range d.panel.Oligos {
		groups[o.Pair].oligos = append(groups[o.Pair].oligos, Oligo{d.panel.OligoNames[i], o.Pattern, o.Role})
	}
	var failed int64
	for i, pair := range d.pairs {
		if pair.amplified || pair.mixed && !groups[i].complete() {
			continue
		}
		if failed++; failed <= mostListed {
			warnings = append(warnings, fmt.Sprintf("%s gives no product: %s", table.Quote(d.panel.PairNames[i]), d.why(groups[i], pair)))
		}
	}
	if failed > mostListed {
		warnings = append(warnings, fmt.Sprintf("in all, %s give no product; --count shows which", units.Plural(failed, "pair")))
	}
	return warnings
}

// longestPrimer is the most bases that usually bind. The shortest usual tails, such
// as M13's, add 18 to a primer of 18 or more.
const longestPrimer = 35

func (d *Diagnosis) why(g group, pair pairState) string {
	var lost, long []string
	for _, o := range g.oligos {
		if o.Role != reader.Probe && !pair.found[o.Role] {
			if lost = append(lost, table.Quote(o.Name)); len(o.Letters) > longestPrimer {
				long = append(long, fmt.Sprintf("; with %d bases, %s probably has an adapter, so give only the part that binds", len(o.Letters), table.Quote(o.Name)))
			}
		}
	}
	switch {
	case lost != nil:
		return fmt.Sprintf("there is no site of %s with --mismatches %d and --anchor %d%s",
			units.List(lost, "or"), d.options.Mismatches, d.options.Anchor, strings.Join(long, ""))
	case !g.has(reader.Primer) && !g.has(reader.ForwardPrimer) && !g.has(reader.ReversePrimer):
		return "it is a probe, and belongs to no pair"
	case !g.complete():
		return "no primer faces its sites at the distance of a product"
	}
	// A large genome has stray sites, and some face each other from afar. What else
	// is near enough is then the likelier cause, so it comes first.
	var reasons []string
	for _, a := range []arrangement{sameWay, overlapping, backToBack, facing} {
		if size := pair.nearest[a]; size > 0 && (a == facing || size <= d.options.MaxSize || pair.nearest[facing] == 0) {
			reasons = append(reasons, d.describe(a, size))
		}
	}
	switch {
	case reasons == nil:
		return "no record has a site of both primers"
	case pair.nearest[sameWay] > 0 && g.has(reader.Probe):
		return strings.Join(reasons, "; elsewhere ") + "; check too that the probe was not read as a primer"
	}
	return strings.Join(reasons, "; elsewhere ")
}

func (d *Diagnosis) describe(a arrangement, size int64) string {
	switch o := d.options; {
	case a == sameWay:
		return "its primers face the same way, so one may be written as its reverse complement (write each 5' to 3' on its own strand)"
	case a == overlapping:
		return "its primers overlap"
	case a == backToBack && !o.Circular:
		return "its primers face away from each other (on a plasmid or another circle, add --circular)"
	case a == backToBack:
		return "its primers face away from each other, and the way around the circle is not of a size from --min-size to --max-size"
	case size < o.MinSize:
		return fmt.Sprintf("its primers lie too close together: the shortest product would have %s, and --min-size is %s", units.Plural(size, "base"), units.Commas(o.MinSize))
	default:
		return fmt.Sprintf("its primers lie too far apart: the shortest product would have %s, and --max-size is %s", units.Plural(size, "base"), units.Commas(o.MaxSize))
	}
}
