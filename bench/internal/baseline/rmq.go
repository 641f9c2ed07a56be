package baseline

import (
	"math/bits"

	"github.com/lrindex/lrindex/index"
)

const (
	block      = 32
	entryWords = 3
)

// rmq is LLRc with a constant-time range maximum over its lengths.
//
// An entry is a start, a length and a mask. Bit k of entry i's mask is set if
// entry i-k is at least as long as all after it up to i. So a range of up to 32
// takes one mask, which lies beside the answer in memory. A longer range takes a
// mask at each end and two cells of a sparse table over blocks of 32.
type rmq struct {
	entries words
	table   words // cell level*blocks+b is the best of the 2^level blocks from b
	blocks  int
}

func (q *rmq) tableWords() int { return q.blocks * bits.Len(uint(q.blocks)) }

func (q *rmq) length(i int) int { return q.entries.at(entryWords*i + 1) }

func (q *rmq) span(i int) index.Span {
	start := q.entries.at(entryWords * i)
	return index.Span{Start: int64(start), End: int64(start + q.length(i))}
}

func (q *rmq) fill(llrc []LLR) {
	var mask uint32
	for i, r := range llrc {
		mask <<= 1
		for mask != 0 && llrc[i-bits.TrailingZeros32(mask)].length() < r.length() {
			mask &= mask - 1
		}
		mask |= 1
		q.entries.set(entryWords*i, int(r.Start))
		q.entries.set(entryWords*i+1, int(r.length()))
		q.entries.set(entryWords*i+2, int(mask))
	}
	for b := range q.blocks {
		q.table.set(b, q.bestNear(b*block, b*block+block-1))
	}
	for level := 1; 1<<level <= q.blocks; level++ {
		for b := range q.blocks - 1<<level + 1 {
			below := (level-1)*q.blocks + b
			q.table.set(below+q.blocks, q.better(q.table.at(below), q.table.at(below+1<<(level-1))))
		}
	}
}

// best returns the leftmost longest of entries l to r.
func (q *rmq) best(l, r int) int {
	if r-l < block {
		return q.bestNear(l, r)
	}
	best := q.bestNear(l, l+block-1)
	if from, to := l/block+1, r/block; from < to {
		level := bits.Len(uint(to-from)) - 1
		best = q.better(best, q.table.at(level*q.blocks+from))
		best = q.better(best, q.table.at(level*q.blocks+to-1<<level))
	}
	return q.better(best, q.bestNear(r-block+1, r))
}

func (q *rmq) bestNear(l, r int) int {
	mask := uint32(q.entries.at(entryWords*r+2)) << ((block - 1 - (r - l)) & 31)
	return l + bits.LeadingZeros32(mask)
}

// better prefers a in a tie.
func (q *rmq) better(a, b int) int {
	if q.length(b) > q.length(a) {
		return b
	}
	return a
}
