package region

import (
	"bytes"
	"cmp"
	"strings"
)

// A shape is a kind of table that has no header, and is known by its first row.
type shape struct {
	what    string
	pattern string                             // the kinds of its first columns: see isKind
	check   func(d *detector, f [][]byte) bool // a further test, or nil

	places     []place // Without any, it is refused.
	label, ref int     // 0 for none
	counts     convention
	likely     bool // whether the row could be something else, which earns a warning
}

var bedpeColumns = []place{bedColumns, {3, 4, 5}}

// shapes are the tables that are not read as BED. The first match wins.
var shapes = []shape{
	{what: "RepeatMasker's output", pattern: "int num num num any int int (int)", places: []place{{4, 5, 6}}, label: 9, counts: oneBased},
	{what: "a UCSC table", pattern: "int word int int", check: binOf(2), places: []place{{1, 2, 3}}, label: 4, counts: zeroBased},
	{what: "a UCSC gene table", pattern: "int any word strand int int", check: binOf(4), places: []place{{2, 4, 5}}, label: 1, counts: zeroBased},
	{what: "UCSC's rmsk table", pattern: "int int int int int word int int num strand", check: binOf(6),
		places: []place{{5, 6, 7}}, label: 10, counts: zeroBased},
	{what: "genePred", pattern: "word any strand int int int int int", places: []place{{1, 3, 4}}, counts: zeroBased},
	{what: "refFlat", pattern: "any word any strand int int int int int", places: []place{{2, 4, 5}}, label: 1, counts: zeroBased},

	{what: "BEDPE", pattern: "any num num any num num any any strand strand", places: bedpeColumns, label: 6, counts: zeroBased},
	{what: "BEDPE", pattern: "any num num any num num any any strand? strand?", check: hasMate, places: bedpeColumns, label: 6, counts: zeroBased},
	{what: "BEDPE", pattern: "any int int word int int", check: hasMateElsewhere, places: bedpeColumns, label: 6, counts: zeroBased, likely: true},

	{what: "PLINK's .bim", pattern: "any word num int word word end", check: hasNoSecondName, places: []place{{0, 3, 3}}, label: 1, counts: oneBased, likely: true},
	{what: "PLINK's .map", pattern: "any word num int end", check: hasNoSecondName, places: []place{{0, 3, 3}}, label: 1, counts: oneBased, likely: true},
	{what: "SAM", pattern: "any int any int int word any int num word any", check: hasCIGAR},
	{what: "a pileup or a list of sites", pattern: "any int bases", places: []place{{0, 1, 1}}, ref: 2, counts: oneBased, likely: true},
	{what: "PAF", pattern: "any int int int strand any int int int int int int", check: hasLengthFirst},
	{what: "BLAST's table", pattern: "any word num int int int int int int int num num"},
}

// oddities are first rows that can be read as BED, and are, with a warning.
// With --region-format one-based, their label is used.
var oddities = []shape{
	{what: "column 3 of the first row is no end, as if column 2 were a position", pattern: "any num any", check: hasNoEnd, label: 3},
	{what: "column 4 holds a strand, as in Picard's 1-based interval lists", pattern: "any num num strand", label: 4},
	{what: "column 5 holds a strand, as in VEP's 1-based input", pattern: "any num num word strand", check: hasNoAllele, label: 5},
	{what: "column 4 holds alleles, as in VEP's 1-based input", pattern: "any int int word", check: hasOneBasedAlleles, label: 5},
	{what: "columns 4 to 6 look like an answer in lrindex's 1-based TSV", pattern: "any int int int int int", check: hasOneBasedAnswer, label: 6},
	{what: "columns 4 to 6 look like a second region, which is read only under BEDPE's header",
		pattern: "any int int any int int", check: hasDistantMate, label: 6},
}

// findShape returns the first of the shapes that the row has, or nil.
func (d *detector) findShape(among []shape, f [][]byte) *shape {
	for i := range among {
		if s := &among[i]; hasKinds(f, s.pattern) && (s.check == nil || s.check(d, f)) {
			return s
		}
	}
	return nil
}

func (s *shape) plan() *plan {
	p := newPlan(s.counts, s.places...)
	p.label, p.ref = cmp.Or(s.label, none), cmp.Or(s.ref, none)
	return p
}

