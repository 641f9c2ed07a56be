package reader

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader/internal/spotcheck"
	"github.com/lrindex/lrindex/storage"
)

// A Span is the positions from Start up to, but not including, End. It is
//
//	struct {
//		Start, End int64
//	}
//
// and its method Len returns End - Start.
type Span = index.Span

// An Index is an open index file.
type Index struct {
	file    *storage.File
	view    atomic.Pointer[index.View] // dropped after the file is closed, with its slices of the mapping
	lines   index.Prefetcher
	path    string
	summary index.Summary
	source  atomic.Pointer[io.Closer] // ReaderAtOptions.Closer, until it is closed
}

// Open maps the index at path. Its cost does not depend on the index's size.
//
// The file may be replaced by renaming another over it, as a build does, and
// the Index goes on answering from the old one. Writing to it in place is
// unsupported.
//
// Where the file system cannot map, as some FUSE and shared folders cannot, the
// file is read as by [OpenReaderAt].
func Open(path string) (*Index, error) {
	file, err := storage.Open(path, index.Tags())
	if err != nil {
		return nil, err
	}
	return newIndex(file, path)
}

// Load is like [Open] for an index held in data, which must not change until
// the Index is closed. A query that Close overtakes may still read data, as the
// race detector would report, but then ends in [ErrClosed] whatever it read.
func Load(data []byte) (*Index, error) {
	file, err := storage.Load(data, index.Tags())
	if err != nil {
		return nil, err
	}
	return newIndex(file, "")
}

// ReaderAtOptions are the choices of [OpenReaderAt]. The zero value is ready.
type ReaderAtOptions struct {
	// Name is put before the text of errors about the file, as a path is.
	Name string

	// Memory is how many bytes of the file are kept for later queries; 0 means
	// 64 MiB. The checksums come on top, and so does what the calls in progress
	// read: a few megabytes each, or less than the sequence that one returns.
	Memory int64

	// Closer, if not nil, is closed by [Index.Close] before that waits for the
	// reads in progress, so it can interrupt them. A failure to open leaves it open.
	Closer io.Closer
}

// OpenReaderAt is like [Open] for an index of size bytes that r reads, such as
// one in an object store. r must allow concurrent calls. Package reader/remote
// opens a URL in this way.
//
// Opening takes two reads: of the header, and of the checksums, which are a
// 512th of the file. After that, blocks are read when a query first touches
// them, 16 KiB at a time, and checked as mapped ones are. Sweeps and scans read
// ahead, by up to 4 MiB. The Index takes as many addresses as a mapped one, and
// its queries share a lock, but a slow read holds up only those that need its
// bytes. [Index.Prefetch] overlaps the reads of many queries.
//
// If r fails, a query returns an error that wraps r's and is not [ErrDamaged];
// it may be tried again. If r begins to give another file, each query answers as
// the first file would, or gives [ErrReplaced]. [Index.Close] waits for the calls
// of r in progress, and does not close r.
func OpenReaderAt(r io.ReaderAt, size int64, o ReaderAtOptions) (*Index, error) {
	if size < 0 || o.Memory < 0 {
		return nil, fmt.Errorf("%w: neither the size, %d, nor ReaderAtOptions.Memory, %d, may be negative", ErrOutOfRange, size, o.Memory)
	}
	file, err := storage.OpenReaderAt(r, size, o.Name, o.Memory, index.Tags())
	if err != nil {
		return nil, err
	}
	ix, err := newIndex(file, o.Name)
	if err == nil && o.Closer != nil {
		ix.source.Store(&o.Closer)
	}
	return ix, err
}

func newIndex(file *storage.File, path string) (*Index, error) {
	ix := &Index{file: file, path: path}
	if err := ix.read(func(*index.View) { ix.view.Store(index.NewView(ix.section)) }); err != nil {
		_ = file.Close() // err says more.
		return nil, err
	}
	v := ix.view.Load()
	ix.summary, ix.lines = v.Summary(), v.Prefetcher()
	return ix, nil
}

func (ix *Index) section(tag string) (index.Section, bool) {
	s, ok := ix.file.Section(tag)
	if !ok {
		return index.Section{}, false
	}
	check := func(block int) error {
		if err := s.Check(block); err != nil {
			return blockError{err}
		}
		return nil
	}
	return index.Section{Data: s.Data, Checked: s.Checked, Check: check}, true
}

// Close releases the file. A query in progress either completes or, like all
// later ones, ends in [ErrClosed]. Closing again does nothing.
func (ix *Index) Close() (err error) {
	defer ix.view.Store(nil)
	if source := ix.source.Swap(nil); source != nil {
		err = (*source).Close()
	}
	return cmp.Or(ix.file.Close(), err)
}

// Info describes an index and its file. The [index.Summary] has the alphabet,
// the strands and the counts.
type Info struct {
	index.Summary
	Version  int // of the file format
	FileSize int64
	Sections []SectionInfo
}

// SectionInfo gives the tag and size of a section, as format.md lists them.
type SectionInfo = storage.SectionInfo

// Info describes ix. It reads nothing, and works after Close too.
func (ix *Index) Info() Info {
	return Info{ix.summary, storage.Version, ix.file.Size(), ix.file.Sections()}
}

// Verify checks every byte of the file against its checksum, and then that the
// sections agree with each other and with the format. It takes linear time.
//
// Unless the index is lean or a comparison, it also looks in the sequence for
// copies of a fixed sample of the substrings that the index calls unique, and
// gives [ErrDamaged] if repeats are missing.
func (ix *Index) Verify(ctx context.Context) error {
	if err := ix.file.Verify(ctx); err != nil {
		return err
	}
	var found error
	out := ix.readLong(func(v *index.View, guard *storage.Guard) {
		ctx := yielding{ctx, guard}
		if found = v.Verify(ctx); found == nil {
			found = spotcheck.Check(ctx, v)
		}
	})
	return cmp.Or(out.err, found)
}

// yielding keeps a cache within its limit during Verify. That is one read of the
// whole file, but it holds no block while it polls its context.
type yielding struct {
	context.Context
	guard *storage.Guard
}

func (y yielding) Err() error {
	y.guard.Yield()
	return y.Context.Err()
}
