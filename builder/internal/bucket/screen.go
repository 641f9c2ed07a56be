package bucket

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/useful"
)

// margin is how many neighbours on each side of an item a screen may look at.
const margin = 7

// overread is how many words past its margin a screen may load.
const overread = 8

// fillMargins surrounds sorted items with ones that share no symbol with their
// neighbours and no class with anything.
func (w *worker) fillMargins(scratch []uint64) {
	end := len(scratch) - margin
	before := ^scratch[margin]&w.keyMask | w.full | w.classMask
	after := ^scratch[end-1]&w.keyMask | w.full | w.classMask
	for i := range margin {
		scratch[i], scratch[end+i] = before, after
	}
}

// screen settles most of at most batch sorted items, given with their margins,
// with no branch to mispredict. An LLR is useful unless it has a witness: an
// occurrence in the same class. screen returns the indexes of the items left in
// doubt, which include one in each tie of mixed class, and each item whose LLR
// is useful and must be listed.
func (w *worker) screen(items []uint64, depth int64) []uint32 {
	if cap(w.marks)-len(w.marks) < len(items) {
		w.flushMarks()
	}
	marks := w.marks[len(w.marks):cap(w.marks)]
	bounds := screenBounds{depth: depth, listed: w.out.MinListed, forward: w.text.Forward}
	var marked, doubted int
	if w.kernels == avx512 {
		marked, doubted = screenAVX512(marks, w.doubts, items, &w.layout, bounds)
	} else {
		marked, doubted = w.screenPortable(marks, items[margin-1:len(items)-margin+1], bounds)
	}
	w.marks = w.marks[:len(w.marks)+marked]
	return w.doubts[:doubted]
}

// screenBounds say which LLRs a screen marks: they are depth longer than the
// keys show, shorter than listed, and start before forward.
type screenBounds struct{ depth, listed, forward int64 }

// screenPortable is given one item of each margin. It finds the nearest witness
// on each side in one sweep. In doubt are also the items with a short key or
// next to one, and those whose LLR may have a witness outside the batch.
func (w *worker) screenPortable(marks, items []uint64, b screenBounds) (marked, doubted int) {
	l, doubts := &w.layout, w.doubts
	nearest := w.nearestInClass(items)
	first, last := items[0], items[len(items)-1]
	tooLong := uint64(max(b.listed-b.depth, 0))
	for i := 1; i+1 < len(items); i++ {
		previous, item, next := items[i-1], items[i], items[i+1]
		closest := min(previous^item, item^next)
		shared := l.symbols(bits.LeadingZeros64(closest | l.full))
		below := ^uint64(0) >> (shared * l.symbolBits & 63) // the most that an occurrence differs by
		start := l.start(item)
		open := one(nearest[i] > below) & one(start < b.forward)

		// These cases are rare, or come in long stretches.
		if tied := closest < l.full && item&l.full != 0; tied || previous&item&next&l.full == 0 ||
			min(item^first, item^last) <= below || shared >= tooLong && open != 0 {
			doubts[doubted] = uint32(i - 1)
			doubted += one(!tied) | one(item^next < l.full)&one(l.mixed(item, next))
			continue
		}
		marks[marked] = useful.Short(start, b.depth+int64(shared))
		marked += open
	}
	return marked, doubted
}

// nearestInClass returns, for each of the sorted items with a full key, how it
// differs from the closest item of its class: the fewer leading zeros, the fewer
// symbols they share.
func (w *worker) nearestInClass(items []uint64) []uint64 {
	l, nearest, latest := &w.layout, w.nearest[:len(items)], w.latest[:w.classMask+1]
	clear(latest)
	for i := 1; i+1 < len(items); i++ {
		item := items[i]
		class := &latest[l.class(item)]
		j := *class
		*class = uint16(i)
		key, otherKey := item&^l.suffixMask, items[j]&^l.suffixMask
		differ := key ^ otherKey | key&-key | otherKey&-otherKey
		differ |= -uint64(one(l.mixed(item, items[j])))
		nearest[i], nearest[j] = differ, min(nearest[j], differ)
	}
	return nearest
}
