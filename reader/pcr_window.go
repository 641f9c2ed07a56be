package reader

import (
	"math"
	"sort"
)

// A siteWindow pairs the sites of oligos, which it gets in order. A left site is a
// primer's on the forward strand, and a right site is one on the reverse strand.
//
// A site waits in the window until one comes that starts MaxSize later, or its
// record ends. When a left site leaves, the window therefore holds every right site
// and every probe's site that can be in its products.
type siteWindow struct {
	PCROptions
	oligos []Oligo
	use    func([]productRun) error // gets all the products of one start

	primersOf, probesOf [][]int // the oligos of each pair

	record  *Record
	waiting []Site
	lanes   []lane // of each oligo
	filled  []int  // the primers whose lanes are not empty, in no order
	again   []Site // of a circle: its first sites as they are met on a second turn
	runs    []productRun
}

// A lane is the waiting sites of one oligo, except left ones. They all have one
// length, so they are in order of both start and end.
type lane struct {
	sites   []laneSite
	perfect int64 // sites with no mismatch that were ever added
	place   int   // in filled
}

type laneSite struct {
	Site
	perfectBefore int64 // the lane's count when this was added
}

// A productRun is the products of one left site with one primer's right sites, of
// which there is at least one.
type productRun struct {
	left   Site
	rights []laneSite
}

// perfect returns the number of the products that have no mismatch.
func (r productRun) perfect() int64 {
	if r.left.Mismatches > 0 {
		return 0
	}
	last := r.rights[len(r.rights)-1]
	n := last.perfectBefore - r.rights[0].perfectBefore
	if last.Mismatches == 0 {
		n++
	}
	return n
}

func newSiteWindow(oligos []Oligo, o PCROptions) *siteWindow {
	pairs := countPairs(oligos)
	w := &siteWindow{PCROptions: o, oligos: oligos, lanes: make([]lane, len(oligos)), primersOf: make([][]int, pairs), probesOf: make([][]int, pairs)}
	for i, oligo := range oligos {
		if oligo.Role == Probe {
			w.probesOf[oligo.Pair] = append(w.probesOf[oligo.Pair], i)
		} else {
			w.primersOf[oligo.Pair] = append(w.primersOf[oligo.Pair], i)
		}
	}
	return w
}

func (w *siteWindow) isProbe(s Site) bool { return w.oligos[s.Query].Role == Probe }

func (w *siteWindow) isLeft(s Site) bool { return !s.Reverse && !w.isProbe(s) }

// add takes the next site.
func (w *siteWindow) add(s Site) error {
	if w.record == nil || s.Record.number != w.record.number {
		if err := w.endRecord(); err != nil {
			return err
		}
		w.record = s.Record
	}
	if w.Circular && s.End < w.MaxSize && !w.isLeft(s) {
		shifted := s
		shifted.Span = Span{Start: s.Start + w.record.Len(), End: s.End + w.record.Len()}
		w.again = append(w.again, shifted)
	}
	err := w.release(s.Start - w.MaxSize)
	w.enter(s)
	return err
}

// endRecord empties the window.
func (w *siteWindow) endRecord() error {
	for _, s := range w.again {
		w.enter(s)
	}
	w.again = w.again[:0]
	return w.release(math.MaxInt64)
}

func (w *siteWindow) enter(s Site) {
	if w.waiting = append(w.waiting, s); w.isLeft(s) {
		return
	}
	l := &w.lanes[s.Query]
	if len(l.sites) == 0 && !w.isProbe(s) {
		l.place, w.filled = len(w.filled), append(w.filled, s.Query)
	}
	if l.sites = append(l.sites, laneSite{s, l.perfect}); s.Mismatches == 0 {
		l.perfect++
	}
}

// release lets go of the sites that start at or before last, and hands on their products.
func (w *siteWindow) release(last int64) error {
	for len(w.waiting) > 0 && w.waiting[0].Start <= last {
		w.runs = w.runs[:0]
		for start := w.waiting[0].Start; len(w.waiting) > 0 && w.waiting[0].Start == start; w.waiting = dropFirst(w.waiting) {
			if s := w.waiting[0]; w.isLeft(s) {
				w.findRuns(s)
			} else {
				w.leaveLane(s)
			}
		}
		if len(w.runs) > 0 {
			if err := w.use(w.runs); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *siteWindow) leaveLane(s Site) {
	l := &w.lanes[s.Query]
	if l.sites = dropFirst(l.sites); len(l.sites) == 0 && !w.isProbe(s) {
		last := len(w.filled) - 1
		moved := w.filled[last]
		w.filled[l.place], w.lanes[moved].place = moved, l.place
		w.filled = w.filled[:last]
	}
}

// dropFirst keeps the room of a queue's only item, so that sparse sites allocate nothing.
func dropFirst[T any](queue []T) []T {
	if len(queue) == 1 {
		return queue[:0]
	}
	return queue[1:]
}

func (w *siteWindow) findRuns(left Site) {
	partners := w.primersOf[w.oligos[left.Query].Pair]
	if w.Multiplex {
		partners = w.filled
	}
	longest := min(w.MaxSize, w.record.Len())
	for _, primer := range partners {
		rights := w.lanes[primer].within(left.End, left.Start+longest)
		rights = rights[sort.Search(len(rights), func(i int) bool { return rights[i].End-left.Start >= w.MinSize }):]
		if len(rights) > 0 {
			w.runs = append(w.runs, productRun{left, rights})
		}
	}
}

// within returns the sites that lie wholly between two positions.
func (l *lane) within(start, end int64) []laneSite {
	sites := l.sites[sort.Search(len(l.sites), func(i int) bool { return l.sites[i].Start >= start }):]
	return sites[:sort.Search(len(sites), func(i int) bool { return sites[i].End > end })]
}
