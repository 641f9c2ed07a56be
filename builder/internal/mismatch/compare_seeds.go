package mismatch

import (
	"math/bits"
	"sort"

	"github.com/lrindex/lrindex/index"
)

// A spacing says which bases a seed takes: so many from its place, and as many
// from a second column. It is symmetric, so the reverse complement of a seed is
// a seed too.
type spacing struct{ bases, second int64 }

// mostSeedBases lets the two planes of two blocks share a word.
const mostSeedBases = 16

func newSpacing(mismatches int, s *shape) spacing {
	if mismatches == 0 {
		// One block will do. Its halves overlap if its length is odd.
		length := min(s.minLength, 2*mostSeedBases)
		return spacing{(length + 1) / 2, length / 2}
	}
	return spacing{min(s.block, mostSeedBases), int64(s.apart) * s.block}
}

func (s spacing) span() int64 { return s.second + s.bases }

// A hashed seed is a word. From the top bit:
//
//	key 42 | offset 21 | flipped 1
//
// With both strands, the key is a hash of the lower of the seed and its reverse
// complement, and flipped says that it is the latter. The offset is the place,
// counted from the start of a batch. Seeds that differ seldom have one key, and
// it does no harm, as no step takes it on trust that they agree.
const (
	keyShift = 22
	keyMask  = 1<<64 - 1<<keyShift

	// batchPlaces is how many places are hashed at a time, so that their seeds
	// stay in the first-level cache. It is a multiple of 64.
	batchPlaces = 1024
)

// A seedSource is some places of the planes, whose seeds are wanted.
type seedSource struct {
	spacing
	planes      planes
	bothStrands bool

	// palindromesTwice gives a seed that is its own reverse complement both
	// flipped and not. One side of a comparison must.
	palindromesTwice bool

	// The places are those of span that have a whole seed in one of the segments
	// that are minLength long. If marks is not nil, it has a bit for each instead.
	span      index.Span
	segments  []index.Span
	minLength int64
	marks     []uint64
}

// origin returns where the first batch starts, and marks too.
func (s *seedSource) origin() int64 { return s.span.Start &^ 63 }

func (s *seedSource) batches() int64 {
	return (s.span.End - s.origin() + batchPlaces - 1) / batchPlaces
}

// A hashBatch has room for the seeds of a batch.
type hashBatch [2*batchPlaces + 64]uint64

// hash returns the seeds of a batch, in dst, and where the batch starts.
func (s *seedSource) hash(dst *hashBatch, batch int64) (seeds []uint64, start int64) {
	start = s.origin() + batch*batchPlaces
	var wanted [batchPlaces / 64]uint64
	if s.marks != nil {
		copy(wanted[:], s.marks[batch*batchPlaces/64:])
	} else {
		from, to := max(start, s.span.Start), min(start+batchPlaces, s.span.End)
		for _, segment := range s.segments[segmentAfter(s.segments, from):] {
			if segment.Start >= to {
				break
			}
			if segment.Len() >= s.minLength {
				setBits(wanted[:], max(segment.Start, from)-start, min(segment.End-s.spacing.span()+1, to)-start)
			}
		}
	}
	n := 0
	for i, places := range wanted {
		if places != 0 {
			n += s.hashWord(dst[n:], start, 64*int64(i), places)
		}
	}
	return dst[:n], start
}

// segmentAfter returns the number of the first segment that ends after p.
func segmentAfter(segments []index.Span, p int64) int {
	return sort.Search(len(segments), func(i int) bool { return segments[i].End > p })
}

// hashWord writes the seeds of those of 64 places that have a bit, and returns
// their number.
func (s *seedSource) hashWord(dst []uint64, start, offset int64, places uint64) int {
	var palindromes uint64
	all := (*[64]uint64)(dst)
	for i := int64(0); i < 64; i += 16 {
		if uint16(places>>i) != 0 {
			p := start + offset + i
			first, second := halves(s.planes.at(p)), halves(s.planes.at(p+s.second))
			palindromes |= s.hashSixteen((*[16]uint64)(all[i:]), first, second, uint64(offset+i)<<1) << i
		}
	}
	if palindromes &= places; palindromes != 0 && s.palindromesTwice && s.bothStrands {
		var flipped [64]uint64
		for i, seed := range all {
			flipped[i] = seed | 1
		}
		n := keepSeeds(dst, all, places)
		return n + keepSeeds(dst[n:], &flipped, palindromes)
	}
	if places == 1<<64-1 {
		return 64
	}
	return keepSeeds(dst, all, places)
}

func keepSeeds(dst []uint64, seeds *[64]uint64, places uint64) (n int) {
	for ; places != 0; places, n = places&(places-1), n+1 {
		dst[n] = seeds[bits.TrailingZeros64(places)%64]
	}
	return n
}

// halves returns 32 columns of a window: the high plane in the lower half of a
// word, and the low plane in the upper half.
func halves(w window) uint64 { return uint64(uint32(w.high)) | w.low<<32 }

// hashSixteen hashes 16 places, given halves at the first one's two blocks, and its
// offset. It returns a bit for each palindrome.
func (s *seedSource) hashSixteen(dst *[16]uint64, first, second, offset uint64) (palindromes uint64) {
	const factor = 0x9e3779b97f4a7c15
	block := lowBits(s.bases) * (1<<32 + 1)
	// The reverse complements, shifted so that the last place's block is lowest.
	down := uint(17-s.bases) & 63
	otherFirst := ^bits.RotateLeft64(bits.Reverse64(second), 32) >> down
	otherSecond := ^bits.RotateLeft64(bits.Reverse64(first), 32) >> down
	never := uint64(one(s.bothStrands)) - 1
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] = otherFirst&block | otherSecond&block<<16 | never
		otherFirst, otherSecond = otherFirst>>1, otherSecond>>1
	}
	for i, other := range dst {
		own := first&block | second&block<<16
		dst[i] = min(own, other)*factor&keyMask | offset | uint64(one(other < own))
		if own == other {
			palindromes |= 1 << i
		}
		first, second, offset = first>>1, second>>1, offset+2
	}
	return palindromes
}
