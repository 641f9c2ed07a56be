package remote

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A direct transport calls a handler with no network, so that the clock can be a
// fake one.
type direct http.HandlerFunc

func (d direct) RoundTrip(r *http.Request) (*http.Response, error) {
	reply := httptest.NewRecorder()
	d(reply, r)
	if err := r.Context().Err(); err != nil {
		return nil, err
	}
	return reply.Result(), nil
}

const directURL = "http://127.0.0.1/x.lri"

func through(handler direct) *http.Client { return &http.Client{Transport: handler} }

// readTogether makes 300 reads, 32 at a time.
func readTogether(t *testing.T, f *file) {
	var group sync.WaitGroup
	for first := range 32 {
		group.Go(func() {
			for i := first; i < 300; i += 32 {
				wantContent(t, f, headSize+100*i, 100)
			}
		})
	}
	group.Wait()
}

func TestRateLimitIsWaitedOut(t *testing.T) {
	for _, c := range []struct {
		window time.Duration
		tells  bool
	}{{time.Minute, true}, {2 * time.Minute, true}, {time.Minute, false}} {
		synctest.Test(t, func(t *testing.T) {
			var mu sync.Mutex
			var reset time.Time
			var left, waits int
			o := Options{OnWait: func(d time.Duration) { waits += int(min(d/(10*time.Second), 1)) }, Client: through(func(w http.ResponseWriter, r *http.Request) {
				time.Sleep(50 * time.Millisecond)
				mu.Lock()
				defer mu.Unlock()
				if time.Until(reset) <= 0 {
					reset, left = time.Now().Add(c.window), 60
				}
				if c.tells {
					w.Header().Set("Retry-After", fmt.Sprint(int(time.Until(reset).Seconds())))
				}
				if left--; left < 0 {
					w.WriteHeader(http.StatusTooManyRequests)
				} else {
					serve(w, r)
				}
			})}
			start := time.Now()
			readTogether(t, mustOpen(t, newFile(t.Context(), o), directURL))
			if took := time.Since(start); took > 6*c.window || waits < 5 || c.tells && waits > 5 {
				t.Errorf("%+v: 301 requests took %v, and told of %d long waits", c, took, waits)
			}
		})
	}
}

func TestLastingRateLimitEnds(t *testing.T) {
	for _, retryAfter := range []string{"", "0", "1", "60", "120"} {
		synctest.Test(t, func(t *testing.T) {
			requests, start := 0, time.Now()
			err := newFile(t.Context(), Options{Client: through(func(w http.ResponseWriter, r *http.Request) {
				requests++
				status(429, "Retry-After", retryAfter)(w, r)
			})}).open(directURL)
			if wantFailure(t, err, "download the index"); time.Since(start) > 140*time.Second || requests > 12 {
				t.Errorf("Retry-After %q: %d requests in %v", retryAfter, requests, time.Since(start))
			}
		})
	}
}

// nginx's limit_conn answers so.
func TestServerThatTakesFewRequestsAtATime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var running atomic.Int64
		readTogether(t, mustOpen(t, newFile(t.Context(), Options{Client: through(func(w http.ResponseWriter, r *http.Request) {
			if running.Add(1) > 2 {
				running.Add(-1)
				w.WriteHeader(http.StatusServiceUnavailable)
				return
			}
			time.Sleep(50 * time.Millisecond)
			serve(w, r)
			running.Add(-1)
		})}), directURL))
	})
}

func stall(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

func TestContextEndsOpeningAndCloseEndsQueries(t *testing.T) {
	data, _, err := builder.BuildBytes(t.Context(), "s", content, builder.Options{Alphabet: index.Bytes})
	if err != nil {
		t.Fatal(err)
	}
	for _, delay := range []direct{stall, direct(status(429, "Retry-After", "60"))} {
		synctest.Test(t, func(t *testing.T) {
			handler, start := delay, time.Now()
			o := Options{Client: through(func(w http.ResponseWriter, r *http.Request) { handler(w, r) })}
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			if _, err := Open(ctx, directURL, o); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("Open gives %v", err)
			}

			handler = func(w http.ResponseWriter, r *http.Request) { serveBytes(w, r, data) }
			ctx, cancel = context.WithCancel(t.Context())
			ix, err := Open(ctx, directURL, o)
			if cancel(); err != nil {
				t.Fatal(err)
			}
			hits := make([]reader.Span, 1)
			if err := ix.LongestBatch(hits, []reader.Region{{Start: 50_000, End: 50_001}}); err != nil {
				t.Errorf("after the context has ended, a query gives %v", err)
			}

			handler = delay
			time.AfterFunc(time.Second, func() { ix.Close() })
			if err := ix.Verify(t.Context()); !errors.Is(err, reader.ErrClosed) || time.Since(start) != 2*time.Second {
				t.Errorf("%v after %v", err, time.Since(start))
			}
		})
	}
}
