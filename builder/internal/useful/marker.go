package useful

import (
	"math/bits"
	"sync"
)

// MaxShort is the longest LLR that Short packs.
const MaxShort = 255

// Short packs an LLR for AddShort.
func Short(start, length int64) uint64 { return uint64(start)<<8 | uint64(length) }

const (
	maxRegions = 256
	regionSpan = 2 << 20 // positions whose marks fit the L2 cache

	// perRegion is how many LLRs wait for a region. All regions fill at one
	// pace, so a power of two would put their ends in the same cache sets.
	perRegion = 264
)

// cutRegions cuts n positions into regions of 1<<shift: enough that threads
// seldom want the same one, and if possible that one fits the cache.
func cutRegions(n int64, threads int) (regions int, shift uint) {
	least := min(max(8*int64(threads), n/regionSpan), maxRegions/2)
	// A region is wider than a short LLR, which so touches two at most.
	shift = uint(max(bits.Len64(uint64(n))-bits.Len64(uint64(least)), 8))
	return int(n>>shift) + 1, shift
}

// MarkerSize returns the bytes that each Marker takes for a text of n positions.
func MarkerSize(n int64, threads int) int64 {
	regions, _ := cutRegions(n, threads)
	return int64(regions) * perRegion * 8
}

// A regionLock has a cache line to itself.
type regionLock struct {
	sync.Mutex
	_ [56]byte
}

// A Marker is one thread's way to mark LLRs that come in no order. Atomic writes
// would cost a quarter of the sort, so it gathers them by region of the text,
// and writes many under that region's lock, with their cache misses overlapping.
//
// Given memory to park them in, it puts the writes off until Flush. A region
// then stays in the cache while all its LLRs are written.
type Marker struct {
	set     *Set
	shift   uint // from a position to its region
	first   int  // the region that Flush begins with
	waiting [][perRegion]uint64
	counts  [maxRegions]uint32

	// A parked batch is its LLRs, and then the end of its region's batch before.
	arena      []uint64
	free, last int             // what is left of the latest loan
	parked     [maxRegions]int // the end of each region's latest batch, or 0
}

// NewMarker returns a Marker for one of so many threads. Every Marker in use at
// one time must be given the same number.
func (s *Set) NewMarker(threads int) *Marker {
	regions, shift := cutRegions(s.positions, threads)
	// Threads that flush together start far apart, so as not to wait for locks.
	first := int(s.markers.Add(1)) % threads * regions / threads
	return &Marker{set: s, shift: shift, first: first, waiting: make([][perRegion]uint64, regions)}
}

// Add marks an LLR of any length at once.
func (m *Marker) Add(start, length int64) {
	for i, p := range [2]uint64{uint64(start), uint64(start + length - 1)} {
		lock := &m.set.locks[p>>m.shift]
		lock.Lock()
		m.set.marks.Data[p/64*2+uint64(i)] |= 1 << (p % 64)
		lock.Unlock()
	}
}

// AddShort marks LLRs packed by Short, by the next Flush at the latest.
func (m *Marker) AddShort(llrs []uint64) {
	for len(llrs) > 0 {
		var region uint8
		if llrs, region = m.gather(llrs); m.counts[region] == perRegion {
			m.park(int(region))
		}
	}
}

// Lend lets m use n words of an arena, from the one given, until the next
// Flush. All loans until then must be of one arena.
func (m *Marker) Lend(arena []uint64, from, n int) {
	// Only one loan is kept: a large one is taken at once, while it is cached.
	if n > min(m.last-m.free, 8*perRegion) {
		m.arena, m.free, m.last = arena, from, from+n
	}
}

// park empties a full region, into a loan if there is one.
func (m *Marker) park(region int) {
	end := m.free + perRegion + 1
	if end > m.last {
		m.write(region, 0)
		return
	}
	copy(m.arena[m.free:], m.waiting[region][:])
	m.arena[end-1] = uint64(m.parked[region])
	m.free, m.parked[region], m.counts[region] = end, end, 0
}

// gather takes LLRs until a region is full, and returns the rest and the region
// of the last one taken.
func (m *Marker) gather(llrs []uint64) (rest []uint64, region uint8) {
	waiting, shift := m.waiting, (m.shift+8)&63
	for i, llr := range llrs {
		region = uint8(llr >> shift)
		n := m.counts[region]
		waiting[region][n] = llr
		if m.counts[region] = n + 1; n+1 == perRegion {
			return llrs[i+1:], region
		}
	}
	return nil, region
}

// Flush marks the LLRs that wait.
func (m *Marker) Flush() {
	for i := range m.waiting {
		region := (m.first + i) % len(m.waiting)
		m.write(region, m.parked[region])
		m.parked[region] = 0
	}
	m.arena, m.free, m.last = nil, 0, 0
}

// write marks the LLRs that wait for a region, and the parked batches from the
// one that has the given end.
func (m *Marker) write(region, end int) {
	locks := m.set.locks[region:][:2]
	locks[0].Lock()
	locks[1].Lock()
	llrs := m.waiting[region][:m.counts[region]]
	for ; end > 0; end = int(m.arena[end-1]) {
		next := m.arena[end-1-perRegion : end-1]
		markShort(m.set.marks.Data, llrs, next)
		llrs = next
	}
	markShort(m.set.marks.Data, llrs, llrs)
	locks[1].Unlock()
	locks[0].Unlock()
	m.counts[region] = 0
}

func markShortPortable(marks, llrs []uint64) {
	for _, llr := range llrs {
		first := llr >> 8
		last := first + llr&MaxShort - 1
		marks[first/64*2] |= 1 << (first % 64)
		marks[last/64*2+1] |= 1 << (last % 64)
	}
}
