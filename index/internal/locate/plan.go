package locate

import (
	"math"
	"math/bits"
)

// A Search is a batch made ready. It is safe for concurrent use.
type Search struct {
	text       Text
	fields     fields
	mismatches int
	circular   bool

	probes  []probe
	longest int64 // of them
	scan    scan
	tables  []*seedTable
	known   []Site

	chunk int64 // the starts in each
	room  int   // for candidates in a window
}

// Prepare returns the search for the sites of b's queries that have up to some
// mismatches and, if circular, may cross a record's end. b must not be used again.
func (b *Batch) Prepare(mismatches int, circular bool) *Search {
	s := b.unplanned(mismatches, circular)
	s.plan()
	return s
}

// unplanned returns a search whose probes have yet to be given to a filter.
func (b *Batch) unplanned(mismatches int, circular bool) *Search {
	s := &Search{
		text: b.text, fields: newFields(b.text.Bits), mismatches: mismatches, circular: circular,
		probes: b.probes, scan: scan{mismatches: mismatches}, known: b.known, room: deliverySize + 4*len(b.probes),
	}
	for i := range s.probes {
		p := &s.probes[i]
		s.longest = max(s.longest, p.length)
		if p.length >= longProbe && mismatches == 0 && p.degenerate == nil {
			p.exact = newTwoWay(p.codes, p.length)
		}
	}
	// A small text has smaller chunks, so that each thread gets some. A chunk
	// reads on for the length of a probe, which must not outweigh its own.
	s.chunk = max(min(max(int64(1)<<bits.Len64(uint64(s.text.Length/64)), 1<<16), 1<<20), s.longest)
	return s
}

// Chunks returns the number of chunks to search.
func (s *Search) Chunks() int64 {
	if len(s.probes) == 0 {
		return 0
	}
	return (s.text.Length + s.chunk - 1) / s.chunk
}

func (s *Search) starts(chunk int64) Span {
	return Span{chunk * s.chunk, min((chunk+1)*s.chunk, s.text.Length)}
}

// A group is the probes that have room for a core of one length.
type group struct {
	core   int64
	probes []uint32
	forms  float64 // their sum

	// The cheapest plan for this group and all longer ones costs this much. It
	// begins with a table for some groups or, if for none, by scanning this one.
	cost   float64
	tabled int
	layout layout
}

// plan gives each probe to a filter. Longer probes can share the table of
// shorter ones, or have a more selective one of their own at the price of more
// lookups. Dynamic programming finds the cheapest split. Every plan finds the
// same sites.
func (s *Search) plan() {
	groups := append(s.groups(), group{})
	for i := len(groups) - 2; i >= 0; i-- {
		g := &groups[i]
		g.cost = s.scanCost(len(g.probes)) + groups[i+1].cost
		for _, l := range layouts(s.mismatches, g.core, s.text.Bits) {
			cost, forms := s.tableCost(l), 0.0
			for j := i; j < len(groups)-1; j++ {
				forms += groups[j].forms
				if total := cost(forms) + groups[j+1].cost; total < g.cost {
					g.cost, g.tabled, g.layout = total, j+1-i, l
				}
			}
		}
	}
	for ; len(groups) > 1; groups = groups[max(groups[0].tabled, 1):] {
		g := groups[0]
		if g.tabled == 0 {
			for _, number := range g.probes {
				s.scan.add(&s.text, number, &s.probes[number])
			}
			continue
		}
		for _, longer := range groups[1:g.tabled] {
			g.probes = append(g.probes, longer.probes...)
		}
		s.tables = append(s.tables, newSeedTable(s, g.layout, g.probes))
	}
}

// groups returns the groups that have probes, from the shortest core up.
func (s *Search) groups() (groups []group) {
	var byCore [longestCore + 1]group
	for i := range s.probes {
		core, forms := s.probes[i].longestOfFewForms(len(s.text.Letters))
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

// layouts returns those that fit a core, and whose shapes fit a word.
func layouts(mismatches int, core, codeBits int64) (all []layout) {
	const mostKeyBlocks, widestStride = 5, 16
	for l := (layout{mismatches, 1, 0, 0}); l.keyBlocks <= mostKeyBlocks && (l.keyBlocks == 1 || mismatches > 0); l.keyBlocks++ {
		widest := int64(l.blocks()) // shape, in blocks
		if l.keyBlocks == 1 {
			widest = 1
		}
		for l.stride = 1; l.stride <= widestStride && l.stride*codeBits <= 64; l.stride *= 2 {
			l.block = min((core-l.stride+1)/int64(l.blocks()), wordBits/codeBits/widest)
			if l.blocks() > 1 {
				l.block -= l.block % l.stride
			}
			if l.block > 0 {
				all = append(all, l)
			}
		}
	}
	return all
}

// prices are rough costs in cycles, from profiles on a human chromosome.
type prices struct {
	bitmap float64 // a position of one of the scan's bitmaps
	step   float64 // a step of the scan at one start
	lookup float64 // in a sieve that fits the first-level cache
}

const (
	tablePrice = 0.1 // a position of having a table at all
	seedPrice  = 13  // following a seed that matched
	buildPrice = 40  // putting a seed into a table
)

func (s *Search) prices() prices {
	if vector {
		return prices{bitmap: 0.025, step: 0.004, lookup: 1.5}
	}
	return prices{bitmap: 0.1 * float64(s.text.Bits), step: 0.03 + 0.01*float64(s.mismatches), lookup: 3.5}
}

// scanCost estimates the cycles a position for scanning some probes.
func (s *Search) scanCost(probes int) float64 {
	p, steps := s.prices(), float64(probes)*bitsToScan(&s.text, s.mismatches)/symbolBits(&s.text)
	return steps*p.step + min(steps, float64(len(s.text.Letters)))*p.bitmap
}

// tableCost returns a function that estimates the cycles a position for a table
// of probes with some number of forms in all.
func (s *Search) tableCost(l layout) func(forms float64) float64 {
	const (
		mostSeeds = 1 << 26 // in a table, which then takes about a gigabyte
		skew      = 2       // real sequences share seeds more often than random ones
	)
	shapes, choices := binomial(l.blocks()-1, l.keyBlocks-1), binomial(l.blocks(), l.keyBlocks)
	chance := skew * math.Exp2(-symbolBits(&s.text)*float64(l.block)*float64(l.keyBlocks))
	lookups := tablePrice + shapes/float64(l.stride)*s.prices().lookup
	return func(forms float64) float64 {
		seeds := forms * choices * float64(l.stride)
		if seeds > mostSeeds {
			return math.Inf(1)
		}
		slowdown := 1 + min(seeds/(1<<18), 4) // as the tables outgrow the caches
		return (lookups + forms*choices*chance*seedPrice + seeds*buildPrice/float64(s.text.Length)) * slowdown
	}
}

func binomial(n, k int) float64 {
	product := 1.0
	for i := range k {
		product = product * float64(n-i) / float64(i+1)
	}
	return product
}
