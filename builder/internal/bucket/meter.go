package bucket

import (
	"context"
	"sync/atomic"
)

// The work of each step, in word comparisons.
const (
	keyStepWork  = 10 // for each item
	pathStepWork = 12 // for each item
	followWork   = 4  // for each item in a round of following
	scanWork     = 4  // for each suffix met in scanning for an oversized group
)

// An allowance is the work that all threads of a sort have done, and may do.
type allowance struct {
	done  atomic.Int64
	limit int64 // 0 for none; it is set between passes
}

// A meter counts one thread's work, and knows whether the thread must stop.
type meter struct {
	ctx        context.Context
	allowance  *allowance
	unreported int64 // work not yet added to the allowance
	err        error // why the thread must stop
}

func (m *meter) add(work int64) { m.unreported += work }

// fail stops the thread, unless err is nil. The first error is kept.
func (m *meter) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

// proceed reports whether the thread may go on. It is cheap.
func (m *meter) proceed() bool {
	if m.unreported += 64; m.unreported > 1<<16 {
		m.report()
	}
	return m.err == nil
}

// report hands in the work done, and looks for a reason to stop.
func (m *meter) report() {
	done := m.allowance.done.Add(m.unreported)
	m.unreported = 0
	m.fail(m.ctx.Err())
	if limit := m.allowance.limit; limit > 0 && done > limit {
		m.fail(ErrWork)
	}
}
