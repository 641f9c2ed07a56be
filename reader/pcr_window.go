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
	waiting queue[oligoSite]
	lanes   []lane      // of each oligo
	filled  []int       // the primers whose lanes are not empty, in no order
	again   []oligoSite // of a circle: its first sites as they are met on a second turn
	runs    []productRun
}

// An oligoSite is a Site in the window's record. It has no pointer, so the garbage
// collector need not look at the queues.
type oligoSite struct {
	Span
	oligo      int32
	mismatches uint8
	reverse    bool
}

// A lane is the waiting sites of one oligo, except left ones. They all have one
// length, so they are in order of both start and end.
type lane struct {
	sites   queue[laneSite]
	perfect int64 // sites with no mismatch that were ever added
	place   int   // in filled
}

type laneSite struct {
	oligoSite
	perfectBefore int64 // the lane's count when this was added
}

// A productRun is the products of one left site with one primer's right sites, of
// which there is at least one.
type productRun struct {
	left   oligoSite
	rights []laneSite
}

// perfect returns the number of the products that have no mismatch.
func (r productRun) perfect() int64 {
	if r.left.mismatches > 0 {
		return 0
	}
	last := r.rights[len(r.rights)-1]
	n := last.perfectBefore - r.rights[0].perfectBefore
	if last.mismatches == 0 {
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

func (w *siteWindow) isProbe(s oligoSite) bool { return w.oligos[s.oligo].Role == Probe }

func (w *siteWindow) isLeft(s oligoSite) bool { return !s.reverse && !w.isProbe(s) }

// add takes the next site.
func (w *siteWindow) add(site Site) error {
	if w.record == nil || site.Record.number != w.record.number {
		if err := w.endRecord(); err != nil {
			return err
		}
		w.record = site.Record
	}
	s := oligoSite{site.Span, int32(site.Query), uint8(site.Mismatches), site.Reverse}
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

func (w *siteWindow) enter(s oligoSite) {
	if w.waiting.push(s); w.isLeft(s) {
		return
	}
	l := &w.lanes[s.oligo]
	if len(l.sites.items) == 0 && !w.isProbe(s) {
		l.place, w.filled = len(w.filled), append(w.filled, int(s.oligo))
	}
	if l.sites.push(laneSite{s, l.perfect}); s.mismatches == 0 {
		l.perfect++
	}
}

// release lets go of the sites that start at or before last, and hands on their products.
func (w *siteWindow) release(last int64) error {
	for len(w.waiting.items) > 0 && w.waiting.items[0].Start <= last {
		w.runs = w.runs[:0]
		for start := w.waiting.items[0].Start; len(w.waiting.items) > 0 && w.waiting.items[0].Start == start; w.waiting.dropFirst() {
			if s := w.waiting.items[0]; w.isLeft(s) {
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

func (w *siteWindow) leaveLane(s oligoSite) {
	l := &w.lanes[s.oligo]
	if l.sites.dropFirst(); len(l.sites.items) == 0 && !w.isProbe(s) {
		last := len(w.filled) - 1
		moved := w.filled[last]
		w.filled[l.place], w.lanes[moved].place = moved, l.place
		w.filled = w.filled[:last]
	}
}

func (w *siteWindow) findRuns(left oligoSite) {
	partners := w.primersOf[w.oligos[left.oligo].Pair]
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
	sites := l.sites.items
	sites = sites[sort.Search(len(sites), func(i int) bool { return sites[i].Start >= start }):]
	return sites[:sort.Search(len(sites), func(i int) bool { return sites[i].End > end })]
}

// A queue keeps its items in one slice, for binary search. It allocates only to grow.
type queue[T any] struct {
	items []T // a part of room
	room  []T
}

func (q *queue[T]) push(item T) {
	if n := len(q.items); n == cap(q.items) {
		if 2*n >= len(q.room) {
			q.room = make([]T, 4*n+2)
		}
		q.items = q.room[:copy(q.room, q.items)]
	}
	q.items = append(q.items, item)
}

func (q *queue[T]) dropFirst() { q.items = q.items[1:] }
