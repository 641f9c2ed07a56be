package mismatch

import "github.com/lrindex/lrindex/builder/internal/tier"

// prefetch starts to load the text around some seeds, and their mirrors if asked:
// from the class of the earliest suffix to the end of the latest one's window.
func (w *worker) prefetch(s *shape, seeds []uint64, mirrors bool) {
	if w.text.kernels == tier.Portable {
		return
	}
	t, before := w.text, int64(s.firsts()-1)*s.block+1
	prefetchPlanes(t.planes, seeds, 1, -before, before+127)
	if mirrors {
		prefetchPlanes(t.planes, seeds, -1, s.mirror(t.Text, 0)-before, before+127)
	}
}

// prefetchPage starts to load a page of the arena, which the CPU cannot foresee.
func (w *worker) prefetchPage(page []uint64) {
	if w.text.kernels != tier.Portable {
		prefetchWords(page)
	}
}

// prefetchMembers starts to load the members of some variants, if the group is too
// large for them to be in the cache.
func (s *solver) prefetchMembers(variants []variant) {
	if len(s.members) > 8<<10 && s.text.kernels != tier.Portable {
		prefetchMembers(s.members, variants)
	}
}
