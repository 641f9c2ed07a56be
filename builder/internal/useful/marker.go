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
	perRegion  = 512 // LLRs that wait for a region

	// MarkerSize is the bytes that a Marker takes for each thread of the sort.
	MarkerSize = 16 * perRegion * 8
)

// A regionLock has a cache line to itself.
type regionLock struct {
	sync.Mutex
	_ [56]byte
}

// A Marker is one thread's way to mark LLRs that come in no order. Atomic writes
// would cost a quarter of the sort, so it gathers them by region of the text,
// and writes many under that region's lock, with their cache misses overlapping.
type Marker struct {
	set     *Set
	shift   uint // from a position to its region
	waiting [][perRegion]uint64
	counts  [maxRegions]uint32
}

// NewMarker returns a Marker for one of so many threads. Every Marker in use at
// one time must be given the same number.
func (s *Set) NewMarker(threads int) *Marker {
	words := uint64(len(s.marks.Data) / 2)
	regions := min(8*threads, maxRegions/2)
	// A region is wider than a short LLR, which so touches two at most.
	shift := uint(max(bits.Len64(words*64)-bits.Len(uint(regions)), 8))
	return &Marker{set: s, shift: shift, waiting: make([][perRegion]uint64, words*64>>shift+1)}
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
			m.write(int(region))
		}
	}
}

// gather takes LLRs until a region is full, and returns the rest and the region
// of the last one taken.
func (m *Marker) gather(llrs []uint64) (rest []uint64, region uint8) {
	waiting, shift := m.waiting, (m.shift+8)&63
	for i, llr := range llrs {
		region = uint8(llr >> shift)
		n := m.counts[region]
		waiting[region][n%perRegion] = llr
		if m.counts[region] = n + 1; n+1 == perRegion {
			return llrs[i+1:], region
		}
	}
	return nil, region
}

// Flush marks the LLRs that wait.
func (m *Marker) Flush() {
	for region := range m.waiting {
		m.write(region)
	}
}

func (m *Marker) write(region int) {
	locks := m.set.locks[region:][:2]
	locks[0].Lock()
	locks[1].Lock()
	markShort(m.set.marks.Data, m.waiting[region][:m.counts[region]])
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
