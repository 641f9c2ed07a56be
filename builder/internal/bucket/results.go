package bucket

import (
	"math"

	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// batch is how many items are screened at once, and about how many results a
// thread gathers before it passes them on.
const batch = 2048

// results are the useful LLRs that one thread has found, on their way to the set.
type results struct {
	set     *useful.Set
	marker  *useful.Marker
	meter   *meter // is told if the set has no room
	forward int64  // LLRs that start from here on are not wanted

	marks   []uint64 // packed by useful.Short
	repeats []index.Repeat
}

func newResults(set *useful.Set, forward int64, threads int, m *meter) results {
	return results{set: set, marker: set.NewMarker(threads), meter: m, forward: forward, marks: make([]uint64, 0, batch+overread)}
}

// mark records a useful LLR on the forward strand, but not its occurrences.
func (r *results) mark(start, length int64) {
	if length > useful.MaxShort {
		r.marker.Add(start, length)
		return
	}
	r.makeRoom(1)
	r.marks = append(r.marks, useful.Short(start, length))
}

// makeRoom lets n more marks fit in r.marks.
func (r *results) makeRoom(n int) {
	if len(r.marks)+n > cap(r.marks) {
		r.flushMarks()
	}
}

// listed reports whether an LLR is so long that the set wants its occurrences.
func (r *results) listed(length int64) bool { return length >= r.set.MinListed }

// found records a useful LLR on either strand, with all its occurrences.
func (r *results) found(start, length int64, all occurrences) {
	if start >= r.forward {
		return
	}
	r.mark(start, length)
	if !r.listed(length) {
		return
	}
	r.repeats = append(r.repeats, index.NewRepeat(start, length, all.count, all.lowestBut(start)))
	if len(r.repeats) >= batch {
		r.flushRepeats()
	}
}

// flush passes everything on to the set.
func (r *results) flush() {
	r.flushMarks()
	r.marker.Flush()
	r.flushRepeats()
}

func (r *results) flushMarks() {
	r.marker.AddShort(r.marks)
	r.marks = r.marks[:0]
}

func (r *results) flushRepeats() {
	if r.meter.err == nil && len(r.repeats) > 0 {
		r.meter.fail(r.set.List(r.repeats))
	}
	r.repeats = r.repeats[:0]
}

// occurrences sums up the places where a string occurs.
type occurrences struct {
	count          int64
	lowest, second int64
}

func noOccurrences() occurrences { return occurrences{lowest: math.MaxInt64, second: math.MaxInt64} }

func (o occurrences) with(start int64) occurrences {
	return occurrences{o.count + 1, min(o.lowest, start), min(o.second, max(o.lowest, start))}
}

func (o occurrences) plus(p occurrences) occurrences {
	return occurrences{o.count + p.count, min(o.lowest, p.lowest), min(o.second, p.second, max(o.lowest, p.lowest))}
}

// lowestBut returns the lowest start other than the one given.
func (o occurrences) lowestBut(start int64) int64 {
	if o.lowest == start {
		return o.second
	}
	return o.lowest
}
