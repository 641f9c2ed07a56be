package bucket

import (
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// runPasses sorts the buckets from first up to end, as many at a time as the
// arena holds.
func (s *sorter) runPasses(first, end int) (err error) {
	s.arena.scratch = int64(s.sizes.scratch)
	var ample int64   // an arena in which nothing is oversized, and one pass does all
	var inArena int64 // about how many suffixes are in buckets that are not oversized
	for _, size := range s.counts.buckets()[first:end] {
		s.total += size
		ample += 2 * s.arena.footprint(size)
		if 4*size <= s.sizes.maxArena {
			inArena += size
		}
	}
	// An eighth of the budget is kept for the list of repeats to begin with.
	affordable := s.options.Budget.Left() / 8 * 7 / 8
	items := max(min(s.sizes.maxArena, ample, affordable), s.sizes.minArena)
	if s.arena.items, err = mem.Make[uint64](s.options.Budget, items); err != nil {
		return err
	}
	defer s.arena.items.Free()
	// Input that is mostly oversized groups, or small, hardly uses the arena.
	if inArena >= items {
		if err := s.everyWorker(func(w *worker) { s.arena.touch(w.number, len(s.workers)) }); err != nil {
			return err
		}
	}

	for from := first; from < end; {
		listed := s.out.Listed()
		to, size, err := s.runPass(from, end)
		if exceeded, ok := errors.AsType[*mem.ExceededError](err); ok {
			// The pass runs again. Marking an LLR twice does no harm, but listing does.
			s.out.Unlist(listed)
			if err := s.shrinkArena(exceeded, size); err != nil {
				return err
			}
			continue
		} else if err != nil {
			return err
		}
		from = to
		s.settled += size
		if s.options.Progress != nil {
			s.options.Progress(s.settled, s.total)
		}
	}
	return nil
}

// runPass sorts the buckets from the one given up to the one that it returns,
// which is at most end, and says how many suffixes they hold.
func (s *sorter) runPass(from, end int) (to int, size int64, err error) {
	sizes, prefix := s.counts.buckets(), s.counts.prefix()
	if s.arena.oversized(sizes[from]) {
		s.allow(sizes[from])
		return from + 1, sizes[from], s.splitOversized(oversized{bucket: from, anchor: wholeBucket, depth: prefix})
	}
	var groups []group
	s.arena.empty()
	for to = from; to < end && !s.arena.oversized(sizes[to]) && s.arena.fits(sizes[to]); to++ {
		if sizes[to] > 0 {
			s.stripes.Place(to, s.arena.used)
			groups = append(groups, s.arena.take(sizes[to], prefix, firstKeyStep))
			size += sizes[to]
		}
	}
	if size == 0 {
		return to, 0, nil
	}
	s.allow(size)
	if err := s.everyWorker(func(w *worker) { w.fill(s.ctx, s.arena.items.Data, from, to) }); err != nil {
		return to, size, err
	}
	return to, size, s.sortGroups(groups)
}

// allow sets the work allowed once size more suffixes are settled. Most of it
// is released as the sort goes, so that a hopeless input is given up early.
func (s *sorter) allow(size int64) {
	s.work.limit = s.options.Work * (s.text.Len/4 + s.settled + size)
}

// shrinkArena makes room for the list of repeats, which outgrew the budget in
// a pass of the given size. If there is none to make, it returns the error,
// with the need of the whole sort estimated from the part done.
func (s *sorter) shrinkArena(exceeded *mem.ExceededError, size int64) error {
	if items := s.arena.size(); items > s.sizes.minArena {
		return s.arena.items.Resize(max(items/4*3, s.sizes.minArena))
	}
	rest := float64(s.total-s.settled) / float64(max(s.settled, size))
	exceeded.Need += int64(1.25 * rest * float64(s.out.ListSize()))
	return exceeded
}
