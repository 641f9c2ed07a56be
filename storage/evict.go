package storage

import "slices"

// Eviction never waits, so a query whose read of the source has stalled holds up
// no other. It takes two steps, because a query may go on using a block that it
// once saw checked, and the cache cannot tell which blocks those are.
//
// First a chunk is retired: its blocks' bits are cleared, so later queries have to
// ask for it, which makes it present again at no cost. Each round of retiring
// starts a new epoch. Then its memory is released, once no query from an earlier
// epoch can be using it.

// An epoch counts the rounds of retiring. It may wrap around.
type epoch uint32

func (e epoch) before(other epoch) bool { return int32(e-other) < 0 }

// A piece is a run of chunks that one read of the source brought.
type piece struct {
	extent
	arrival int64 // its number among all pieces, from 1
	retired epoch // the first whose queries cannot have seen it
}

// pin begins a guarded read, and returns the epoch that unpin takes. It first
// evicts, if that is due.
func (c *cache) pin() epoch {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.evictDue.Load() && !c.closed {
		c.evictDue.Store(false)
		c.retire()
		c.releaseRetired()
	}
	c.pins[c.epoch]++
	return c.epoch
}

func (c *cache) unpin(began epoch) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.pins[began]--; c.pins[began] == 0 {
		delete(c.pins, began)
	}
	if began != c.epoch {
		c.evictDue.Store(true)
	}
}

// retire takes what is spoiled and, if the cache is over its limit, the oldest
// quarter.
func (c *cache) retire() {
	if c.held <= c.limit && len(c.spoiled) == 0 {
		return
	}
	keep := c.limit
	if c.held > c.limit {
		keep -= c.limit / 4
	}
	c.epoch++
	c.fetched = slices.DeleteFunc(c.fetched, func(p piece) bool {
		if c.held <= keep && !slices.ContainsFunc(c.spoiled, p.overlaps) {
			return false
		}
		for i := range c.sections {
			c.sections[i].uncheck(c.offsets(p.extent))
		}
		c.mark(p.extent, leaving)
		c.held -= p.len()
		p.retired = c.epoch
		c.retired = append(c.retired, p)
		return true
	})
	c.spoiled = nil
}

// revive makes present again the retired pieces that overlap e.
func (c *cache) revive(e extent) {
	if !slices.Contains(c.state[e.first:e.past], leaving) {
		return
	}
	c.retired = slices.DeleteFunc(c.retired, func(p piece) bool {
		if p.overlaps(e) {
			c.hold(p)
		}
		return p.overlaps(e)
	})
}

// hold makes a piece present, as the last to be retired.
func (c *cache) hold(p piece) {
	c.mark(p.extent, present)
	c.fetched = append(c.fetched, p)
	if c.held += p.len(); c.held > c.limit {
		c.evictDue.Store(true)
	}
}

func (c *cache) releaseRetired() {
	c.retired = slices.DeleteFunc(c.retired, func(p piece) bool {
		unused := c.possibleUsers(p) == 0
		if unused {
			c.release(p.extent)
		}
		return unused
	})
}

// possibleUsers counts the queries that began before p was retired, less those
// that have been waiting for the source since before it arrived. Without that
// exception, the cache would grow for as long as one read stalls.
func (c *cache) possibleUsers(p piece) (users int) {
	for began, queries := range c.pins {
		if began.before(p.retired) {
			users += queries
		}
	}
	waiting, _ := slices.BinarySearch(c.waits, p.arrival)
	return users - waiting
}

// release marks chunks absent and gives their memory back.
func (c *cache) release(e extent) {
	c.mark(e, absent)
	start, end := c.offsets(e)
	discard(c.data[start:end])
}
