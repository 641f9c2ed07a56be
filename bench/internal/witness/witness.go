// Package witness checks answers against the sequence itself, for genomes too
// large for any other program to index.
//
// An answer is right if it is a repeat and no better one exists. The index
// names the useful LLRs that cover the interval, and no other repeat can cover
// it if the shortest substrings that stick out of those are unique. So each
// answer comes down to a few strings that must occur once, or more than once,
// and one scan of the genome counts them all. Where repeats have a minimum length,
// a shorter string stands for all those of that length around it.
package witness

import (
	"bytes"
	"fmt"

	"github.com/lrindex/lrindex/index"
)

// An Answer is what an index says about one interval.
type Answer struct {
	Record   string
	Interval index.Span
	Longest  index.Span   // the leftmost longest repeat, or the zero Span
	Covering []index.Span // the useful LLRs that cover the interval, in order
}

// Rules say what a repeat is.
type Rules struct {
	BothStrands bool
	Mismatches  int
	MinLength   int64
}

// A claim says that a substring is a repeat, or that it is not.
type claim struct {
	answer *Answer
	span   index.Span
	repeat bool
	count  int64 // occurrences found, up to 2
}

// Check returns an error unless every answer is right for the genome at path:
// upper-case DNA as FASTA, with N for gaps.
func Check(path string, answers []Answer, rules Rules) error {
	byRecord := map[string][]*claim{}
	for i := range answers {
		claims, err := answers[i].claims()
		if err != nil {
			return err
		}
		for _, c := range claims {
			byRecord[answers[i].Record] = append(byRecord[answers[i].Record], c.lengthened(rules.MinLength)...)
		}
	}
	var claims []*claim
	var patterns []pattern
	err := eachRecord(path, func(name string, bases []byte) {
		for _, c := range byRecord[name] {
			claims, patterns = append(claims, c), append(patterns, c.patterns(bases, rules.BothStrands)...)
		}
		delete(byRecord, name)
	})
	if err != nil {
		return err
	}
	for name := range byRecord {
		return fmt.Errorf("%s has no record %s", path, name)
	}
	counter := newCounter(patterns, rules.Mismatches)
	if err := eachRecord(path, counter.scan); err != nil {
		return err
	}
	for _, c := range claims {
		if c.repeat != (c.count > 1 && c.span.Len() >= rules.MinLength) {
			return c.answer.wrong(fmt.Sprintf("%v was found %d times", c.span, c.count))
		}
	}
	return nil
}

func (a *Answer) claims() ([]*claim, error) {
	var claims []*claim
	var best index.Span
	end := a.Interval.End // a covering repeat that starts before the next LLR ends before this
	for _, llr := range a.Covering {
		if llr.Start > a.Interval.Start || llr.End < end {
			return nil, a.wrong(fmt.Sprintf("%v does not cover it, or is out of order", llr))
		}
		claims = append(claims,
			&claim{answer: a, span: llr, repeat: true},
			&claim{answer: a, span: index.Span{Start: llr.Start - 1, End: end}})
		end = llr.End + 1
		if llr.Len() > best.Len() {
			best = llr
		}
	}
	if best != a.Longest {
		return nil, a.wrong(fmt.Sprintf("the longest useful LLR is %v", best))
	}
	return append(claims, &claim{answer: a, span: index.Span{Start: a.Interval.Start, End: end}}), nil
}

// lengthened turns a claim that a short substring is in no repeat into one for
// each substring of minLength that holds it.
func (c *claim) lengthened(minLength int64) (claims []*claim) {
	if c.repeat || c.span.Len() >= minLength {
		return []*claim{c}
	}
	for start := c.span.End - minLength; start <= c.span.Start; start++ {
		claims = append(claims, &claim{answer: c.answer, span: index.Span{Start: start, End: start + minLength}})
	}
	return claims
}

func (a *Answer) wrong(why string) error {
	return fmt.Errorf("wrong answer %v for %v of %s: %s", a.Longest, a.Interval, a.Record, why)
}

// patterns returns the strings whose occurrences are those of c. There are none
// if c leaves its record or has a gap.
func (c *claim) patterns(record []byte, bothStrands bool) []pattern {
	if c.span.Start < 0 || c.span.End > int64(len(record)) {
		return nil
	}
	bases := record[c.span.Start:c.span.End]
	if bytes.IndexByte(bases, 'N') >= 0 {
		return nil
	}
	patterns := []pattern{{bytes.Clone(bases), &c.count}}
	if bothStrands {
		reverse := make([]byte, len(bases))
		for i, b := range bases {
			reverse[len(bases)-1-i] = "TGAC"[code(b)]
		}
		patterns = append(patterns, pattern{reverse, &c.count})
	}
	return patterns
}
