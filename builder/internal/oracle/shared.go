package oracle

import (
	"slices"

	"github.com/lrindex/lrindex/index"
)

// A Comparison defines what a target shares with other genomes, all given as
// records. Breaks are as for Text.
type Comparison struct {
	Alphabet           index.Alphabet
	BothStrands        bool
	Mismatches, Quorum int
	MinLength          int64
}

// Lengths returns, for each position of the target's text, the length of the
// longest substring from there that a quorum of the genomes has, or 0 if that is
// below MinLength.
func (c Comparison) Lengths(target []string, genomes ...[]string) []int64 {
	own := c.symbols(target)
	each := make([][]int64, len(own)) // a length for each genome
	for _, records := range genomes {
		if c.BothStrands {
			for _, record := range records {
				records = append(slices.Clip(records), string(reverseComplement([]byte(record), "ACGT")))
			}
		}
		other := c.symbols(records)
		for p := range own {
			each[p] = append(each[p], c.longest(own[p:], other))
		}
	}
	lengths := make([]int64, len(own))
	for p := range own {
		if slices.Sort(each[p]); each[p][len(genomes)-c.Quorum] >= c.MinLength {
			lengths[p] = each[p][len(genomes)-c.Quorum]
		}
	}
	return lengths
}

func (c Comparison) symbols(records []string) []int16 {
	spelling := letters(c.Alphabet, records)
	symbols := encode(spelling, records)
	for i, code := range symbols {
		if code != gap {
			symbols[i] = int16(spelling[code])
		}
	}
	return symbols
}

// longest tries own against every place of other. Both end in a break.
func (c Comparison) longest(own, other []int16) (longest int64) {
	for at := range other {
		n, spare := 0, c.Mismatches
		for ; own[n] != gap && other[at+n] != gap; n++ {
			if own[n] != other[at+n] {
				if spare--; spare < 0 {
					break
				}
			}
		}
		longest = max(longest, int64(n))
	}
	return longest
}

// Maximal returns those of the substrings that Lengths gave which lie inside no
// other, and how many there were.
func Maximal(lengths []int64) (spans []index.Span, starts int64) {
	var reach int64
	for p, length := range lengths {
		if end := int64(p) + length; length > 0 {
			if starts++; end > reach {
				spans, reach = append(spans, index.Span{Start: int64(p), End: end}), end
			}
		}
	}
	return spans, starts
}
