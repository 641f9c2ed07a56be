// Package remote opens an index on a web server or in an object store by its URL.
// Range requests fetch only what the answers need, and it is checked as a local
// file is. Package reader has the queries, and links no HTTP client by itself.
//
// Errors name the cause, and never hold a password or a query string.
//
// A file that is replaced while it is open gives an error, never a mixed answer:
// every block is checked against the header that was opened. ETags are not used,
// because nginx's is only a size and a time in seconds, and mirrors of one file
// may each have their own.
package remote

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/lrindex/lrindex/reader"
)

// Options are the choices of [Open]. The zero value is ready.
type Options struct {
	// Client makes the requests. The default heeds the proxy variables. To add a
	// token, give a client whose Transport sets it for the server's host only: the
	// Transport also sees the requests that follow a redirect to another host.
	Client *http.Client

	// Memory is as in [reader.ReaderAtOptions].
	Memory int64

	// OnWait, if not nil, is told when a server that is busy or limits the rate of
	// requests makes them wait a second or more. Calls come one at a time, and must
	// not use the index.
	OnWait func(time.Duration)
}

// Open is like [reader.Open] for the index at an http or https URL, which may hold
// a password or a signature. It takes two requests; [reader.OpenReaderAt] says what
// queries cost. Redirects are followed, except from https to http.
//
// Up to 32 requests are made at a time. One that fails in a way that may pass is
// tried four times, and a rate limit is waited out for up to two minutes.
//
// ctx bounds the opening only, though later requests carry its values. To end the
// requests of queries in progress, close the index.
func Open(ctx context.Context, url string, o Options) (*reader.Index, error) {
	f := newFile(ctx, o)
	stop := context.AfterFunc(ctx, func() { f.Close() })
	ix, err := f.openIndex(url, o.Memory)
	if !stop() {
		if ix != nil {
			ix.Close()
		}
		return nil, fmt.Errorf("%s: %w", Name(url), ctx.Err())
	}
	if err != nil {
		f.Close()
	}
	return ix, err
}

func (f *file) openIndex(url string, memory int64) (*reader.Index, error) {
	if err := f.open(url); err != nil {
		return nil, fmt.Errorf("%s: %w", Name(url), err)
	}
	return reader.OpenReaderAt(f, f.size, reader.ReaderAtOptions{Name: Name(url), Memory: memory, Closer: f})
}