// hasKinds reports whether the row's first columns are of the pattern's kinds. The
// word "end" stands where the row must end.
func hasKinds(f [][]byte, pattern string) bool {
	for i, kind := range strings.Fields(pattern) {
		if kind == "end" {
			return i == len(f)
		}
		if i == len(f) || !isKind(f[i], kind) {
			return false
		}
	}
	return true
}

// isKind reports whether a field is of a kind. Every field is of the kind "any".
func isKind(field []byte, kind string) bool {
	switch kind {
	case "int":
		return len(field) > 0 && allDigits(field)
	case "(int)":
		return len(field) > 2 && field[0] == '(' && allDigits(field[1:len(field)-1])
	case "num":
		return isNumeric(field)
	case "word":
		return len(field) > 0 && !isNumeric(field)
	case "strand":
		return string(field) == "+" || string(field) == "-"
	case "strand?":
		return string(field) == "." || isKind(field, "strand")
	case "bases":
		first, _, _ := bytes.Cut(field, []byte(","))
		return isNucleotides(first)
	}
	return true
}

// value returns the number in a field that is known to hold one.
func value(field []byte) int64 {
	n, _ := number(field, 0)
	return n
}

// binOf checks that column 1 is the bin that UCSC's databases give the region
// at a column: the smallest that holds it, of 128 kb, 1 Mb, 8 Mb and so on.
func binOf(column int) func(*detector, [][]byte) bool {
	return func(_ *detector, f [][]byte) bool {
		first, last := value(f[column])>>17, max(value(f[column+1])-1, 0)>>17
		for _, lowest := range []int64{585, 73, 9, 1, 0} {
			if first == last {
				return value(f[0]) == lowest+first
			}
			first, last = first>>3, last>>3
		}
		return false
	}
}

// hasMate reports whether columns 4 to 6 are a region, or BEDPE's ". -1 -1".
func hasMate(d *detector, f [][]byte) bool {
	return isUnplaced(f[3], f[4]) || (d.isRecord(f[3]) || bytes.Equal(f[0], f[3])) && value(f[4]) < value(f[5])
}

// hasMateElsewhere tells BEDPE from the pairs that bedtools intersect, window
// and closest write, which are BED followed by BED on the same record.
func hasMateElsewhere(d *detector, f [][]byte) bool { return hasMate(d, f) && !bytes.Equal(f[0], f[3]) }

// hasDistantMate reports whether columns 4 to 6 are a region apart from the first.
// A number in columns 4 and 7 is more likely one of a run of scores.
func hasDistantMate(d *detector, f [][]byte) bool {
	overlaps := bytes.Equal(f[0], f[3]) && value(f[4]) < value(f[2]) && value(f[1]) < value(f[5])
	return hasMate(d, f) && !overlaps && !(isNumeric(f[3]) && isNumeric(d.cell(f, 6)))
}

func hasNoEnd(_ *detector, f [][]byte) bool {
	end, v := number(f[2], 0)
	return v == "" && end < value(f[1]) || v == notNumber && !startsLikeNumber(f[2])
}

// hasCIGAR tells SAM from BED with numbers for names, whose column 6 is a strand.
func hasCIGAR(_ *detector, f [][]byte) bool { return string(f[5]) == "*" || startsLikeNumber(f[5]) }

// hasLengthFirst tells PAF, where a length comes before a start, from BED.
func hasLengthFirst(_ *detector, f [][]byte) bool { return value(f[1]) > value(f[2]) }

func hasNoSecondName(d *detector, f [][]byte) bool { return !d.isRecord(f[1]) }

// hasNoAllele tells a strand from the "-" that stands for a deleted allele.
func hasNoAllele(_ *detector, f [][]byte) bool { return !isNucleotides(f[3]) }

func hasOneBasedAlleles(_ *detector, f [][]byte) bool {
	ref, _, slash := bytes.Cut(f[3], []byte("/"))
	return slash && isNucleotides(ref) && int64(len(ref)) == value(f[2])-value(f[1])+1
}

func hasOneBasedAnswer(_ *detector, f [][]byte) bool {
	first, last := value(f[3]), value(f[4])
	return first <= value(f[1]) && value(f[2]) <= last && value(f[5]) == last-first+1
}
