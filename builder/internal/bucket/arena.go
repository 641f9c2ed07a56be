package bucket

import "github.com/lrindex/lrindex/builder/internal/mem"

// An arena is the array that holds groups. It hands out its space from the
// front, and takes all of it back at once.
type arena struct {
	items   *mem.Array[uint64]
	used    int
	scratch int64 // the largest group that a worker's own scratch can sort
}

func (a *arena) size() int64 { return int64(len(a.items.Data)) }

// footprint returns the space that a group of n items takes. One too large for a
// worker's scratch brings its own.
func (a *arena) footprint(n int64) int64 {
	if n > a.scratch {
		return 2*n + overread
	}
	return n
}

// oversized reports whether a group is too large to sort in memory: it would
// take over half the arena, and leave the other threads little to do.
func (a *arena) oversized(n int64) bool { return n > a.scratch && 2*a.footprint(n) > a.size() }

func (a *arena) fits(n int64) bool { return a.footprint(n) <= a.size()-int64(a.used) }

// take returns a group of n items, which the caller must fill.
func (a *arena) take(n, depth int64, next step) group {
	space := a.items.Data[a.used:][:a.footprint(n)]
	a.used += len(space)
	return group{items: space[:n], spare: space[n:], depth: depth, next: next}
}

// touch has the system provide the memory for one of n equal parts of the arena.
// Left to the first pass, where all threads write everywhere, several would clear
// each huge page, and all but one in vain.
func (a *arena) touch(part, n int) {
	const pageWords = 512
	items := a.items.Data
	for i := len(items) / n * part; i < len(items)/n*(part+1); i += pageWords {
		items[i] = 0
	}
}

// empty takes back all the space.
func (a *arena) empty() { a.used = 0 }
