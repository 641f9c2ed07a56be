package mismatch

import (
	"encoding/binary"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A seed, in a word, is its hash above its place. The hash is what is left of a
// longer one, whose top bits chose the bucket. Seeds that differ seldom have one
// hash, and it does no harm: no step takes it on trust that members agree.
const (
	hashBits  = 22
	placeBits = 64 - hashBits
	placeMask = 1<<placeBits - 1
)

// A seedBatch is seeds on their way to the arena.
type seedBatch struct {
	places    []int64
	hashes    []uint64
	constants hashConstants
}

// hashConstants is what the loops that hash need to know of a shape and a text.
type hashConstants struct {
	second, width uint64 // the second block's column, and the bits of a half
	last          int64  // a place and its mirror add up to this
	both          uint64 // all ones with both strands

	factors [4][4]uint64 // the low and high 32 bits of each, as vectors
}

const batchSeeds = 512

func newSeedBatch() seedBatch {
	const room = 2 * (batchSeeds + 72) // A palindrome is there twice.
	b := seedBatch{places: make([]int64, room), hashes: make([]uint64, room)}
	for i, factor := range [...]uint64{firstFactor, firstFactor >> 32, secondFactor, secondFactor >> 32} {
		b.constants.factors[i] = [4]uint64{factor, factor, factor, factor}
	}
	return b
}

// The hash of a seed is a sum of its two halves times these odd numbers.
const firstFactor, secondFactor = 0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f

// A seed's first half is its first block, and its second half is the reverse
// complement of its second block. So the seed's own reverse complement has the same
// halves, the other way round. Each is so many bits of the forward strand, from p.
func firstHalf(text []byte, p, width uint64) uint64 { return corpus.Window(text, 2*p) >> (-width & 63) }

func secondHalf(text []byte, p, width uint64) uint64 {
	const pairs, nibbles = 0x3333333333333333, 0x0f0f0f0f0f0f0f0f
	// A little-endian load reverses the bytes, which leaves the bases in each.
	b := binary.LittleEndian.Uint64(text[p/4 : p/4+8])
	b = b&pairs<<2 | b>>2&pairs
	return ^(b&nibbles<<4 | b>>4&nibbles) >> (p % 4 * 2) & (1<<(width&63) - 1)
}

// hash gives each place its whole hash. With both strands, it keeps only the one of
// a seed and its reverse complement whose first half is the lower, which halves the
// sorting. It reads only the forward strand.
func (b *seedBatch) hash(t *text, s *shape) {
	k := &b.constants
	k.second, k.width = uint64(s.second()), uint64(2*s.bases)
	k.last, k.both = s.mirror(t.Text, 0), -uint64(one(t.Len > t.Forward))
	b.hashes = b.hashes[:len(b.places)]
	n, ties := len(b.places)&^3, false
	if n > 0 && t.kernels >= tier.AVX2 && k.width <= 32 {
		ties = hashPlacesAVX2(b.hashes[:n], b.places, t.Packed, k)
	} else {
		n = 0
	}
	if !hashPlaces(b.hashes[n:], b.places[n:], t.Packed, k) && !ties || k.both == 0 {
		return
	}
	// A seed that is its own reverse complement is in its group on both strands.
	for i, place := range b.places {
		if p := uint64(place); place < t.Forward && firstHalf(t.Packed, p, k.width) == secondHalf(t.Packed, p+k.second, k.width) {
			b.places, b.hashes = append(b.places, k.last-place), append(b.hashes, b.hashes[i])
		}
	}
}

// hashPlaces is the loop of hash. It reports whether any seed has equal halves.
func hashPlaces(hashes []uint64, places []int64, text []byte, k *hashConstants) bool {
	ties := 0
	for i, place := range places[:len(hashes)] {
		a := firstHalf(text, uint64(place), k.width)
		b := secondHalf(text, uint64(place)+k.second, k.width)
		turn := uint64(int64(b-a)>>63) & k.both
		ties |= one(a == b)
		swap := (a ^ b) & turn
		hashes[i], places[i] = (a^swap)*firstFactor+(b^swap)*secondFactor, place+(k.last-2*place)&int64(turn)
	}
	return ties != 0
}
