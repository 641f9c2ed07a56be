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
// by a few neighbours each and with no branch to mispredict. It returns the
// indexes of the items left in doubt: those near a short key, those whose LLR
// may be useful but occurs beyond those neighbours or must be listed, and at
// least one in each tie of mixed class.
func (w *worker) screen(items []uint64, depth int64) []uint32 {
	if cap(w.marks)-len(w.marks) < len(items) {
		w.flushMarks()
	}
	w.bounds = screenBounds{depth: depth, listed: w.out.MinListed, forward: w.text.Forward}
	kernel := screenScalar
	if w.vector {
		kernel = screenVector
	}
	marked, doubted := kernel(w.marks[len(w.marks):cap(w.marks)], w.doubts, items, &w.layout, &w.bounds)
	w.marks = w.marks[:len(w.marks)+marked]
	return w.doubts[:doubted]
}

// screenBounds say which LLRs a screen marks: they are depth longer than the
// keys show, shorter than listed, and start before forward.
type screenBounds struct{ depth, listed, forward int64 }

func screenScalar(marks []uint64, doubts []uint32, items []uint64, l *layout, b *screenBounds) (marked, doubted int) {
	const reach = 4
	for i := range len(items) - 2*margin {
		near := (*[2*reach + 1]uint64)(items[i+margin-reach:])
		item := near[reach]
		before, after := near[reach-1]^item, near[reach+1]^item
		shared := l.symbols(bits.LeadingZeros64(min(before, after) | l.full))
		prefix := ^(^uint64(0) >> (shared * l.symbolBits & 63))

		// A witness is another occurrence of the LLR in the same class.
		both := prefix | l.classMask
		witness := min((near[1]^item)&both, (near[2]^item)&both, (near[3]^item)&both,
			(near[5]^item)&both, (near[6]^item)&both, (near[7]^item)&both)
		beyond := min((near[0]^item)&prefix, (near[8]^item)&prefix)
		short := ^(near[1] & near[2] & near[3] & item & near[5] & near[6] & near[7]) & l.full

		start, length := l.start(item), b.depth+int64(shared)
		tied := one(min(before, after) < l.full)
		open := one(witness|item&l.breakClass != 0) & one(start < b.forward) &^ tied
		hard := one(beyond == 0) | one(length >= b.listed)
		unsure := one(short != 0)&^(tied&one(item&l.full != 0)) | open&hard | one(after < l.full)&one(l.mixed(item, near[reach+1]))

		marks[marked], doubts[doubted] = useful.Short(start, length), uint32(i)
		marked += open &^ unsure
		doubted += unsure
	}
	return marked, doubted
}
