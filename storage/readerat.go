package storage

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
)

// OpenReaderAt is like [Open] for a file of the given size that r reads. It
// reads each block when it is first checked, and keeps about memory bytes of
// them, or 64 MiB if that is 0. Errors begin with name.
//
// Opening reads the whole checksum table, a 512th of the file, and checks it
// against the header. Nothing less ties a later block to that header: if the
// file were replaced, a new block would agree with its new checksum.
func OpenReaderAt(r io.ReaderAt, size int64, name string, memory int64, known []string) (*File, error) {
	head := make([]byte, min(max(size, 0), chunkSize))
	if err := readFull(r, head, 0); err != nil {
		return nil, inFile(name, err)
	}
	h, err := readHeader(bytes.NewReader(head), size)
	if err != nil {
		return nil, inFile(name, err)
	}
	c := &contents{path: name, header: h}
	m, err := newMapping(size, c, reserve)
	if err != nil {
		return nil, inFile(name, err)
	}
	return m.attach(c.openCached(r, head, m.data, cmp.Or(memory, defaultCacheSize), known))
}

// CacheSize returns the memory in which f keeps what it has read, or 0 if all of
// the file is mapped or loaded.
func (f *File) CacheSize() int64 { return f.cacheSize }

// openCached fills both ends of data, given the file's first chunk, and opens
// it with a cache for the rest.
func (c *contents) openCached(r io.ReaderAt, head, data []byte, memory int64, known []string) (*File, error) {
	// The table is read before the directory can vouch for its length.
	if h := c.header; h.directory-h.table > (blockCount(h.table)+int64(h.sections))*sumSize {
		return nil, inFile(c.path, damaged("the header's offsets do not fit the file"))
	}
	size := int64(len(data))
	cache := &cache{source: r, data: data, limit: int(min(memory, size) / chunkSize), pins: map[epoch]int{}}
	cache.settled.L = &cache.mu
	copy(data, head)
	// The block before the table comes too: a writer ends with the section that
	// describes the others, and a reader begins with it.
	tail := extentOf(max(c.header.table-BlockSize, chunkSize), size)
	start, end := cache.offsets(tail)
	if err := cache.read(data[min(start, end):end], start); err != nil {
		return nil, inFile(c.path, err)
	}
	f, err := c.open(data, known)
	if err == nil {
		err = inFile(c.path, c.table.check())
	}
	if errors.Is(err, ErrDamaged) {
		return nil, cmp.Or(inFile(c.path, cache.compareHeader()), err)
	}
	if err != nil {
		return nil, err
	}
	cache.state = make([]chunkState, tail.past)
	cache.mark(extent{0, 1}, present)
	cache.mark(tail, present)
	cache.sections = c.sections
	for i := range c.sections {
		c.sections[i].cache = cache
	}
	c.cache = cache
	c.seal.Store(&brokenSeal)
	f.direct.Store(nil)
	f.cacheSize = memory
	return f, nil
}

// read fills p from the source.
func (c *cache) read(p []byte, offset int64) error {
	err := readFull(c.source, p, offset)
	if errors.Is(err, io.ErrUnexpectedEOF) && errors.Is(c.compareHeader(), ErrReplaced) {
		return ErrReplaced // by a shorter file
	}
	return err
}

// compareHeader reads the header again, and returns [ErrReplaced] if it differs.
func (c *cache) compareHeader() error {
	head := make([]byte, headerSize)
	if err := readFull(c.source, head, 0); err != nil {
		return err
	}
	if !bytes.Equal(head, c.data[:headerSize]) {
		return ErrReplaced
	}
	return nil
}

// readFull fills p from r, or says why it cannot.
func readFull(r io.ReaderAt, p []byte, offset int64) error {
	if len(p) == 0 {
		return nil
	}
	n, err := r.ReadAt(p, offset)
	switch {
	case n == len(p) && (err == nil || err == io.EOF):
		return nil
	case errors.Is(err, ErrReplaced):
		return err
	case err == nil || err == io.EOF:
		err = fmt.Errorf("%w after byte %d", io.ErrUnexpectedEOF, offset+int64(n))
	}
	return fmt.Errorf("cannot read the index: %w", err)
}
