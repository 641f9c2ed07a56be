// Package radix sorts words by a range of their bits. It is made for arrays that
// fit the cache, and picks a method by their length.
package radix

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

const (
	maxDigitBits = 11
	digitValues  = 1 << maxDigitBits

	// rankMax is the most items for which the rank sort beats a radix sort. The
	// frame of rankSortHalvesAVX512 is sized for it.
	rankMax = 320

	// The same for AVX2, and the fewest for which it beats an insertion sort.
	rankMinAVX2, rankMaxAVX2 = 8, 256

	// rankTile is how many keys countBelowAVX2 ranks at a time.
	rankTile = 32
)

// A Sorter is one thread's tables. The zero Sorter uses the portable kernels.
type Sorter struct {
	Kernels tier.Tier
	counts  digitCounts

	keys, ranks [rankMaxAVX2 + rankTile]int32
}

// digitCounts says, for each of three digits, how many items have each value.
type digitCounts [3][digitValues]uint32

// digitMask tells the compiler too that a digit is within a table.
func digitMask(width uint) uint64 { return (1<<width - 1) & (digitValues - 1) }

// Sort writes items to sorted, which is as long, in order of their bits from low
// up to high. The items must be distinct, and agree above those bits. Items that
// agree in them come in their old order or in order of value, so ties that
// ascended still do. The slice items is left in disorder.
func (s *Sorter) Sort(sorted, items []uint64, low, high uint) {
	n := len(items)
	switch {
	case n == 0:
	case s.Kernels == tier.AVX512 && n <= rankMax && n > 32 && low >= 32:
		rankSortHalvesAVX512(sorted, items)
	case s.Kernels == tier.AVX512 && n <= rankMax:
		rankSortAVX512(sorted, items)
	case s.Kernels == tier.AVX2 && n >= rankMinAVX2 && n <= rankMaxAVX2 && s.narrowKeys(items, low, high):
		s.rankSort(sorted, items)
	case n <= 24:
		insertionSort(sorted, items)
	case uint64(n) > math.MaxUint32:
		slices.Sort(sorted[:copy(sorted, items)])
	case n >= 1024 && high-low > 2*maxDigitBits && high-low <= 3*maxDigitBits:
		s.sortByThree(sorted, items, low, (high-low+2)/3)
	default:
		s.sortByAny(sorted, items, low, high)
	}
}

// narrowKeys puts into s.keys the top 32 of each item's bits from low up to high,
// and reports whether that is enough: whether all agree in the rest of them.
func (s *Sorter) narrowKeys(items []uint64, low, high uint) bool {
	shift, keys := max(high, low+32)-32, s.keys[:len(items)]
	first, differ := items[0], uint64(0)
	for i, item := range items {
		keys[i] = int32(item>>(shift&63)) ^ math.MinInt32 // The kernel compares with signs.
		differ |= item ^ first
	}
	return differ&(1<<shift-1)>>low == 0
}

// rankSort places each item by the number of keys below its own. That is
// quadratic, but the fastest way for a few: no branch depends on them.
func (s *Sorter) rankSort(sorted, items []uint64) {
	ranks := s.ranks[:len(items)]
	countBelowAVX2(ranks, s.keys[:len(items)])
	var taken [rankMaxAVX2]uint8 // for each rank, the items that have had it
	for i, rank := range ranks {
		before := &taken[uint32(rank)%rankMaxAVX2]
		sorted[int(rank)+int(*before)] = items[i]
		*before++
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
func (s *Sorter) sortByThree(sorted, items []uint64, low, width uint) {
	c, mask := &s.counts, digitMask(width)
	for i := range c {
		clear(c[i][:mask+1])
	}
	if s.Kernels >= tier.AVX2 {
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
	s.distribute(sorted, items, &c[0], low, width)
	s.distribute(items, sorted, &c[1], low+width, width)
	s.distribute(sorted, items, &c[2], low+2*width, width)
}

// countThree counts three digits of each item. Inlined, its loop would spill
// registers.
//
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
func (s *Sorter) sortByAny(sorted, items []uint64, low, high uint) {
	widest := uint(min(bits.Len(uint(len(items))), maxDigitBits))
	digits := max((high-low+widest-1)/widest, 1)
	width := (high - low + digits - 1) / digits
	mask := digitMask(width)
	from, to, next := items, sorted, &s.counts[0]
	for shift := low; shift < high; shift += width {
		clear(next[:mask+1])
		for _, item := range from {
			next[item>>(shift&63)&mask]++
		}
		var sum uint32
		for d := range mask + 1 {
			next[d], sum = sum, sum+next[d]
		}
		s.distribute(to, from, next, shift, width)
		from, to = to, from
	}
	if &from[0] != &sorted[0] {
		copy(sorted, from)
	}
}

// distribute moves each item to the next place of its digit.
func (s *Sorter) distribute(to, from []uint64, next *[digitValues]uint32, shift, width uint) {
	if s.Kernels >= tier.AVX2 {
		distributeBMI(to, from, next, shift, width)
	} else {
		distributePortable(to, from, next, shift, digitMask(width))
	}
}

// distributePortable takes four items in a turn, which halves its instructions.
func distributePortable(to, from []uint64, next *[digitValues]uint32, shift uint, mask uint64) {
	move := func(item uint64) {
		place := &next[item>>(shift&63)&mask%digitValues]
		at := *place
		*place = at + 1
		to[at] = item
	}
	for ; len(from) >= 4; from = from[4:] {
		move(from[0])
		move(from[1])
		move(from[2])
		move(from[3])
	}
	for _, item := range from {
		move(item)
	}
}
