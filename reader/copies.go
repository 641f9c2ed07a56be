package reader

import (
	"fmt"

	"github.com/lrindex/lrindex/index"
)

// An Occurrence is a place where a sequence occurs.
type Occurrence struct {
	Record *Record
	Span
	Reverse bool // the sequence is the reverse complement of the Span
}

// Copies says how often a repeat occurs, and where else.
type Copies struct {
	// Count includes the repeat itself, and both strands if both are indexed.
	Count int64

	// Other is the first other occurrence on the forward strand or, if there
	// is none, the last on the reverse strand. For a repeat that is its own
	// reverse complement, that may be the repeat's own place.
	Other Occurrence
}

// Copies returns the copies of a useful LLR, such as an answer of
// [Record.Longest], in constant time. They are not recorded for a span shorter
// than [index.MinCopyLength], which gives the zero Copies. A longer span that is
// no useful LLR gives [ErrOutOfRange], and a lean index [ErrLeftOut].
//
// An index with mismatches records no copies, and gives [ErrLeftOut] too. To
// find them, give [Index.Locate] the repeat as a [Query], and the index's
// [Info.Mismatches] in its options. [Record.Locate] finds only exact copies.
// Nor does a comparison record copies, which are in other genomes.
func (r *Record) Copies(repeat Span) (Copies, error) {
	if s := &r.index.summary; s.Mismatches > 0 || s.IsComparison() {
		return Copies{}, errNoCopies{s.Lean, s.IsComparison()}
	}
	if err := r.index.needFull("the copies of repeats"); err != nil {
		return Copies{}, err
	}
	if err := r.checkWithin(repeat); err != nil || repeat.Len() < index.MinCopyLength {
		return Copies{}, err
	}
	c, err := get(r.index, func(v *index.View) Copies { return r.copies(v, repeat) })
	if err == nil && c.Count == 0 {
		err = fmt.Errorf("%w: [%d, %d) is not a useful LLR of record %q", ErrOutOfRange, repeat.Start, repeat.End, r.name)
	}
	return c, err
}

// errNoCopies is ErrLeftOut in words that fit an index with mismatches, or a
// comparison.
type errNoCopies struct{ lean, comparison bool }

func (e errNoCopies) Error() string {
	if e.comparison {
		return "a comparison does not record where a shared substring is in the backgrounds; index one of them, and search that with Index.Locate"
	}
	message := "an index with mismatches does not record the copies of repeats; find them with Index.Locate and that many mismatches"
	if e.lean {
		message += ", in an index that is not lean"
	}
	return message
}

func (errNoCopies) Unwrap() error { return ErrLeftOut }

func (r *Record) copies(v *index.View, repeat Span) Copies {
	count, other, reverse := v.Copies(r.global(repeat))
	if count == 0 {
		return Copies{}
	}
	return Copies{count, r.occurrence(v, other, reverse)}
}

// occurrence finds the record of a span in the index's positions, which is
// often r.
func (r *Record) occurrence(v *index.View, s Span, reverse bool) Occurrence {
	if s.Start < r.span.Start || s.Start >= r.span.End {
		r = r.index.record(v, v.RecordOf(s))
	}
	return Occurrence{r, v.Local(r.span, s), reverse}
}
