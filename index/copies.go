package index

import "context"

// The copies table lists the useful LLRs of MinCopyLength or more, each with
// its number of occurrences and the start of another, as in a Repeat.
const (
	tagCopies     = "COPY"
	tagCopyStarts = "CPYD"
	copyColumns   = 4
)

func copyParts(repeats []Repeat, dims dimensions) []Part {
	count := int64(len(repeats))
	copies := rows{count, copyColumns, func(dst []int64, first int64) {
		for i, r := range repeats[first:][:len(dst)/copyColumns] {
			row := dst[i*copyColumns:][:copyColumns]
			row[0], row[1], row[2], row[3] = r.Start(), r.Start()+r.Len(), r.Count(), r.Other()
		}
	}}
	starts := directoryOf(dims, count, func(i int64) int64 { return repeats[i].Start() })
	return []Part{copies.part(tagCopies, dims), starts.part(tagCopyStarts, dims)}
}

// Copies returns how often a repeat occurs and one other occurrence, in
// constant time. If reverse, the reverse complement of other is the repeat.
// The count is 0 unless the repeat is a useful LLR of MinCopyLength or more.
// The index must be one that HasCopies.
func (v *View) Copies(repeat Span) (count int64, other Span, reverse bool) {
	i := v.copyStarts.below(repeat.Start)
	if i == v.copies.count {
		return 0, Span{}, false
	}
	row := v.copies.read(i, 1)
	if row.span(0) != repeat {
		return 0, Span{}, false
	}
	count, start := row.at(2), row.at(3)
	if reverse = v.meta.BothStrands && start >= v.meta.length; reverse {
		start = 2*v.meta.length - start - repeat.Len()
	}
	other = Span{start, start + repeat.Len()}
	if count < 2 || !(Span{0, v.meta.length}).holds(other) || other == repeat && !reverse {
		v.copies.damaged("a repeat has no other occurrence")
	}
	return count, other, reverse
}

// verifyCopies checks the directory. verifyLLRc checks the table itself.
func (v *View) verifyCopies(ctx context.Context) {
	if v.meta.HasCopies() {
		v.copyStarts.verify(ctx, v.meta.dimensions)
	}
}
