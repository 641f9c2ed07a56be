// Package httpfile reads a file on a web server by range requests.
//
// Its errors name the cause, and never hold a password or a query string. They
// do not name the file either; [Name] gives the caller a safe name for it.
//
// It leaves entity tags alone. The reader ties every block to the header that it
// opened, which catches more than they do: nginx's tag is only a size and a time
// in seconds, and mirrors of one file may each have their own.
package httpfile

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

// A File is an [io.ReaderAt] that is safe for concurrent use.
type File struct {
	client
	url  *url.URL
	size int64

	// moved is where redirects last led. Asking there saves a round trip each
	// time, and stays with one version behind a link such as "latest".
	moved atomic.Pointer[url.URL]

	// head is the file's first bytes, which came with its size. It serves one read
	// only, since a later read of the header asks whether the file has changed.
	head atomic.Pointer[[]byte]
}

// headSize is what the reader asks for first.
const headSize = 16 << 10

// A client is how requests are made, and how long they are kept up.
type client struct {
	transport *http.Transport
	timeout   time.Duration // the longest silence in one request
	pause     time.Duration // before the second try; it then doubles
	patience  time.Duration // no try begins after so long without a byte
}

// maxTries bounds the failed requests of one read.
const maxTries = 4

func newClient() client {
	transport := http.DefaultTransport.(*http.Transport).Clone() // It heeds the proxy variables.
	transport.DisableCompression = true
	transport.TLSHandshakeTimeout = 0 // The client's own time-out covers it.
	transport.MaxIdleConnsPerHost = 16
	return client{transport, 20 * time.Second, 250 * time.Millisecond, 30 * time.Second}
}

// Open makes one request, to learn the size of the file at an http or https URL.
func Open(address string) (*File, error) { return newClient().open(address) }

func (c client) open(address string) (*File, error) {
	u, err := url.Parse(address)
	if err != nil { // Its text may quote a password.
		return nil, errors.New("not a valid URL; percent-encode any space, and any / ? # or % in a password")
	}
	if err := checkURL(u); err != nil {
		return nil, err
	}
	f := &File{client: c, url: u, size: unknownSize}
	head := make([]byte, headSize)
	n, err := f.read(head, 0)
	if err != nil {
		return nil, err
	}
	if head = head[:n]; isHTML(head) {
		return nil, errHTML
	}
	f.head.Store(&head)
	return f, nil
}

const unknownSize = -1

// Size returns the file's length when it was opened.
func (f *File) Size() int64 { return f.size }

// ReadAt implements [io.ReaderAt]. If the file's length has changed, it returns
// [reader.ErrReplaced].
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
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
func (f *File) read(p []byte, offset int64) (n int, err error) {
	lastByte := time.Now()
	for tries := 0; ; {
		if f.size != unknownSize {
			p = p[:max(min(int64(len(p)), f.size-offset), 0)]
		}
		if n >= len(p) {
			return len(p), nil
		}
		got, err := f.try(p[n:], offset+int64(n))
		if n += got; got > 0 {
			lastByte = time.Now()
		}
		if err == nil {
			continue // A server may send less than it was asked for.
		}
		failure, ok := errors.AsType[passing](err)
		if !ok {
			return n, err
		}
		pause := max(f.pause<<tries, failure.retryAfter)
		if tries++; tries == maxTries || time.Since(lastByte)+pause > f.patience {
			return n, gaveUp(err, tries)
		}
		time.Sleep(pause)
	}
}

func gaveUp(err error, tries int) error {
	if tries == 1 {
		return err
	}
	return fmt.Errorf("%w (tried %d times)", err, tries)
}

// try makes one request for p, and returns how many of its bytes came.
func (f *File) try(p []byte, offset int64) (n int, err error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	silence := time.AfterFunc(f.timeout, cancel)
	defer silence.Stop()
	defer func() {
		if err != nil && ctx.Err() != nil {
			f.transport.CloseIdleConnections() // HTTP/2 would use the silent one again.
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
