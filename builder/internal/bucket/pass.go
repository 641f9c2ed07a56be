package bucket

import (
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// runPasses sorts the buckets in order, as many at a time as the arena holds.
func (s *sorter) runPasses() (err error) {
	first, end := s.share.buckets(s.prefix, s.text.Bits)
	var needed int64
	for _, size := range s.counts.buckets[first:end] {
		s.total += size
		needed += 2 * s.footprint(size)
	}
	// An eighth of the budget is kept for the list of repeats to begin with.
	items := max(min(s.maxArena, needed, s.Budget.Left()/8*7/8), s.minArena)
	if s.arena, err = mem.Make[uint64](s.Budget, items); err != nil {
		return err
	}
	defer s.arena.Free()

	for from := first; from < end; {
		listed := s.out.Listed()
		to, size, err := s.runPass(from, end)
		if errors.As(err, new(*mem.ExceededError)) {
			s.out.Unlist(listed)
			if err := s.shrinkArena(err, size); err != nil {
				return err
			}
			continue
		} else if err != nil {
			return err
		}
		from = to
		s.settled += size
		if s.Progress != nil {
			s.Progress(s.settled, s.total)
		}
	}
	return nil
}

// runPass sorts some buckets, from the one given up to the one it returns, and
// says how many suffixes they hold.
func (s *sorter) runPass(from, end int) (to int, size int64, err error) {
	buckets := s.counts.buckets[:end]
	if s.oversized(buckets[from]) {
		s.allow(buckets[from])
		return from + 1, buckets[from], s.splitOversized(oversized{bucket: from, anchor: -1, depth: int64(s.prefix)})
	}
	var groups []group
	shelf := s.newShelf()
	for to = from; to < len(buckets) && !s.oversized(buckets[to]) && shelf.fits(buckets[to]); to++ {
		size += buckets[to]
		at := shelf.used
		for _, w := range s.workers {
			w.next = append(w.next[:to-from], at)
			at += int(w.inStripe[to])
		}
		if buckets[to] > 0 {
			groups = append(groups, shelf.take(buckets[to], int64(s.prefix), keyed))
		}
	}
	if size == 0 {
		return to, 0, nil
	}
	s.allow(size)
	if err := s.everyWorker(func(w *worker) { w.scatter(from, to) }); err != nil {
		return to, size, err
	}
	return to, size, s.sortGroups(groups)
}

// allow sets the work allowed once size more suffixes are settled. Most of it
// is released as the sort goes, so that a hopeless input is given up early.
func (s *sorter) allow(size int64) {
	s.allowed = s.Work * (s.text.Len/4 + s.settled + size)
}

// shrinkArena makes room for the list of repeats, which outgrew the budget in
// a pass of the given size. If there is none to make, it returns the error,
// with the need of the whole sort estimated from the part done.
func (s *sorter) shrinkArena(cause error, size int64) error {
	if items := int64(len(s.arena.Data)); items > s.minArena {
		return s.arena.Resize(max(items/4*3, s.minArena))
	}
	var exceeded *mem.ExceededError
	errors.As(cause, &exceeded)
	rest := float64(s.total-s.settled) / float64(max(s.settled, size))
	exceeded.Need += int64(1.25 * rest * float64(s.out.ListSize()))
	return exceeded
}

// oversized reports whether a group is too large to sort in memory: it would
// take over half the arena, and leave the other threads little to do.
func (s *sorter) oversized(size int64) bool {
	return size > int64(s.scratch) && 2*s.footprint(size) > int64(len(s.arena.Data))
}

// footprint returns the items of the arena that a group takes. One too large
// for a thread's scratch brings its own.
func (s *sorter) footprint(size int64) int64 {
	if size > int64(s.scratch) {
		return 2*size + 2*margin + overread
	}
	return size
}

// A shelf hands out the arena to the groups of one pass.
type shelf struct {
	*sorter
	used int
}

func (s *sorter) newShelf() *shelf { return &shelf{sorter: s} }

func (h *shelf) fits(size int64) bool { return h.footprint(size) <= int64(len(h.arena.Data)-h.used) }

func (h *shelf) take(size, depth int64, next step) group {
	space := h.arena.Data[h.used:][:h.footprint(size)]
	h.used += len(space)
	return group{items: space[:size], spare: space[size:], depth: depth, step: next}
}
