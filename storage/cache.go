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
// The limit can be passed by what the queries in progress touch; evict.go says
// when a chunk is dropped.
type cache struct {
	source   io.ReaderAt
	data     []byte
	limit    int // in chunks
	sections []Section
	evictDue atomic.Bool

	mu      sync.Mutex // covers the rest; it is not held while the source is read
	settled sync.Cond  // a read of the source has ended
	state   []chunkState
	flights []*flight
	reading int // reads of the source in progress, those of the header too
	closed  bool

	fetched  []piece  // what may be retired, oldest first
	held     int      // chunks in fetched
	spoiled  []extent // chunks that failed a checksum, to be read again
	retired  []piece
	arrivals int64 // pieces so far
	epoch    epoch
	pins     map[epoch]int // guarded reads in progress, by when they began
	waits    []int64       // for each that waits for a flight, the arrivals before it did; ascending
}

// A flight is a read of chunks from the source. All who wait for it share its
// error, or each would try in turn a source that has just given up.
type flight struct {
	runs  []extent
	ended bool
	err   error
}

type chunkState uint8

const (
	absent chunkState = iota
	arriving
	present
	leaving // retired, and not yet released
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

// need makes the chunks of want present, and may read ahead within section. The
// cache must be pinned.
func (c *cache) need(want, section extent) (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for want.len() > 0 && err == nil {
		switch {
		case c.closed:
			return ErrClosed
		case c.state[want.first] == present:
			want.first++
		case c.state[want.first] == leaving:
			c.revive(want)
		case c.state[want.first] == arriving:
			err = c.await(want.first)
		default:
			err = c.fetch(c.plan(want, section))
		}
	}
	return err
}

// whilePresent calls set, which marks as checked a block in chunks that the caller
// has needed. They may have been retired since, and then must not look checked.
func (c *cache) whilePresent(e extent, set func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.revive(e)
	set()
}

// plan returns the runs of absent chunks to read for want, whose first chunk is
// absent. It reads as far ahead as the section is held without a gap behind. So a
// lone query reads nothing ahead, and each of any number of scans doubles its reads
// as it goes. It passes over the few chunks that an earlier query has left, or a
// scan after many queries would take a read for each.
func (c *cache) plan(want, section extent) (runs []extent) {
	const maxPassedOver = 4
	most := min(int(maxReadAhead/chunkSize), c.limit/8, want.first-section.first)
	behind := 0
	for behind < most && c.state[want.first-behind-1] != absent {
		behind++
	}
	stop := min(max(want.past, want.first+behind), section.past)
	run := extent{want.first, want.first + 1}
	for i := run.past; i < stop && i-run.past <= maxPassedOver; i++ {
		switch {
		case c.state[i] != absent:
		case i == run.past:
			run.past++
		default:
			runs, run = append(runs, run), extent{i, i + 1}
		}
	}
	return append(runs, run)
}

// fetch reads runs of absent chunks from the source.
func (c *cache) fetch(runs []extent) error {
	f := &flight{runs: runs}
	c.flights = append(c.flights, f)
	for _, run := range runs {
		c.mark(run, arriving)
	}
	defer c.endWait(c.beginWait())
	arrived := false
	defer func() { // deferred, because the source is the caller's code and may panic
		f.ended, c.flights = true, without(c.flights, f)
		for _, run := range runs {
			if arrived {
				c.arrivals++
				c.hold(piece{extent: run, arrival: c.arrivals})
			} else {
				c.release(run)
			}
		}
	}()
	f.err = c.unlocked(func() error { return c.readRuns(runs) })
	arrived = f.err == nil
	return f.err
}

// readRuns fills runs of chunks by one read, and leaves alone what lies between.
func (c *cache) readRuns(runs []extent) error {
	start, end := c.offsets(extent{runs[0].first, runs[len(runs)-1].past})
	if len(runs) == 1 {
		return c.read(c.data[start:end], start)
	}
	all := make([]byte, end-start)
	if err := c.read(all, start); err != nil {
		return err
	}
	for _, run := range runs {
		from, to := c.offsets(run)
		copy(c.data[from:to], all[from-start:])
	}
	return nil
}

// await waits for the flight that brings a chunk.
func (c *cache) await(chunk int) error {
	brings := func(f *flight) bool { return slices.ContainsFunc(f.runs, extent{chunk, chunk + 1}.overlaps) }
	f := c.flights[slices.IndexFunc(c.flights, brings)]
	defer c.endWait(c.beginWait())
	for !f.ended {
		c.settled.Wait()
	}
	return f.err
}

func (c *cache) beginWait() (since int64) {
	c.waits = append(c.waits, c.arrivals)
	return c.arrivals
}

func (c *cache) endWait(since int64) { c.waits = without(c.waits, since) }

// without removes the first x from a list that has one.
func without[T comparable](list []T, x T) []T {
	i := slices.Index(list, x)
	return slices.Delete(list, i, i+1)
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
// the file that was opened. It also has them evicted, so that a fault in their
// transfer does not outlast the queries that met it.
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

// close waits for the reads of the source in progress, and refuses more.
func (c *cache) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	for c.reading > 0 {
		c.settled.Wait()
	}
}
