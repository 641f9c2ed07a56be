package callback

import (
	"context"
	"io"
	"io/fs"

	"github.com/lrindex/lrindex/builder/internal/parallel"
)

// Reader returns r with its reads guarded, or nil for nil. An fs.File stays one.
func (f *failure) Reader(r io.Reader) io.Reader {
	if r == nil {
		return nil
	}
	guarded := reader{r, f}
	if file, ok := r.(fs.File); ok {
		return fileReader{file, guarded}
	}
	return guarded
}

type reader struct {
	r       io.Reader
	failure *failure
}

// Read stays on its goroutine, unlike a callback, because reads may be many and
// tiny. If that goroutine ends, whoever waits for it sees the cancellation.
func (r reader) Read(p []byte) (n int, err error) {
	r.failure.reading <- struct{}{}
	defer func() { <-r.failure.reading }()
	if r.failure.failed() {
		return 0, context.Canceled
	}
	err = context.Canceled // unless the read returns
	parallel.Watch(func() error { n, err = r.r.Read(p); return nil }, r.failure.fail)
	return n, err
}

type fileReader struct {
	fs.File
	guarded reader
}

func (f fileReader) Read(p []byte) (int, error) { return f.guarded.Read(p) }

// awaitRead waits for a read under way, unless the caller's own context ends. The
// job has not waited for it, since it took the failure for a cancellation.
func (f *failure) awaitRead(ctx context.Context) {
	select {
	case f.reading <- struct{}{}:
		<-f.reading
	case <-ctx.Done():
	}
}
