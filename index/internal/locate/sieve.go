package locate

import "math/bits"

// A sieve hashes the text under one shape, and tests each hash in a Bloom filter.
// The top bits of a hash choose a word of the filter, and its low bits two bits
// in that word, so a test takes one load. The vector kernel knows this layout.
type sieve struct {
	words     []uint32
	wordShift uint64 // a hash shifted by this is the number of a word
	drop      uint64 // the bits of a word of text that lie past the shape
	mask      uint64 // the shape's bits among the others
	step      uint64 // the bits from one lookup to the next
	eight     spread // of the words for eight lookups
}

// multiplier is 2^64 over the golden ratio, as in Knuth's multiplicative hashing.
const multiplier = 0x9e3779b97f4a7c15

func newSieve(shape uint, l layout, codeBits int64) sieve {
	blockBits := l.block * codeBits
	s := sieve{drop: uint64(64 - int64(bits.Len(shape))*blockBits), step: uint64(l.stride * codeBits)}
	for b := range bits.Len(shape) {
		if shape>>b&1 != 0 {
			s.mask |= firstBits(blockBits) >> (int64(b) * blockBits) >> s.drop
		}
	}
	s.eight = newSpread(s.step)
	return s
}

func (s *sieve) hash(word uint64) uint32 {
	return uint32(word >> (s.drop & 63) & s.mask * multiplier >> 32)
}

func bloomBits(hash uint32) uint32 { return 1<<(hash&31) | 1<<(hash>>5&31) }

// allocate makes an empty filter for up to 2^logSize seeds, with a word for
// each. It then passes under one in a hundred by chance.
func (s *sieve) allocate(logSize uint32) {
	const least, most = 10, 22 // a small filter is no faster; a hash has no bits for a larger one
	logSize = min(max(logSize, least), most)
	s.words, s.wordShift = make([]uint32, 1<<logSize), uint64(32-logSize)
}

func (s *sieve) insert(hash uint32) { s.words[hash>>s.wordShift] |= bloomBits(hash) }

// hits lists the lookups that passed a sieve, with room for a vector's overrun.
type hits struct {
	lookups [lookupsAtOnce + 16]uint32
	hashes  [lookupsAtOnce + 16]uint32
}

// A spread tells a vector kernel how to load eight words that start some number
// of bits apart, at most 64: which byte goes where, and how far to shift each.
type spread struct {
	bytes  [64]byte
	shifts [8]uint64
}

func newSpread(step uint64) (s spread) {
	for i := range uint64(8) {
		for b := range uint64(8) {
			s.bytes[8*i+b] = byte(i*step/8 + 7 - b)
		}
		s.shifts[i] = i * step % 8
	}
	return s
}
