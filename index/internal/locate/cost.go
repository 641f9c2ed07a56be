package locate

import (
	"math"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// prices are what the planner takes the work to cost, in cycles. They are fitted
// to timings of many layouts on a human chromosome.
type prices struct {
	bitmap float64 // a position of one of the scan's bitmaps
	step   float64 // a step of the scan at one start
	word   float64 // reading a word of the text to look up
	lookup float64 // in a sieve that fits the first-level cache
	pair   float64 // following a seed that matched
}

const (
	tablePrice     = 0.1 // a position of having a table at all
	buildPrice     = 40  // putting a seed into a table
	gatePrice      = 15  // listing a place that has a PAM, and copying its word
	candidatePrice = 80  // sorting a candidate and comparing it in full
)

// pricesOfTier has those of the scan for DNA and three counters.
var pricesOfTier = [...]prices{
	tier.Portable: {bitmap: 0.2, step: 0.07, word: 1.5, lookup: 4, pair: 15},
	tier.Base:     {bitmap: 0.2, step: 0.07, word: 1.5, lookup: 4, pair: 15},
	tier.AVX2:     {bitmap: 0.025, step: 0.009, word: 0.3, lookup: 1.4, pair: 6},
	tier.AVX512:   {bitmap: 0.025, step: 0.0035, word: 0.3, lookup: 1.4, pair: 6},
}

func (s *Search) prices() prices {
	p := pricesOfTier[kernels]
	if s.text.Bits != 2 && kernels != tier.AVX512 {
		p.bitmap = pricesOfTier[tier.Portable].bitmap * float64(s.text.Bits) / 2
	}
	if s.mismatches > 2 {
		p.step *= 1.7 // for seven counters
	}
	return p
}

// scanCost estimates the cycles a position for scanning some probes.
func (s *Search) scanCost(probes int) float64 {
	p, steps := s.prices(), float64(probes)*bitsToScan(&s.text, s.mismatches)/symbolBits(&s.text)
	return steps*p.step + min(steps, float64(len(s.text.Letters)))*p.bitmap
}

// tableCost returns a function that estimates the cycles a position for a table
// of probes with some number of forms in all.
func (s *Search) tableCost(l seedLayout) func(forms float64) float64 {
	const (
		mostSeeds = 1 << 26 // in a table, which then takes about a gigabyte
		skew      = 2       // real sequences share seeds more often than random ones
	)
	p, choices := s.prices(), binomial(l.blocks(), l.keyBlocks)
	setUp, words, shapes := tablePrice, 1/float64(l.stride), binomial(l.blocks()-1, l.keyBlocks-1)
	if l.gate != nil {
		words, shapes = l.gate.pam.chance(&s.text), choices
		setUp += float64(l.gate.pam.length)*(p.bitmap+p.step) + words*gatePrice
	}
	if l.fixedEnd { // the head may hold little but the seed, and then lets every pair through
		p.pair += candidatePrice
	}
	seedLength := float64(l.length) * float64(l.keyBlocks) / float64(l.blocks())
	chance := skew * math.Exp2(-symbolBits(&s.text)*seedLength)
	return func(forms float64) float64 {
		seeds := forms * choices * float64(l.stride)
		if seeds > mostSeeds {
			return math.Inf(1)
		}
		slowdown := 1 + min(seeds/(1<<18), 4) // as the tables outgrow the caches
		perWord := p.word + shapes*p.lookup + seeds*chance*p.pair
		return (setUp + words*perWord + seeds*buildPrice/float64(s.text.Length)) * slowdown
	}
}

func binomial(n, k int) float64 {
	product := 1.0
	for i := range k {
		product = product * float64(n-i) / float64(i+1)
	}
	return product
}
