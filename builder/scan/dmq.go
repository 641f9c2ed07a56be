package scan

import (
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/useful"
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
	// Spell out LLRc: the k-th start goes with the k-th end.
	starts, lasts := useful.ReadMarks(u.Marks)
	for k := range llrc.Data {
		llrc.Data[k] = Span{Start: starts.Next(), End: lasts.Next() + 1}
	}
	tree, err := dominance.New(p.ctx, dots(llrc.Data), p.Budget, p.Threads)
	if err != nil {
		llrc.Free()
		return nil, err
	}
	return dmq{llrc, tree}, nil
}

// Longest is QueryOne2d.
func (d dmq) Longest(query Span) Span {
	if i, ok := d.tree.Max(query.Start, query.End); ok {
		return d.llrc.Data[i]
	}
	return Span{}
}

// AllLongest is QueryAll2d. From each answer, the paper's FindAll2d recurs into
// the quadrant to its left and the quadrant above it. The tree gives the leftmost
// of equal dots, so the first search never succeeds, and the second is this loop.
func (d dmq) AllLongest(dst []Span, query Span) []Span {
	found := d.Longest(query)
	for weight := found.Len(); weight > 0 && found.Len() == weight; {
		dst = append(dst, found)
		found = d.Longest(Span{Start: query.Start, End: found.End + 1})
	}
	return dst
}

func (d dmq) Free() {
	d.tree.Free()
	d.llrc.Free()
}
