package bucket

import (
	"math"
	"math/bits"
	"slices"
)

const (
	maxDigitBits = 11
	digitValues  = 1 << maxDigitBits

	// rankMax is the most items for which the rank sort beats a radix sort. The
	// frame of rankSortHalvesAVX512 is sized for it.
	rankMax = 320
)

// digitCounts are the tables of a radix sort.
type digitCounts [3][digitValues]uint32

// digitMask tells the compiler too that a digit is within a table.
func digitMask(width uint) uint64 { return (1<<width - 1) & (digitValues - 1) }

// sortItems writes items to sorted, in order of their bits from low up to high.
// They agree above those, and items that agree in them keep their order, or
// come in order of position. The slice items is left in disorder.
func (w *worker) sortItems(sorted, items []uint64, low, high uint) {
	n := len(items)
	switch {
	case w.kernels == avx512 && n <= rankMax && n > 32 && low >= 32:
		rankSortHalvesAVX512(sorted, items)
	case w.kernels == avx512 && n <= rankMax:
		rankSortAVX512(sorted, items)
	case n <= 24:
		insertionSort(sorted, items)
	case uint64(n) > math.MaxUint32:
		slices.Sort(sorted[:copy(sorted, items)])
	case n >= 1024 && high-low > 2*maxDigitBits && high-low <= 3*maxDigitBits:
		w.sortByThree(sorted, items, low, (high-low+2)/3)
	default:
		w.sortByAny(sorted, items, low, high)
	}
}

func insertionSort(sorted, items []uint64) {
	for i, item := range items {
		for ; i > 0 && sorted[i-1] > item; i-- {
			sorted[i] = sorted[i-1]
		}
		sorted[i] = item
	}
}

// sortByThree is the radix sort of a bucket: three digits, counted at once.
func (w *worker) sortByThree(sorted, items []uint64, low, width uint) {
	c, mask := &w.digits, digitMask(width)
	for i := range c {
		clear(c[i][:mask+1])
	}
	if w.kernels >= avx2 {
		countThreeBMI(c, items, low, width)
	} else {
		c.countThree(items, low, width)
	}
	var sum0, sum1, sum2 uint32
	for d := range mask + 1 {
		c[0][d], sum0 = sum0, sum0+c[0][d]
		c[1][d], sum1 = sum1, sum1+c[1][d]
		c[2][d], sum2 = sum2, sum2+c[2][d]
	}
	w.distribute(sorted, items, &c[0], low, width)
	w.distribute(items, sorted, &c[1], low+width, width)
	w.distribute(sorted, items, &c[2], low+2*width, width)
}

//go:noinline
func (c *digitCounts) countThree(items []uint64, low, width uint) {
	mask := digitMask(width)
	for _, item := range items {
		item >>= low & 63
		c[0][item&mask]++
		item >>= width & 63
		c[1][item&mask]++
		item >>= width & 63
		c[2][item&mask]++
	}
}

// sortByAny is a radix sort whose digits have no more values than there are
// items, so that a small group does not pay for large tables.
func (w *worker) sortByAny(sorted, items []uint64, low, high uint) {
	widest := uint(min(bits.Len(uint(len(items))), maxDigitBits))
	digits := max((high-low+widest-1)/widest, 1)
	width := (high - low + digits - 1) / digits
	mask := digitMask(width)
	from, to, next := items, sorted, &w.digits[0]
	for shift := low; shift < high; shift += width {
		clear(next[:mask+1])
		for _, item := range from {
			next[item>>(shift&63)&mask]++
		}
		var sum uint32
		for d := range mask + 1 {
			next[d], sum = sum, sum+next[d]
		}
		w.distribute(to, from, next, shift, width)
		from, to = to, from
	}
	if &from[0] != &sorted[0] {
		copy(sorted, from)
	}
}

// distribute moves each item to the next place of its digit. Inlined, its loop
// would spill registers.
//
//go:noinline
func (w *worker) distribute(to, from []uint64, next *[digitValues]uint32, shift, width uint) {
	if w.kernels >= avx2 {
		distributeBMI(to, from, next, shift, width)
		return
	}
	mask := digitMask(width)
	for _, item := range from {
		d := item >> (shift & 63) & mask
		at := next[d]
		next[d] = at + 1
		to[at] = item
	}
}
