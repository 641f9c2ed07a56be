package mismatch

import (
	"unsafe"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// prefetch starts to load the text around some seeds, and their mirrors if asked:
// from the class of the earliest suffix to the end of the latest one's window.
func (w *worker) prefetch(s *shape, seeds []uint64, mirrors bool) {
	if w.text.kernels == tier.Portable {
		return
	}
	// Four positions take a byte of the planes.
	t, before := w.text, int64(s.firsts()-1)*s.block+1
	planes, length := unsafe.Pointer(&t.planes[0]), (before+127)/4
	prefetchEach(planes, seeds, placeMask, 1, -before, length)
	if mirrors {
		prefetchEach(planes, seeds, placeMask, -1, s.mirror(t.Text, 0)-before, length)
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
	const factor = 4 * int64(unsafe.Sizeof(member{})) >> memberShift
	if len(s.members) > 8<<10 && s.text.kernels != tier.Portable {
		prefetchEach(unsafe.Pointer(&s.members[0]), variants, maxMembers<<memberShift, factor, 0, 0)
	}
}
