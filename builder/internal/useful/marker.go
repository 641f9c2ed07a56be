package useful

import (
	"math/bits"
	"math/rand/v2"
	"sync"
)

// MaxShort is the longest LLR that Short packs.
const MaxShort = 255

// Short packs an LLR for AddShort.
func Short(start, length int64) uint64 { return uint64(start)<<8 | uint64(length) }

// A Marker is one thread's way to mark LLRs that come in no order. Atomic writes
// would cost a quarter of the sort. So the text is cut into regions, each with a
// lock. The Marker gathers a batch of LLRs for a region, and writes them under
// its lock, with their cache misses overlapping.
//
// A sorter can also lend it memory that has fallen free. A full batch is then
// parked there, and not written until Flush, when a region is brought into the
// cache once for all its batches. Each parked batch ends with a link, the end of
// its region's batch before:
//
//	| LLRs of region 5 | 0 | LLRs of region 2 | 0 | LLRs of region 5 | link |
//	                       ^------------------------------------------------'
type Marker struct {
	set   *Set
	shift uint // from a position to its region

	// For each region: the batch that is being gathered, and the LLRs in it.
	batches [][batchLen]uint64
	lens    [maxRegions]uint32

	arena     []uint64 // what the loans are part of
	free, end int      // the indexes in arena of what is left of the loan
	parked    [maxRegions]chain

	sum uint64 // of the loads that fill the cache, so that the compiler keeps them
}

// A chain is the parked batches of a region.
type chain struct {
	batches int
	end     int // of the latest, in the arena; 0 if there is none
}

const (
	maxRegions = 256
	regionSpan = 1 << 20 // positions whose marks fit the L2 cache, with room to spare

	// batchLen is how many LLRs make a batch. All regions fill at one pace, so a
	// power of two would put their ends in the same cache sets.
	batchLen = 264
)

// A regionLock has a cache line to itself.
type regionLock struct {
	sync.Mutex
	_ [56]byte
}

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
	return int64(regions) * batchLen * 8
}

// NewMarker returns a Marker for one of so many threads. Every Marker in use at
// one time must be given the same number, so that they agree on the regions.
func (s *Set) NewMarker(threads int) *Marker {
	regions, shift := cutRegions(s.positions, threads)
	return &Marker{set: s, shift: shift, batches: make([][batchLen]uint64, regions)}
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
		if llrs, region = m.gather(llrs); m.lens[region] == batchLen {
			m.park(int(region))
		}
	}
}

// gather takes LLRs until a batch is full, and returns the rest and the region
// of the last one taken.
func (m *Marker) gather(llrs []uint64) (rest []uint64, region uint8) {
	batches, shift := m.batches, (m.shift+8)&63
	for i, llr := range llrs {
		region = uint8(llr >> shift)
		n := m.lens[region]
		batches[region][n] = llr
		if m.lens[region] = n + 1; n+1 == batchLen {
			return llrs[i+1:], region
		}
	}
	return nil, region
}

// Lend lets m use n words of an arena, from the one given, until the next
// Flush. All loans until then must be of one arena.
func (m *Marker) Lend(arena []uint64, from, n int) {
	// Only one loan is kept: a large one is taken at once, while it is cached.
	if n > min(m.end-m.free, 8*batchLen) {
		m.arena, m.free, m.end = arena, from, from+n
	}
}

// park moves a region's full batch into the loan, or without one writes it.
func (m *Marker) park(region int) {
	end := m.free + batchLen + 1
	if end > m.end {
		m.lock(region)
		m.write(region, chain{})
		return
	}
	parked := &m.parked[region]
	copy(m.arena[m.free:], m.batches[region][:])
	m.arena[end-1] = uint64(parked.end)
	*parked = chain{parked.batches + 1, end}
	m.free, m.lens[region] = end, 0
}

// Flush marks the LLRs that wait, and ends all loans.
func (m *Marker) Flush() {
	// Threads often flush together. Each begins somewhere else, and leaves for last
	// the regions that are taken, so that none trails another from lock to lock.
	var taken []int
	first := rand.IntN(len(m.batches))
	for i := range m.batches {
		if region := (first + i) % len(m.batches); m.tryLock(region) {
			m.write(region, m.parked[region])
		} else {
			taken = append(taken, region)
		}
	}
	for _, region := range taken {
		m.lock(region)
		m.write(region, m.parked[region])
	}
	clear(m.parked[:len(m.batches)])
	m.arena, m.free, m.end = nil, 0, 0
}

// lock locks a region and the next, in which an LLR may end.
func (m *Marker) lock(region int) {
	m.set.locks[region].Lock()
	m.set.locks[region+1].Lock()
}

func (m *Marker) tryLock(region int) bool {
	if !m.set.locks[region].TryLock() {
		return false
	}
	if !m.set.locks[region+1].TryLock() {
		m.set.locks[region].Unlock()
		return false
	}
	return true
}

// write marks the LLRs of a locked region's batch, and of some parked batches,
// and then unlocks it.
func (m *Marker) write(region int, parked chain) {
	defer m.set.locks[region].Unlock()
	defer m.set.locks[region+1].Unlock()
	marks := m.set.marks.Data

	// With a few LLRs for each cache line, it pays to load the region in order.
	const lineWords = 8
	words := 2 << m.shift / 64
	dense := parked.batches*batchLen > 2*words/lineWords
	if dense {
		var sum uint64
		for i := region * words; i < min((region+1)*words, len(marks)); i += lineWords {
			sum += marks[i]
		}
		m.sum += sum
	}
	cached := dense && 1<<m.shift <= 2*regionSpan
	llrs := m.batches[region][:m.lens[region]]
	for end := parked.end; end > 0; end = int(m.arena[end-1]) {
		next := m.arena[end-1-batchLen : end-1]
		markShort(marks, llrs, next, cached)
		llrs = next
	}
	markShort(marks, llrs, llrs, cached)
	m.lens[region] = 0
}

func markShortPortable(marks, llrs []uint64) {
	for _, llr := range llrs {
		first := llr >> 8
		last := first + llr&MaxShort - 1
		marks[first/64*2] |= 1 << (first % 64)
		marks[last/64*2+1] |= 1 << (last % 64)
	}
}
