package mismatch

// kindCounts counts the variants of a group by kind.
type kindCounts struct {
	counts  [kindMask + 1]uint32 // 0 for a kind that has no partner
	pairing *pairing

	present, paired kindSet
	pairs           int64
	majority        int // the commonest class, other than the break's
}

// take counts the variants, and reports whether any pair is worth comparing.
func (c *kindCounts) take(variants []variant, p *pairing) bool {
	var union variant
	var present kindSet
	for _, v := range variants {
		c.counts[v&kindMask]++
		union, present = union|v, present|1<<(v&kindMask)
	}
	if union&forwardBit == 0 {
		return false
	}
	c.pairing, c.present = p, present
	var ofClass [classes]uint32
	for rest := present; rest != 0; rest &= rest - 1 {
		kind := rest.first()
		if p[kind]&present == 0 {
			c.counts[kind] = 0
			continue
		}
		c.paired |= 1 << kind
		ofClass[kind%classes] += c.counts[kind]
		for others := p[kind] & rest; others != 0; others &= others - 1 {
			c.pairs += int64(c.counts[kind]) * int64(c.counts[others.first()])
		}
	}
	c.majority = breakClass + 1
	for class := c.majority + 1; class < classes; class++ {
		if ofClass[class] > ofClass[c.majority] {
			c.majority = class
		}
	}
	return c.paired != 0
}

// keep drops the variants that have no partner.
func (c *kindCounts) keep(variants []variant) []variant {
	if c.paired == c.present {
		return variants
	}
	n := 0
	for _, v := range variants {
		variants[n] = v
		n += one(c.paired.has(v))
	}
	return variants[:n]
}

func (c *kindCounts) inMajority(v variant) bool { return int(v&kindMask%classes) == c.majority }

// minority returns how many of the n variants kept are not of the majority.
func (c *kindCounts) minority(n int) int {
	for kind := c.majority; kind < kinds; kind += classes {
		n -= int(c.counts[kind])
	}
	return n
}
