package scan

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/scan/internal/dominance"
	"github.com/lrindex/lrindex/index"
)

// dmq is the paper's Algorithm 4. Each useful LLR is a dot at its start and end,
// as heavy as it is long, so a longest repeat is a dominance max query.
type dmq struct {
	llrc *mem.Array[Span]
	tree *dominance.Tree
}

type dots []Span

func (d dots) Len() int           { return len(d) }
func (d dots) X(i int) int64      { return d[i].Start }
func (d dots) Y(i int) int64      { return d[i].End }
func (d dots) Weight(i int) int64 { return d[i].Len() }

// dmqMemory returns the most that newDMQ takes for n useful LLRs.
func dmqMemory(n int64) int64 { return 16*n + dominance.Memory(n) }

func newDMQ(p *preparation, u index.Useful) (finder, error) {
	_, n := index.MarkParts(&p.Text, u.Marks)
	if err := p.Budget.Check(dmqMemory(n)); err != nil {
		return nil, err
	}
	llrc, err := mem.Make[Span](p.Budget, n)
	if err != nil {
		return nil, err
	}
	pairMarks(llrc.Data, u.Marks)
	tree, err := dominance.New(p.ctx, dots(llrc.Data), p.Budget, p.Threads)
	if err != nil {
		llrc.Free()
		return nil, err
	}
	return dmq{llrc, tree}, nil
}

// pairMarks spells out LLRc: the k-th start goes with the k-th end.
func pairMarks(llrc []Span, marks []uint64) {
	var starts, ends int
	for i := 0; i < len(marks); i += 2 {
		base := int64(i) / 2 * 64
		for w := marks[i]; w != 0; w, starts = w&(w-1), starts+1 {
			llrc[starts].Start = base + int64(bits.TrailingZeros64(w))
		}
		for w := marks[i+1]; w != 0; w, ends = w&(w-1), ends+1 {
			llrc[ends].End = base + int64(bits.TrailingZeros64(w)) + 1
		}
	}
}

// longest is QueryOne2d.
func (d dmq) longest(query Span) Span {
	if i, ok := d.tree.Max(query.Start, query.End); ok {
		return d.llrc.Data[i]
	}
	return Span{}
}

// allLongest is QueryAll2d. From each answer, the paper's FindAll2d recurs into
// the quadrant to its left and the quadrant above it. The tree gives the leftmost
// of equal dots, so the first search never succeeds, and the second is this loop.
func (d dmq) allLongest(dst []Span, query Span) []Span {
	found := d.longest(query)
	for weight := found.Len(); weight > 0 && found.Len() == weight; {
		dst = append(dst, found)
		found = d.longest(Span{Start: query.Start, End: found.End + 1})
	}
	return dst
}

func (d dmq) free() {
	d.tree.Free()
	d.llrc.Free()
}
