// Package dominance answers 2D dominance max queries on any set of weighted
// dots: which is the heaviest with X at most x and Y at least y?
//
// Number the dots from the heaviest, and halve them again and again: that is a
// binary tree. A query goes down it, to the heavy half if that has a dot in the
// query's quadrant, and else to the light half.
//
// A half has such a dot if its staircase has: those of its dots with no other
// above and to the left. The steps far enough left are a prefix of the staircase
// and those high enough are a suffix, so it is enough to count both.
//
// Each node lists its dots twice, by X and by Y, with two bits for each: whether
// it is in the heavy half, and whether on that half's staircase. Counting bits
// takes constant time, and carries the query's place in each list from a node to
// its child. So a query takes O(log n) time in the worst case, and the tree
// O(n log n) bits, which is O(n) words. Building it takes O(n log n) time.
package dominance

import (
	"math/bits"
	"sort"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// Dots is a set of dots in any order. It must not change while a Tree uses it.
type Dots interface {
	Len() int
	X(i int) int64
	Y(i int) int64
	Weight(i int) int64
}

// leafBits sets the size of a leaf, whose dots a query tries one by one.
const leafBits = 4

// A Tree is safe for concurrent queries. Its owner must Free it.
type Tree struct {
	dots     Dots
	byWeight *mem.Array[uint32] // heaviest first, and leftmost among equals
	x, y     axis               // by ascending X, and by descending Y
	height   int
	pool     mem.Pool // of all those arrays
}

// An axis is the tree's lists in one order.
type axis struct {
	order *mem.Array[uint32] // the root's list
	bits  *mem.Array[uint64] // a row for each depth
}

// A row is the lists of the nodes at one depth, end to end. For every 64 dots it
// has three words: their heavy bits, their step bits, and how many of each kind
// came before, in the high and low 32 bits.
type row []uint64

func rowWords(n int64) int64 { return 3 * (n/64 + 1) }

func (a axis) row(depth int) row {
	size := int(rowWords(int64(len(a.order.Data))))
	return a.bits.Data[depth*size:][:size]
}

// before counts the heavy dots and the steps before place i.
func (r row) before(i int) (heavy, steps int) {
	words, mask := r[i/64*3:][:3], uint64(1)<<(i%64)-1
	return int(words[2]>>32) + bits.OnesCount64(words[0]&mask), int(uint32(words[2])) + bits.OnesCount64(words[1]&mask)
}

// Max returns the number of the heaviest dot with X <= x and Y >= y, and of the
// leftmost if several are. ok is false if there is none.
func (t *Tree) Max(x, y int64) (dot int, ok bool) {
	n := len(t.byWeight.Data)
	// The node is the dots from first on in t.byWeight. Of its lists, left dots
	// have X <= x and high dots have Y >= y.
	first := 0
	left := sort.Search(n, func(i int) bool { return t.dots.X(int(t.x.order.Data[i])) > x })
	high := sort.Search(n, func(i int) bool { return t.dots.Y(int(t.y.order.Data[i])) < y })
	for depth := range t.height {
		if left == 0 || high == 0 {
			return 0, false
		}
		half := t.half(depth)
		byX, byY := t.x.row(depth), t.y.row(depth)
		heavyBefore, stepsBefore := byX.before(first)
		_, stepsThrough := byX.before(first + min(2*half, n-first))
		heavyLeft, stepsLeft := byX.before(first + left)
		heavyHigh, stepsHigh := byY.before(first + high)
		heavyLeft, heavyHigh = heavyLeft-heavyBefore, heavyHigh-heavyBefore
		if stepsLeft-stepsBefore > stepsThrough-stepsHigh {
			left, high = heavyLeft, heavyHigh
		} else {
			first, left, high = min(first+half, n), left-heavyLeft, high-heavyHigh
		}
	}
	for _, i := range t.byWeight.Data[first:min(first+1<<leafBits, n)] {
		if t.dots.X(int(i)) <= x && t.dots.Y(int(i)) >= y {
			return int(i), true
		}
	}
	return 0, false
}

// half returns the size of the heavy half of a full node.
func (t *Tree) half(depth int) int { return 1 << (leafBits + t.height - 1 - depth) }

// Free gives the tree's memory back.
func (t *Tree) Free() { t.pool.Free() }
