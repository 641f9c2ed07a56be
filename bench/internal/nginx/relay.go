package nginx

import (
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync"
	"time"
)

// A Distance is how a server far away differs from one on the loopback address.
type Distance struct {
	Delay time.Duration // added to each request

	// Limit, if positive, is how many requests are served in each Window. The rest
	// get status 429, and the time that is left of the window in Retry-After.
	Limit  int
	Window time.Duration
}

// A Relay passes requests on to a Server, as if that were far away.
type Relay struct {
	*httptest.Server
	distance Distance

	mu            sync.Mutex
	windowEnd     time.Time
	left, refused int
}

// Relay starts a relay on the loopback address. Close it when done.
func (s *Server) Relay(d Distance) (*Relay, error) {
	target, err := url.Parse(s.URL)
	if err != nil {
		return nil, err
	}
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.Transport = &http.Transport{MaxIdleConnsPerHost: 64}
	r := &Relay{distance: d}
	r.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		time.Sleep(d.Delay)
		if wait := r.admit(); wait > 0 {
			w.Header().Set("Retry-After", fmt.Sprint(math.Ceil(wait.Seconds())))
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		proxy.ServeHTTP(w, request)
	}))
	return r, nil
}

// admit counts a request, and returns how long it is too early, if it is.
func (r *Relay) admit() time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	if !now.Before(r.windowEnd) {
		r.windowEnd, r.left = now.Add(r.distance.Window), r.distance.Limit
	}
	if r.left--; r.left >= 0 || r.distance.Limit == 0 {
		return 0
	}
	r.refused++
	return r.windowEnd.Sub(now)
}

// Refused returns how many requests were over the limit.
func (r *Relay) Refused() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.refused
}
