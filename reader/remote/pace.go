package remote

import (
	"context"
	"fmt"
	"sync"
	"time"
)

const (
	maxRequests = 32              // at one time
	maxWait     = 2 * time.Minute // for a server that asks for patience

	// grace lets two waits of a minute pass, with the requests between them.
	grace = 10 * time.Second
)

// A pacer keeps all the requests for one file within what its server allows. When
// the server asks one of them to wait, all do. When it is busy, fewer are made at a
// time, and their number grows back slowly.
type pacer struct {
	onWait func(time.Duration)

	mu        sync.Mutex
	changed   sync.Cond
	running   int
	limit     float64
	resume    time.Time // no request begins before
	succeeded time.Time // when a request last did
	holds     int       // waits since then
}

func newPacer(ctx context.Context, onWait func(time.Duration)) *pacer {
	p := &pacer{onWait: onWait, limit: maxRequests}
	p.changed.L = &p.mu
	context.AfterFunc(ctx, p.wake)
	return p
}

func (p *pacer) wake() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.changed.Broadcast()
}

// begin waits for a request's turn, or for the end of ctx, which is newPacer's.
// Call end after the request.
func (p *pacer) begin(ctx context.Context) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for ctx.Err() == nil && (p.running >= int(p.limit) || time.Now().Before(p.resume)) {
		p.changed.Wait()
	}
	p.running++
}

// end learns from a request's outcome. If the server wants a wait, it holds all
// requests for that long, or else says why the read that began at start gives up.
// least is the shortest wait; it doubles for as long as no request succeeds.
func (p *pacer) end(outcome error, start time.Time, least time.Duration) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	defer p.changed.Broadcast()
	p.running--
	failure, _ := outcome.(passing)
	if outcome == nil {
		p.succeeded, p.holds, p.limit = time.Now(), 0, min(p.limit+1.0/maxRequests, maxRequests)
	} else if failure.busy() {
		p.limit = max(p.limit/2, 1)
	}
	if !failure.wantsWait() {
		return nil
	}
	if failure.retryAfter > maxWait {
		return fmt.Errorf("%w, and asks for a wait of %v; download the index, or try again then", outcome, failure.retryAfter.Round(time.Second))
	}
	// Requests that were under way together are refused together, and share one wait.
	if time.Until(p.resume) > max(failure.retryAfter-time.Second, 0) {
		return nil
	}
	wait, waited := max(failure.retryAfter, least<<p.holds), min(time.Since(start), time.Since(p.succeeded))
	if waited+wait > maxWait+grace {
		return fmt.Errorf("%w after %v of waiting, and the next wait would be %v; download the index, or try again later",
			outcome, waited.Round(time.Second), wait.Round(time.Second))
	}
	p.resume, p.holds = time.Now().Add(wait), p.holds+1
	time.AfterFunc(wait, p.wake)
	if wait >= time.Second && p.onWait != nil {
		p.onWait(wait)
	}
	return nil
}
