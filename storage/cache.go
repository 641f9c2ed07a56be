package storage

import (
	"io"
	"os"
	"slices"
	"sync"
	"sync/atomic"
)

// A cache stands in for a mapping. It has a range of addresses as long as the
// file, where it puts each byte at its own offset, so queries read it exactly as
// they read a mapping. Only the parts that it holds take memory.
//
// It reads in chunks, which are chunkSize bytes counted from the file's start,
// when [Section.Check] asks for a block. The chunks at the two ends of the file,
// with the header and the checksums, are read on opening and held for good.
//
// A query may go on using a block that it once saw checked. So chunks are
// evicted only while no query runs, and the limit can be passed by what the
// queries in progress touch.
type cache struct {
	source   io.ReaderAt
	data     []byte
	limit    int // in chunks
	sections []Section

	gate     sync.RWMutex // shared by guarded reads, and exclusive for eviction
	evictDue atomic.Bool

	mu      sync.Mutex // covers the rest; it is not held while the source is read
	settled sync.Cond  // a read of the source has ended
	state   []chunkState
	fetched []extent // what may be evicted, oldest first
	held    int      // chunks in fetched
	spoiled []extent // chunks that failed a checksum, to be read again
	reading int      // reads of the source in progress
	closed  bool
}

type chunkState uint8

const (
	absent chunkState = iota
	arriving
	present
)

// chunkSize is a whole number of pages. On a network, 16 KiB take hardly longer
// than one block, and often bring the next block that a query needs.
var chunkSize = int64(max(16<<10, os.Getpagesize()))

const (
	defaultCacheSize = 64 << 20
	maxReadAhead     = 4 << 20
)

// An extent is the chunks from first up to, but not including, past.
type extent struct{ first, past int }

// extentOf returns the chunks that hold the bytes from start up to end.
func extentOf(start, end int64) extent {
	return extent{int(start / chunkSize), int((end + chunkSize - 1) / chunkSize)}
}

func (e extent) len() int { return e.past - e.first }

func (e extent) overlaps(other extent) bool { return e.first < other.past && other.first < e.past }

// offsets returns where the bytes of e start and end in the file.
func (c *cache) offsets(e extent) (start, end int64) {
	return int64(e.first) * chunkSize, min(int64(e.past)*chunkSize, int64(len(c.data)))
}

func (c *cache) mark(e extent, state chunkState) {
	for i := e.first; i < e.past; i++ {
		c.state[i] = state
	}
}

// pin keeps every chunk in place until unpin. It first evicts, if that is due.
func (c *cache) pin() {
	if c.evictDue.Load() {
		c.gate.Lock()
		c.evict()
		c.gate.Unlock()
	}
	c.gate.RLock()
}

func (c *cache) unpin() { c.gate.RUnlock() }

// need makes the chunks of want present, and may read ahead within section. The
// cache must be pinned.
func (c *cache) need(want, section extent) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	for want.len() > 0 {
		switch {
		case c.closed:
			return ErrClosed
		case c.state[want.first] == present:
			want.first++
		case c.state[want.first] == arriving:
			c.settled.Wait()
		default:
			if err := c.fetch(c.plan(want, section)); err != nil {
				return err
			}
		}
	}
	return nil
}

// plan returns what to read for want, whose first chunk is absent. It reads as
// far ahead as the section is held without a gap behind. So a lone query reads
// nothing ahead, and each of any number of scans doubles its reads as it goes.
func (c *cache) plan(want, section extent) extent {
	most := min(int(maxReadAhead/chunkSize), c.limit/8, want.first-section.first)
	behind := 0
	for behind < most && c.state[want.first-behind-1] != absent {
		behind++
	}
	stop := min(max(want.past, want.first+behind), section.past)
	e := extent{want.first, want.first + 1}
	for e.past < stop && c.state[e.past] == absent {
		e.past++
	}
	return e
}

// fetch reads absent chunks from the source.
func (c *cache) fetch(e extent) error {
	c.mark(e, arriving)
	defer func() { // deferred, because the source is the caller's code and may panic
		if c.state[e.first] == arriving {
			c.release(e)
		}
	}()
	if err := c.unlocked(func() error { return c.read(c.offsets(e)) }); err != nil {
		return err
	}
	c.mark(e, present)
	c.fetched = append(c.fetched, e)
	if c.held += e.len(); c.held > c.limit {
		c.evictDue.Store(true)
	}
	return nil
}

// unlocked lets go of mu while it reads the source, and has close wait for it.
func (c *cache) unlocked(read func() error) error {
	c.reading++
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		c.reading--
		c.settled.Broadcast()
	}()
	return read()
}

// blame is for chunks that look damaged. It returns nil if the source is still
// the file that was opened. It also has them evicted before the next read, so
// that a fault in their transfer does not outlast the query that met it.
func (c *cache) blame(e extent) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return ErrClosed
	}
	c.spoiled = append(c.spoiled, e)
	c.evictDue.Store(true)
	return c.unlocked(c.compareHeader)
}

// evict drops what is spoiled and, if the cache is over its limit, the oldest
// quarter. The gate must be locked.
func (c *cache) evict() {
	c.mu.Lock()
	defer c.mu.Unlock()
	keep := c.limit
	if c.held > c.limit {
		keep -= c.limit / 4
	}
	kept := c.fetched[:0]
	for _, e := range c.fetched {
		if c.held <= keep && !slices.ContainsFunc(c.spoiled, e.overlaps) {
			kept = append(kept, e)
			continue
		}
		for i := range c.sections {
			c.sections[i].uncheck(c.offsets(e))
		}
		c.release(e)
		c.held -= e.len()
	}
	c.fetched, c.spoiled = kept, nil
	c.evictDue.Store(false)
}

// release marks chunks absent and gives their memory back.
func (c *cache) release(e extent) {
	c.mark(e, absent)
	start, end := c.offsets(e)
	discard(c.data[start:end])
}

// close waits for the reads of the source in progress, and refuses more.
func (c *cache) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	for c.reading > 0 {
		c.settled.Wait()
	}
}
