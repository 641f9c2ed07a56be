package bucket

import (
	"context"
	"sync/atomic"
)

// The work of each step, in word comparisons.
const (
	turnWork     = 64 // for each group taken, and each batch of a scan
	keyStepWork  = 10 // for each item
	pathStepWork = 12 // for each item
	followWork   = 4  // for each item in a round of following
	scanWork     = 4  // for each suffix met in scanning for an oversized group
)

// checkEvery is how much a thread does, in work or in items, before it looks for
// a reason to stop. That is about a millisecond at most.
const checkEvery = 1 << 16

// An allowance is the work that all threads of a sort have done, and may do.
type allowance struct {
	done    atomic.Int64
	limit   int64                 // 0 for none; it is set between passes
	failure atomic.Pointer[error] // the first of any thread in this job, which stops them all
}

// A meter counts one thread's work, and knows whether the thread must stop.
type meter struct {
	ctx        context.Context
	allowance  *allowance
	unreported int64 // work not yet added to the allowance
	items      int   // met since the last report, whether or not they count as work
	err        error // why the thread must stop
}

func (m *meter) add(work int64) { m.unreported += work }

// fail stops all threads, unless err is nil. The first error is kept.
func (m *meter) fail(err error) {
	if err != nil {
		m.stop(err)
	}
}

// stop is apart from fail so that only a real error moves to the heap.
func (m *meter) stop(err error) {
	m.allowance.failure.CompareAndSwap(nil, &err)
	m.err = *m.allowance.failure.Load()
}

// proceed reports whether the thread may go on with so many items. It is cheap,
// and every loop that can be long calls it.
func (m *meter) proceed(items int) bool {
	if m.items += items; m.items > checkEvery || m.unreported > checkEvery {
		m.report()
	}
	return m.err == nil
}

// report hands in the work done, and looks for a reason to stop.
func (m *meter) report() {
	done := m.allowance.done.Add(m.unreported)
	m.unreported, m.items = 0, 0
	if failure := m.allowance.failure.Load(); failure != nil {
		m.err = *failure
		return
	}
	m.fail(m.ctx.Err())
	if limit := m.allowance.limit; limit > 0 && done > limit {
		m.fail(ErrWork)
	}
}
