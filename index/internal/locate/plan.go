package locate

import (
	"cmp"
	"context"
	"slices"
)

// A coreGroup is the probes that have room for a core of one length.
type coreGroup struct {
	core   int64
	probes []uint32
	forms  float64 // their sum

	// The cheapest plan for this group and all longer ones costs this much. It
	// begins with a table for some groups or, if for none, by scanning this one.
	cost       float64
	tabled     int
	seedLayout seedLayout
}

// A plan shares out some probes among the filters. Every plan finds the same sites.
type plan struct {
	groups []coreGroup
	cost   float64
}

// plan gives each probe to a filter, unless ctx ends.
func (s *Search) plan(ctx context.Context) {
	plans := []plan{s.cheapest(ctx, coreSource{})}
	if s.mismatches > 0 && slices.ContainsFunc(s.probes, func(p probe) bool { return p.fixed != ends{} }) {
		plans = append(plans, s.cheapest(ctx, coreSource{fixedEnd: true}))
	}
	if s.gates != nil {
		forward, reverse := s.cheapest(ctx, coreSource{gate: s.gates[0]}), s.cheapest(ctx, coreSource{gate: s.gates[1]})
		plans = append(plans, plan{append(forward.groups, reverse.groups...), forward.cost + reverse.cost})
	}
	best := slices.MinFunc(plans, func(a, b plan) int { return cmp.Compare(a.cost, b.cost) })
	for groups := best.groups; len(groups) > 0 && ctx.Err() == nil; groups = groups[max(groups[0].tabled, 1):] {
		g := groups[0]
		if g.tabled == 0 {
			for i, number := range g.probes {
				if ended(ctx, i) {
					return
				}
				s.scan.add(&s.text, number, &s.probes[number])
			}
			continue
		}
		for _, longer := range groups[1:g.tabled] {
			g.probes = append(g.probes, longer.probes...)
		}
		s.tables = append(s.tables, newSeedTable(ctx, s, g.seedLayout, g.probes))
	}
}

// cheapest returns the best plan with cores from one source. Longer probes can
// share the table of shorter ones, or have a more selective one of their own at
// the price of more lookups. Dynamic programming finds the cheapest split.
func (s *Search) cheapest(ctx context.Context, from coreSource) plan {
	groups := append(s.groups(ctx, from), coreGroup{})
	for i := len(groups) - 2; i >= 0; i-- {
		g := &groups[i]
		g.cost = s.scanCost(len(g.probes)) + groups[i+1].cost
		for _, l := range from.layouts(s.mismatches, g.core, s.text.Bits) {
			cost, forms := s.tableCost(l), 0.0
			for j := i; j < len(groups)-1; j++ {
				forms += groups[j].forms
				if total := cost(forms) + groups[j+1].cost; total < g.cost {
					g.cost, g.tabled, g.seedLayout = total, j+1-i, l
				}
			}
		}
	}
	return plan{groups[:len(groups)-1], groups[0].cost}
}

// groups returns the groups that have probes, from the shortest core up. A gate's
// have only the probes of its strand.
func (s *Search) groups(ctx context.Context, from coreSource) (groups []coreGroup) {
	var byCore [longestCore + 1]coreGroup
	for i := range s.probes {
		if ended(ctx, i) {
			return nil
		}
		p := &s.probes[i]
		if from.gate != nil && from.gate.reverse != p.reverse {
			continue
		}
		core, forms := from.longestCore(p, &s.text)
		if core = min(core, longestCore); core > 32 {
			core &^= 7 // Fewer groups make planning quicker.
		}
		g := &byCore[core]
		g.core, g.probes, g.forms = core, append(g.probes, uint32(i)), g.forms+float64(forms)
	}
	for _, g := range byCore {
		if g.probes != nil {
			groups = append(groups, g)
		}
	}
	return groups
}
