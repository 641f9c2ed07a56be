// Package faulttest serves tests. It makes a piece of work fail at each of its
// steps in turn, and checks that the work then stops and cleans up.
//
// A step is a request for memory from a [mem.Budget], or a call of the context's
// Err. A context derived from the one given is cancelled with it, but calls of its
// own Err are not steps.
package faulttest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// Work is what is to be made to fail.
type Work struct {
	// Run does the work from the start, and frees what it was given back. It is
	// called on a goroutine of its own, so it must not call t.Fatal.
	Run func(ctx context.Context, budget *mem.Budget) error

	// Memory is the budget's limit. The default is 1 GiB.
	Memory int64

	// Slack is how many steps may follow the fault, on all threads together. The
	// default is 8. After a refusal, other threads go on until they hear of it.
	Slack int64

	// Recovers allows the work to succeed though memory was refused, as by trying
	// again with less. Run should then check the result.
	Recovers bool

	// Trials bounds the runs for each kind of fault. If there are more steps, the
	// faults are spread evenly over them. The default is 200, or 20 with -short.
	Trials int64
}

// patience is how long work may go on after a fault, beyond the time that all of it
// takes without one. It is loose, being only for loops that take no steps at all.
var patience = 10 * time.Second

// A kind of fault strikes one kind of step.
type kind int

const (
	cancellation kind = iota // strikes a look at the context, and lasts
	refusal                  // strikes one request for memory
)

func (k kind) String() string { return [...]string{"look at the context", "request for memory"}[k] }

// Check runs w once for each step, with a fault there. The work must return that
// fault's error within its Slack, and leave nothing reserved in the budget.
func Check(t testing.TB, w Work) {
	t.Helper()
	if err := w.check(); err != nil {
		t.Fatal(err)
	}
}

func (w Work) check() error {
	trials := int64(200)
	if testing.Short() {
		trials = 20
	}
	w.Memory, w.Slack, w.Trials = cmp.Or(w.Memory, 1<<30), cmp.Or(w.Slack, 8), cmp.Or(w.Trials, trials)

	began, whole := time.Now(), &trial{}
	if err := whole.run(w, 0); err != nil {
		return fmt.Errorf("without a fault: %w", err)
	}
	limit := time.Since(began) + patience
	if whole.steps[cancellation].Load()+whole.steps[refusal].Load() == 0 {
		return errors.New("the work uses neither its context nor its budget")
	}
	for _, k := range []kind{cancellation, refusal} {
		steps := whole.steps[k].Load()
		runs := min(steps, w.Trials)
		for i := range runs {
			r := &trial{kind: k, at: 1 + i*(steps-1)/max(runs-1, 1)}
			ended := r.run(w, limit)
			// While the system keeps the struck thread waiting, the others go on. That
			// seldom happens twice, whereas a loop that ignores the fault does so always.
			for tries := 1; r.after.Load() > w.Slack && tries < 8; tries++ {
				r = &trial{kind: k, at: r.at}
				ended = r.run(w, limit)
			}
			if err := r.judge(w, ended, whole.held); err != nil {
				return fmt.Errorf("after a fault at %v %d of %d: %w", k, r.at, steps, err)
			}
		}
	}
	return nil
}

// A trial is one run of the work.
type trial struct {
	kind kind
	at   int64 // the step of that kind which fails, from 1; 0 for none

	steps [2]atomic.Int64 // by kind
	after atomic.Int64    // the steps of both kinds since the fault
	held  int64           // the bytes still reserved at the end
}

func (r *trial) struck() bool { return r.at > 0 && r.steps[r.kind].Load() >= r.at }

// step counts a step, and reports whether it is the one to fail.
func (r *trial) step(k kind) bool {
	if r.struck() {
		r.after.Add(1)
	}
	return r.steps[k].Add(1) == r.at && k == r.kind
}

// run returns the work's error. Unless limit is 0, it waits no longer than that.
func (r *trial) run(w Work, limit time.Duration) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	budget := mem.NewBudget(w.Memory)
	budget.Refuse = func() bool { return r.step(refusal) }
	var late <-chan time.Time
	if limit > 0 {
		late = time.After(limit)
	}
	ended := make(chan error, 1)
	go func() { ended <- w.Run(countingContext{ctx, cancel, r}, budget) }()
	select {
	case err := <-ended:
		r.held = w.Memory - budget.Left()
		return err
	case <-late:
		return fmt.Errorf("still running after %v", limit.Round(time.Second))
	}
}

// judge says what is wrong with a trial that ended in err, given what the work
// leaves reserved when it succeeds.
func (r *trial) judge(w Work, err error, heldOnSuccess int64) error {
	_, refused := errors.AsType[*mem.ExceededError](err)
	switch {
	case err == nil && (!r.struck() || r.kind == refusal && w.Recovers): // Threads vary the number of steps.
		if r.held != heldOnSuccess {
			return fmt.Errorf("%d bytes are still reserved, not %d", r.held, heldOnSuccess)
		}
	case r.kind == refusal && !refused, r.kind == cancellation && !errors.Is(err, context.Canceled):
		return fmt.Errorf("the error is: %v", err)
	case r.after.Load() > w.Slack:
		return fmt.Errorf("%d more steps followed", r.after.Load())
	case r.held != 0:
		return fmt.Errorf("%d bytes are still reserved", r.held)
	}
	return nil
}

type countingContext struct {
	context.Context
	cancel context.CancelFunc
	trial  *trial
}

func (c countingContext) Err() error {
	if c.trial.step(cancellation) {
		c.cancel()
	}
	return c.Context.Err()
}
