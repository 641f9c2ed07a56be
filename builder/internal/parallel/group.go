package parallel

import (
	"context"
	"sync"
)

// A Group runs functions on goroutines of their own. Unlike an errgroup.Group, it
// never takes a function that did not return for one that succeeded, and a panic
// reaches the goroutine that waits. The zero Group is ready for use.
type Group struct {
	running sync.WaitGroup
	cancel  context.CancelFunc // may be nil

	mu  sync.Mutex
	err error // the first panic, or else the first error
}

// WithContext returns a Group, and a context that ends when one of its functions
// fails or Wait returns.
func WithContext(ctx context.Context) (*Group, context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	return &Group{cancel: cancel}, ctx
}

// Go starts f.
func (g *Group) Go(f func() error) {
	g.running.Go(func() { Watch(f, g.fail) })
}

func (g *Group) fail(err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.err == nil || isPanic(err) && !isPanic(g.err) {
		g.err = err
	}
	if g.cancel != nil {
		g.cancel()
	}
}

// Wait waits for all the functions, and returns the first error, which is
// ErrGoexit for one that ended its goroutine. If one panicked, so does Wait.
func (g *Group) Wait() error {
	g.running.Wait()
	if g.cancel != nil {
		g.cancel()
	}
	return Raise(g.err)
}
