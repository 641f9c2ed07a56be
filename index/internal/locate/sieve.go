package locate

import (
	"math/bits"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// A seedSieve hashes words of the text under one shape, and tests each hash in a Bloom
// filter. The top bits of a hash choose a bit of the filter.
//
// With AVX2 the lowest five choose a second bit in the same word of the filter, so
// a test still takes one load. In portable code that costs more than it saves.
type seedSieve struct {
	words    []uint32
	drop     uint64 // the bits of a word of text that lie past the shape
	mask     uint64 // the shape's bits
	bitShift uint32 // a hash shifted by this is the number of a bit of the filter
}

// multiplier is 2^64 over the golden ratio, as in Knuth's multiplicative hashing.
const multiplier = 0x9e3779b97f4a7c15

// newSieve returns the sieve for some bits of a word, with no filter yet.
func newSeedSieve(mask uint64) seedSieve {
	return seedSieve{drop: uint64(bits.TrailingZeros64(mask)), mask: mask}
}

func (s *seedSieve) hash(word uint64) uint32 {
	if kernels < tier.AVX2 {
		return portableHash(word & s.mask)
	}
	key := word & s.mask >> (s.drop & 63) // AVX2 multiplies only 32 bits at a time
	return uint32(key)*(multiplier%(1<<32)) + uint32(key>>32)*(multiplier>>32)
}

func portableHash(key uint64) uint32 { return uint32(key * multiplier >> 32) }

// allocate makes an empty filter for up to 2^logSize seeds, with a word for
// each. By chance it then passes under three in a hundred, or with two bits one.
func (s *seedSieve) allocate(logSize uint32) {
	const least, most = 10, 22 // a small filter is no faster; a hash has no bits for a larger one
	logSize = min(max(logSize, least), most)
	s.words, s.bitShift = make([]uint32, 1<<logSize), 32-5-logSize
}

func (s *seedSieve) insert(hash uint32) {
	bit := hash >> s.bitShift
	if s.words[bit/32] |= 1 << (bit % 32); kernels >= tier.AVX2 {
		s.words[bit/32] |= 1 << (hash % 32)
	}
}

// hits is what sifting some words gives.
type hits struct {
	hashes  [lookupsAtOnce]uint32     // of at least those that passed
	lookups [lookupsAtOnce + 8]uint16 // the numbers of those that passed, with room for an overrun

	//lint:ignore U1000 Scratch for siftAVX2.
	filterWords [lookupsAtOnce]uint32
}

// sift tests some words, a positive multiple of eight, and returns how many pass.
func (s *seedSieve) sift(h *hits, words []uint64) int {
	if kernels >= tier.AVX2 {
		return siftAVX2(s, h, words, &passingLanes)
	}
	return siftPortable(s, words, h)
}

// siftPortable lists every word and counts only those that pass, because a branch
// on that could not be predicted.
func siftPortable(s *seedSieve, words []uint64, h *hits) int {
	var n uint
	filter, mask, shift := s.words, s.mask, (32+s.bitShift)&63
	for i, word := range words {
		bit := word & mask * multiplier >> shift
		h.lookups[n%lookupsAtOnce] = uint16(i)
		n += oneIf(filter[bit/32]&(1<<(bit%32)) != 0)
	}
	for _, i := range h.lookups[:n] {
		h.hashes[i%lookupsAtOnce] = portableHash(words[i] & mask)
	}
	return int(n)
}
