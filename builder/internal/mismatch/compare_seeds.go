package mismatch

import (
	"math/bits"
	"sort"

	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/index"
)

// A spacing says which bases a seed takes: so many from its place, and as many
// from a second column. It is symmetric, so the reverse complement of a seed is
// a seed too.
type spacing struct{ bases, second int64 }

// mostSeedBases lets the two planes of two blocks share a word.
const mostSeedBases = 16

// strided returns the shape and the spacing of seeds at a stride. Its blocks are
// a whole number of strides, so that one shift suits them all. They may be empty,
// if the stride is too long.
func strided(mismatches int, minLength, stride int64, apart int) (shape, spacing) {
	columns, blocks := minLength-stride+1, int64(mismatches+2)
	s := newShape(mismatches, columns/blocks/stride*stride*blocks, apart)
	if s.minLength = minLength; mismatches > 0 {
		return s, spacing{min(s.block, mostSeedBases), int64(apart) * s.block}
	}
	// With no mismatch any one run will do. Its halves overlap if its length is odd.
	run := min(max(columns, 0), 2*mostSeedBases)
	return s, spacing{(run + 1) / 2, run / 2}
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
	kernels     tier.Tier
	bothStrands bool

	// palindromesTwice gives a seed that is its own reverse complement both
	// flipped and not. One side of a comparison must.
	palindromesTwice bool

	// The places are the multiples of stride in span that have a whole seed in a
	// segment of minLength. If marks is not nil, it has a bit for each instead.
	stride    int64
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
		s.findPlaces(wanted[:], start)
	}
	n := 0
	for i, places := range wanted {
		if places != 0 {
			n += s.hashWord(dst[n:], start, 64*int64(i), places)
		}
	}
	return dst[:n], start
}

// findPlaces sets a bit for each place of the batch that begins at start.
func (s *seedSource) findPlaces(wanted []uint64, start int64) {
	from, to := max(start, s.span.Start), min(start+batchPlaces, s.span.End)
	for _, segment := range s.segments[segmentAfter(s.segments, from):] {
		if segment.Start >= to {
			break
		}
		if segment.Len() >= s.minLength {
			setBits(wanted, max(segment.Start, from)-start, min(segment.End-s.spacing.span()+1, to)-start)
		}
	}
	if s.stride == 1 {
		return
	}
	var multiples uint64
	for i := int64(0); i < 64; i += s.stride {
		multiples |= 1 << i
	}
	for i := range wanted {
		wanted[i] &= multiples << (s.stride - 1 - (start+64*int64(i)+s.stride-1)%s.stride)
	}
}

// segmentAfter returns the number of the first segment that ends after p.
func segmentAfter(segments []index.Span, p int64) int {
	return sort.Search(len(segments), func(i int) bool { return segments[i].End > p })
}

// hashWord writes the seeds of those of 64 places that have a bit, and returns
// their number.
func (s *seedSource) hashWord(dst []uint64, start, offset int64, places uint64) int {
	all, blocks := (*[64]uint64)(dst), s.blocksAt(start+offset)
	var palindromes uint64
	if s.kernels >= tier.AVX2 {
		palindromes = hashWordAVX2(all, &blocks, s.bases, uint64(offset)<<1, s.strandMask())
	} else {
		palindromes = s.hashWordPortable(all, &blocks, uint64(offset)<<1)
	}
	if palindromes &= places & s.strandMask(); palindromes != 0 && s.palindromesTwice {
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

// strandMask is all ones with both strands, and otherwise 0.
func (s *seedSource) strandMask() uint64 { return -uint64(one(s.bothStrands)) }

func keepSeeds(dst []uint64, seeds *[64]uint64, places uint64) (n int) {
	for ; places != 0; places, n = places&(places-1), n+1 {
		dst[n] = seeds[bits.TrailingZeros64(places)%64]
	}
	return n
}

// wordBlocks has the bases of the seeds at 64 places. For each 16 places it has 32
// columns from the first one's two blocks, the high plane in the lower half of a
// word and the low plane in the upper half.
type wordBlocks [4][2]uint64

// blocksAt returns the blocks from p, a multiple of 64.
func (s *seedSource) blocksAt(p int64) (b wordBlocks) {
	for i, p := range [2]int64{p, p + s.second} {
		w, late := s.planes.at(p), s.planes.at(p+48)
		b[0][i] = uint64(uint32(w.high)) | w.low<<32
		b[1][i] = uint64(uint32(w.high>>16)) | w.low>>16<<32
		b[2][i] = w.high>>32 | w.low>>32<<32
		b[3][i] = uint64(uint32(late.high)) | late.low<<32
	}
	return b
}

// seedFactor mixes the bases of a seed into the top bits of a word.
const seedFactor = 0x1e3779b97f4a7c15

// hashWordPortable hashes the seeds of 64 places, given the first one's offset as
// a hashed seed has it. It returns a bit for each palindrome.
func (s *seedSource) hashWordPortable(dst *[64]uint64, blocks *wordBlocks, offset uint64) (palindromes uint64) {
	// A seed's bases are four planes of 16 bits: block masks the first block's.
	block, strands := lowBits(s.bases)*(1<<32+1), s.strandMask()
	// This reverses each half, and leaves the last place's block lowest.
	reverseComplement := func(x uint64) uint64 { return ^bits.RotateLeft64(bits.Reverse64(x), 32) >> (uint(17-s.bases) & 63) }
	for part, b := range blocks {
		seeds := (*[16]uint64)(dst[16*part:])
		first, second := reverseComplement(b[1]), reverseComplement(b[0])
		for i := len(seeds) - 1; i >= 0; i-- {
			seeds[i], first, second = first&block|second&block<<16, first>>1, second>>1
		}
		first, second = b[0], b[1]
		for i, other := range seeds {
			own := first&block | second&block<<16
			if own == other {
				palindromes |= 1 << (offset / 2 % 64)
			}
			flipped := uint64(one(int64(other) < int64(own))) & strands
			seeds[i] = (own^(own^other)&-flipped)*seedFactor&keyMask | offset | flipped
			first, second, offset = first>>1, second>>1, offset+2
		}
	}
	return palindromes
}
