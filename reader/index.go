package reader

import (
	"context"
	"sync/atomic"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A Span is the positions from Start up to, but not including, End. Both are
// int64, and its Len method gives their difference.
type Span = index.Span

// An Index is an open index file.
type Index struct {
	file    *storage.File
	view    atomic.Pointer[index.View] // dropped after the file is closed, with its slices of the mapping
	lines   index.Prefetcher
	path    string
	summary index.Summary
}

// Open maps the index at path. Its cost does not depend on the index's size.
//
// The file may be replaced by renaming another over it, as a build does, and
// the Index goes on answering from the old one. Writing to it in place is
// unsupported.
func Open(path string) (*Index, error) {
	file, err := storage.Open(path, index.Tags())
	if err != nil {
		return nil, err
	}
	return newIndex(file, path)
}

// Load is like [Open] for an index held in data, which must not change until
// the Index is closed.
func Load(data []byte) (*Index, error) {
	file, err := storage.Load(data, index.Tags())
	if err != nil {
		return nil, err
	}
	return newIndex(file, "")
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
	return index.Section{Data: s.Data, Checked: s.Checked, Check: s.Check}, true
}

// Close releases the file. A query in progress either completes or, like all
// later ones, ends in [ErrClosed]. Closing again does nothing.
func (ix *Index) Close() error {
	defer ix.view.Store(nil)
	return ix.file.Close()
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
func (ix *Index) Verify(ctx context.Context) error {
	if err := ix.file.Verify(ctx); err != nil {
		return err
	}
	cancelled, err := get(ix, func(v *index.View) error { return v.Verify(ctx) })
	if err != nil {
		return err
	}
	return cancelled
}
