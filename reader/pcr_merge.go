package reader

import (
	"cmp"
	"container/heap"
	"slices"
)

// A productMerge puts the products of one start in order, by merging their runs.
type productMerge struct {
	*siteWindow
	heads runHeap
}

// A runHead is what is left of a run.
type runHead struct {
	productRun

	// probeEnds has, for each number of mismatches, the least end of a probe's site
	// with so many that follows the left primer, or 0 for none.
	probeEnds [MaxMismatches + 1]int64
}

func (m *productMerge) start(w *siteWindow, runs []productRun) {
	m.siteWindow, m.heads = w, m.heads[:0]
	for _, run := range runs {
		head, last := runHead{productRun: run}, run.rights[len(run.rights)-1]
		for _, pair := range slices.Compact([]int{w.oligos[run.left.oligo].Pair, w.oligos[last.oligo].Pair}) {
			for _, probe := range w.probesOf[pair] {
				head.noteProbe(w.lanes[probe].within(run.left.End, last.Start))
			}
		}
		m.heads = append(m.heads, head)
	}
	heap.Init(&m.heads)
}

func (h *runHead) noteProbe(sites []laneSite) {
	for _, s := range sites {
		if end := &h.probeEnds[s.mismatches]; *end == 0 || s.End < *end {
			*end = s.End
		}
		if s.mismatches == 0 {
			return // No later site is better.
		}
	}
}

// next takes the first product that is left.
func (m *productMerge) next() Product {
	head := &m.heads[0]
	left, right := m.site(head.left), m.site(head.rights[0].oligoSite)
	p := Product{Occurrence{left.Record, Span{Start: left.Start, End: right.End}, false}, left, right,
		slices.IndexFunc(head.probeEnds[:], func(end int64) bool { return end > 0 && end <= right.Start })}
	p.Reverse = m.oligos[right.Query].Role == ForwardPrimer && m.oligos[left.Query].Role != ForwardPrimer
	if length := left.Record.Len(); right.Start >= length {
		p.Right.Span = Span{Start: right.Start - length, End: right.End - length}
	}
	if head.rights = head.rights[1:]; len(head.rights) > 0 {
		heap.Fix(&m.heads, 0)
	} else {
		heap.Pop(&m.heads)
	}
	return p
}

func (m *productMerge) site(s oligoSite) Site {
	return Site{Occurrence{m.record, s.Span, s.reverse}, int(s.oligo), int(s.mismatches)}
}

// A runHeap is a [heap.Interface] whose least run has the next product.
// Pop returns nothing, which saves an allocation.
type runHeap []runHead

func (h runHeap) Len() int      { return len(h) }
func (h runHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(x any)   { *h = append(*h, x.(runHead)) }
func (h *runHeap) Pop() any     { *h = (*h)[:len(*h)-1]; return nil }

func (h runHeap) Less(i, j int) bool {
	a, b := &h[i], &h[j]
	return cmp.Or(cmp.Compare(a.rights[0].End, b.rights[0].End), cmp.Compare(a.left.oligo, b.left.oligo), cmp.Compare(a.rights[0].oligo, b.rights[0].oligo)) < 0
}
