package bucket

import (
	"golang.org/x/sync/errgroup"

	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// A worker is the state of one thread.
type worker struct {
	*sorter
	layout // a copy, one pointer nearer

	number   int
	stripe   index.Span // the text that this worker scans
	inStripe []int64    // the size of each bucket in the stripe
	next     []int      // where the stripe's next item goes, in each group of a pass
	offsets  []uint32   // what the sieve finds

	stack   []group
	charged int64    // bytes of the budget reserved for the stack
	own     []uint64 // scratch for sorting
	digits  digitCounts
	doubts  []uint32
	nearest []uint64
	latest  [2 * (maxClasses - 1)]uint16
	touched uint64            // the sum of loads made to fill the cache
	classes [maxClasses]uint8 // for a path step: how often each was seen, up to 2
	matcher matcher

	marks   []uint64 // useful LLRs on their way to the set
	marker  *useful.Marker
	repeats []index.Repeat
	unpaid  int64 // work not yet added to the sorter's
	err     error
}

// batch is how many results a worker gathers before it passes them on.
const batch = 2048

func newWorker(s *sorter, stripe index.Span) *worker {
	// Vector kernels store whole vectors, and so a little past what they find.
	const slack = 128
	w := &worker{
		sorter:  s,
		layout:  s.layout,
		number:  len(s.workers),
		stripe:  stripe,
		marker:  s.out.NewMarker(s.threads),
		offsets: make([]uint32, min(sieveSpan, s.text.Len)+slack),
		stack:   make([]group, 0, 16),
		own:     make([]uint64, s.scratch+2*margin+overread),
		doubts:  make([]uint32, min(batch, s.text.Len)+slack),
		nearest: make([]uint64, min(batch, s.text.Len)+slack),
		marks:   make([]uint64, 0, 2*min(batch, s.text.Len)+slack),
	}
	w.matcher.worker = w
	return w
}

// everyWorker runs a job on all threads, and passes on what they found.
func (s *sorter) everyWorker(job func(*worker)) error {
	run := func(w *worker) error {
		w.err, w.stack, w.repeats = nil, w.stack[:0], w.repeats[:0]
		job(w)
		w.flushMarks()
		w.marker.Flush()
		w.flushRepeats()
		w.pay()
		return w.err
	}
	var others errgroup.Group
	for _, w := range s.workers[1:] {
		others.Go(func() error { return run(w) })
	}
	err := run(s.workers[0])
	if othersErr := others.Wait(); err == nil {
		err = othersErr
	}
	return err
}

// The work of each step, in word comparisons.
const (
	keyStepWork  = 10 // for each item
	pathStepWork = 12 // for each item
	scanWork     = 4  // for each suffix met in scanning for an oversized group
)

// proceed reports whether the sort may go on. It is cheap.
func (w *worker) proceed() bool {
	if w.unpaid += 64; w.unpaid > 1<<16 {
		w.pay()
	}
	return w.err == nil
}

// pay hands in the work done, and looks for a reason to stop.
func (w *worker) pay() {
	work := w.work.Add(w.unpaid)
	w.unpaid = 0
	switch {
	case w.err != nil:
	case w.ctx.Err() != nil:
		w.err = w.ctx.Err()
	case w.allowed > 0 && work > w.allowed:
		w.err = ErrWork
	}
}

// mark records a useful LLR.
func (w *worker) mark(start, length int64) {
	if length > useful.MaxShort {
		w.marker.Add(start, length)
		return
	}
	if len(w.marks) >= batch || len(w.marks) == cap(w.marks) {
		w.flushMarks()
	}
	w.marks = append(w.marks, useful.Short(start, length))
}

func (w *worker) flushMarks() {
	w.marker.AddShort(w.marks)
	w.marks = w.marks[:0]
}

// found records a useful LLR, with all its occurrences.
func (w *worker) found(start, length int64, all occurrences) {
	if start >= w.text.Forward {
		return
	}
	w.mark(start, length)
	if length < w.out.MinListed {
		return
	}
	w.repeats = append(w.repeats, index.NewRepeat(start, length, all.count, all.lowestBut(start)))
	if len(w.repeats) >= batch {
		w.flushRepeats()
	}
}

func (w *worker) flushRepeats() {
	if w.err == nil && len(w.repeats) > 0 {
		w.err = w.out.List(w.repeats)
	}
	w.repeats = w.repeats[:0]
}
