// Package callback stands between a build or a scan and the code that its caller
// gave it: the Progress and Warn functions, and readers.
//
// That code may panic, or end its goroutine as testing.T.Fatal does. If that
// unwound a sorter's thread, it would free memory that the other threads still
// use, or leave a lock held. So it becomes a cancellation, which every stage
// handles anyway, and the panic is raised again once the job has cleaned up.
package callback

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/parallel"
)

// A Guard makes the calls of one job, whose stages have the type S. It is safe
// for concurrent use.
type Guard[S ~uint8] struct {
	*failure
	progress func(stage S, done, total int64) // may be nil
	warn     func(warning error)              // may be nil

	calling sync.Mutex // held while progress or warn runs
	done    int64      // the most reported in this stage
}

// Run calls job with a Guard for the callbacks of builder.Options, any of which may
// be nil. P is builder.Progress, which this package cannot import.
//
// When the caller's code panics or ends its goroutine, job's context ends before
// the Guard's method returns, and there are no more calls. After job, Run then
// panics with the same value, or returns parallel.ErrGoexit.
func Run[S ~uint8, P ~struct {
	Stage       S
	Done, Total int64
}, T any](ctx context.Context, progress func(P), warn func(string), warnError func(error), job func(context.Context, *Guard[S]) (T, error)) (T, error) {
	jobCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	g := &Guard[S]{failure: &failure{cancel: cancel, reading: make(chan struct{}, 1)}, warn: warnError}
	if warnError == nil && warn != nil {
		g.warn = func(warning error) { warn(warning.Error()) }
	}
	if progress != nil {
		g.progress = func(stage S, done, total int64) { progress(P{stage, done, total}) }
	}
	result, err := job(jobCtx, g)
	if g.failed() {
		g.awaitRead(ctx)
		return *new(T), parallel.Raise(*g.first.Load())
	}
	return result, err
}

// Begin reports the start of a stage, and returns the function that reports the
// rest of it. That one passes on only the reports that show an advance.
func (g *Guard[S]) Begin(stage S) func(done, total int64) {
	if g.progress == nil {
		return func(_, _ int64) {}
	}
	g.calling.Lock()
	defer g.calling.Unlock()
	g.done = 0
	g.call(func() { g.progress(stage, 0, 0) })
	return func(done, total int64) {
		g.calling.Lock()
		defer g.calling.Unlock()
		if done > g.done {
			g.done = done
			g.call(func() { g.progress(stage, done, total) })
		}
	}
}

// Warn passes a warning on.
func (g *Guard[S]) Warn(warning error) {
	if g.warn != nil {
		g.calling.Lock()
		defer g.calling.Unlock()
		g.call(func() { g.warn(warning) })
	}
}

// A failure is the first time that the caller's code did not return.
type failure struct {
	cancel  context.CancelFunc
	reading chan struct{} // holds a token during each read
	first   atomic.Pointer[error]
}

func (f *failure) fail(err error) {
	f.first.CompareAndSwap(nil, &err)
	f.cancel()
}

func (f *failure) failed() bool { return f.first.Load() != nil }

// call runs the caller's code on a goroutine that is its own to end, and waits.
func (f *failure) call(code func()) {
	if f.failed() {
		return
	}
	var running sync.WaitGroup
	running.Go(func() { parallel.Watch(func() error { code(); return nil }, f.fail) })
	running.Wait()
}
