package bucket

import (
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/radix"
	"github.com/lrindex/lrindex/builder/internal/scatter"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A worker is one thread of a sort.
type worker struct {
	number int // among the sort's workers

	// What it only reads. The layout is a copy, which spares inner loops a load.
	text    *corpus.Text
	layout  itemLayout
	counts  counts
	kernels tier.Tier

	// The rest is its own.
	stripe  *scatter.Stripe // the text that it scans
	stack   stack           // the groups that it has yet to split
	scratch []uint64        // room to sort a group of up to sizes.scratch items
	unlike  int             // large groups in a row that did not look alike
	meter   meter
	results results

	// The tools of the two steps, which keep nothing from one group to the next.
	radix    radix.Sorter
	screen   screen
	matcher  matcher
	follower follower
	loader   loader
}

func newWorker(s *sorter, number int) *worker {
	z := s.sizes
	w := &worker{
		number:  number,
		text:    s.text,
		layout:  s.layout,
		counts:  s.counts,
		kernels: z.kernels,
		stripe:  s.stripes[number],
		stack:   newStack(s.options.Budget),
		scratch: make([]uint64, z.scratch+overread),
		meter:   meter{ctx: s.ctx, allowance: &s.work},
		radix:   radix.Sorter{Kernels: z.kernels},
	}
	w.results = newResults(s.out, s.text.Forward, z.threads, &w.meter)
	w.screen.layout, w.screen.kernels = &w.layout, z.kernels
	w.matcher = matcher{text: w.text, layout: &w.layout, kernels: z.kernels, meter: &w.meter}
	w.follower = follower{text: w.text, layout: &w.layout, kernels: z.kernels, meter: &w.meter}
	w.loader = loader{text: w.text, layout: &w.layout, kernels: z.kernels}
	return w
}

// run does a job, and passes on what it found. A job that fails tells the meter.
func (w *worker) run(job func(*worker)) error {
	w.meter.err, w.stack.groups = nil, w.stack.groups[:0]
	job(w)
	w.results.flush()
	w.meter.report()
	return w.meter.err
}

// forward reports whether an item's suffix is on the forward strand. Only those
// are settled; the others serve as occurrences.
func (w *worker) forward(item uint64) bool { return w.layout.start(item) < w.text.Forward }
