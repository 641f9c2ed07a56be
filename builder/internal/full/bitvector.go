package full

import (
	"math/bits"
	"sort"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// blockWords is the number of words that share a count.
const blockWords = 4

// A bitVector is a set of integers. The zero bitVector may only be freed.
type bitVector struct {
	words  *mem.Array[uint64]
	counts *mem.Array[int64] // of the members before each block, after count
}

// newBitVector returns an empty set for the integers up to and including limit.
func newBitVector(budget *mem.Budget, limit int64) (bitVector, error) {
	words, err := mem.Make[uint64](budget, (limit/64/blockWords+1)*blockWords)
	return bitVector{words: words}, err
}

func (v *bitVector) free() {
	v.words.Free()
	v.counts.Free()
}

// count prepares for rank and seek, and returns the number of members.
func (v *bitVector) count(budget *mem.Budget) (members int64, err error) {
	words := v.words.Data
	if v.counts, err = mem.Make[int64](budget, int64(len(words)/blockWords)); err != nil {
		return 0, err
	}
	for i, w := range words {
		if i%blockWords == 0 {
			v.counts.Data[i/blockWords] = members
		}
		members += int64(bits.OnesCount64(w))
	}
	return members, nil
}

func (v *bitVector) has(i uint64) bool { return v.words.Data[i/64]>>(i%64)&1 != 0 }

// rank returns the number of members below i.
func (v *bitVector) rank(i uint64) int64 {
	block := i / 64 / blockWords
	n := bits.OnesCount64(v.words.Data[i/64] & (1<<(i%64) - 1))
	for _, w := range v.words.Data[block*blockWords : i/64] {
		n += bits.OnesCount64(w)
	}
	return v.counts.Data[block] + int64(n)
}

// A bitReader reads the members of a bitVector in ascending order.
type bitReader struct {
	words []uint64
	at    int
	rest  uint64 // the unread members of words[at]
}

// from returns a bitReader whose first member is the least from i on.
func (v *bitVector) from(i uint64) bitReader {
	return bitReader{v.words.Data, int(i / 64), v.words.Data[i/64] >> (i % 64) << (i % 64)}
}

// seek returns a bitReader that has read k members.
func (v *bitVector) seek(k int64) bitReader {
	counts := v.counts.Data
	block := sort.Search(len(counts), func(b int) bool { return counts[b] > k }) - 1
	c := v.from(uint64(block) * blockWords * 64)
	for range k - counts[block] {
		c.next()
	}
	return c
}

// next returns the next member, which must exist.
func (r *bitReader) next() int64 {
	for r.rest == 0 {
		r.at++
		r.rest = r.words[r.at]
	}
	i := int64(r.at)*64 + int64(bits.TrailingZeros64(r.rest))
	r.rest &= r.rest - 1
	return i
}

// A bitWriter adds members to a bitVector that other goroutines write too. It
// spends one atomic operation on each run of members in the same word.
type bitWriter struct {
	words       []uint64
	at, pending uint64
}

func (v *bitVector) writer() bitWriter { return bitWriter{words: v.words.Data} }

func (w *bitWriter) add(i uint64) {
	if i/64 != w.at {
		w.flush()
		w.at = i / 64
	}
	w.pending |= 1 << (i % 64)
}

func (w *bitWriter) flush() {
	atomic.OrUint64(&w.words[w.at], w.pending)
	w.pending = 0
}
