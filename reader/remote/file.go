package remote

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"sync/atomic"
	"time"

	"github.com/lrindex/lrindex/reader"
)

// A file is an [io.ReaderAt] that is safe for concurrent use.
type file struct {
	url  *url.URL
	size int64

	client    http.Client     // hands redirects back
	ownClient bool            // so its connections may be closed
	ctx       context.Context // ends with Close
	cancel    func()
	pacer     *pacer

	timeout  time.Duration // the longest silence in one request
	pause    time.Duration // before the second try; it then doubles
	patience time.Duration // no try begins after so long without a byte

	// moved is where redirects last led. Asking there saves a round trip each
	// time, and stays with one version behind a link such as "latest".
	moved atomic.Pointer[url.URL]

	// head is the file's first bytes, which came with its size. It serves one read
	// only, since a later read of the header asks whether the file has changed.
	head atomic.Pointer[[]byte]
}

// headSize is what the reader asks for first.
const headSize = 16 << 10

// maxTries bounds the failed requests of one read, but for those over a rate limit.
const maxTries = 4

func newFile(ctx context.Context, o Options) *file {
	f := &file{size: unknownSize, timeout: 20 * time.Second, pause: 250 * time.Millisecond, patience: 30 * time.Second}
	f.ctx, f.cancel = context.WithCancel(context.WithoutCancel(ctx))
	f.pacer = newPacer(f.ctx, o.OnWait)
	if f.ownClient = o.Client == nil; f.ownClient {
		f.client.Transport = newTransport()
	} else {
		f.client = *o.Client
	}
	f.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return f
}

// newTransport leaves time-outs to the file.
func newTransport() *http.Transport {
	return &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		ForceAttemptHTTP2:   true,
		MaxIdleConnsPerHost: maxRequests,
		IdleConnTimeout:     time.Minute,
	}
}

// open makes one request, to learn the file's size.
func (f *file) open(address string) error {
	u, err := url.Parse(address)
	if err != nil { // Its text may quote a password.
		return errors.New("not a valid URL; percent-encode any space, and any / ? # or % in a password")
	}
	if err := checkURL(u); err != nil {
		return err
	}
	f.url = u
	head := make([]byte, headSize)
	n, err := f.read(head, 0)
	if err != nil {
		return err
	}
	if head = head[:n]; isHTML(head) {
		return errHTML
	}
	f.head.Store(&head)
	return nil
}

const unknownSize = -1

// Close ends the requests in progress, and fails all later ones.
func (f *file) Close() error {
	if f.cancel(); f.ownClient {
		f.client.CloseIdleConnections()
	}
	return nil
}

// ReadAt implements [io.ReaderAt]. If the file's length has changed, it returns
// [reader.ErrReplaced].
func (f *file) ReadAt(p []byte, offset int64) (int, error) {
	if head := f.head.Swap(nil); head != nil && offset+int64(len(p)) <= int64(len(*head)) {
		return bytes.NewReader(*head).ReadAt(p, offset)
	}
	n, err := f.read(p, offset)
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

// read fills p, or as much of it as the file has. After a failure that may pass
// it pauses, and asks for what is still missing.
func (f *file) read(p []byte, offset int64) (n int, err error) {
	start, tries := time.Now(), 0
	var silence time.Duration // since the last byte, not counting the pacer's waits
	for {
		if f.size != unknownSize {
			p = p[:max(min(int64(len(p)), f.size-offset), 0)]
		}
		if n >= len(p) {
			return len(p), nil
		}
		f.pacer.begin(f.ctx)
		asked := time.Now()
		got, err := f.try(p[n:], offset+int64(n))
		if silence += time.Since(asked); got > 0 {
			n, silence = n+got, 0
		}
		if tooLong := f.pacer.end(err, start, f.pause); tooLong != nil {
			return n, tooLong
		}
		failure, ok := err.(passing)
		switch {
		case err == nil: // A server may send less than it was asked for.
			continue
		case !ok:
			return n, err
		case failure.status == http.StatusTooManyRequests:
			continue
		}
		pause := f.pause << tries
		if tries, silence = tries+1, silence+pause; tries == maxTries || silence > f.patience {
			return n, gaveUp(err, tries)
		}
		f.sleep(pause)
	}
}

// sleep ends early if f is closed.
func (f *file) sleep(d time.Duration) {
	select {
	case <-time.After(d):
	case <-f.ctx.Done():
	}
}

func gaveUp(err error, tries int) error {
	if tries == 1 {
		return err
	}
	return fmt.Errorf("%w (tried %d times)", err, tries)
}

// try makes one request for p, and returns how many of its bytes came.
func (f *file) try(p []byte, offset int64) (n int, err error) {
	ctx, cancel := context.WithCancel(f.ctx)
	defer cancel()
	silence := time.AfterFunc(f.timeout, cancel)
	defer silence.Stop()
	defer func() {
		if err != nil && f.ctx.Err() != nil {
			err = reader.ErrClosed
		} else if err != nil && ctx.Err() != nil {
			f.client.CloseIdleConnections() // HTTP/2 would use the silent one again.
			err = passing{error: fmt.Errorf("timed out: the server sent nothing for %v", f.timeout)}
		}
	}()

	reply, err := f.get(ctx, fmt.Sprintf("bytes=%d-%d", offset, offset+int64(len(p))-1))
	if err != nil {
		return 0, err
	}
	defer reply.Body.Close()
	length, size, err := inspect(reply, offset)
	switch {
	case err != nil:
		return 0, err
	case length == 0 && size >= offset+int64(len(p)) && (f.size == unknownSize || f.size == size):
		return 0, refusal(reply) // It has those bytes, and will not send them.
	case f.size == unknownSize && size == unknownSize:
		return 0, errors.New("the server does not tell the file's size")
	case f.size == unknownSize:
		f.size = size
	case size != unknownSize && size != f.size:
		return 0, reader.ErrReplaced
	}
	for p = p[:min(int64(len(p)), length)]; n < len(p); {
		silence.Reset(f.timeout)
		got, err := reply.Body.Read(p[n:])
		if n += got; err != nil && n < len(p) {
			return n, passing{error: fmt.Errorf("the server's reply was cut short, after %d of %d bytes", n, len(p))}
		}
	}
	drain(reply)
	return n, nil
}

// drain reads the end of a reply, so that its connection can be used again.
func drain(reply *http.Response) { _, _ = io.CopyN(io.Discard, reply.Body, 4096) }
