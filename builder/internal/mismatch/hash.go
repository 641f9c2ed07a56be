package mismatch

import (
	"encoding/binary"

	"github.com/lrindex/lrindex/builder/internal/packed"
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
	places []int64
	hashes []uint64
}

const batchSeeds = 512

func newSeedBatch() seedBatch {
	const room = 2 * (batchSeeds + 72) // A palindrome is there twice.
	return seedBatch{make([]int64, room), make([]uint64, room)}
}

// The hash of a seed is a sum of its two halves times these odd numbers.
const firstFactor, secondFactor = 0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f

// seedHalves returns the first block of the seed at a forward place, and the reverse
// complement of its second. The seed's reverse complement has them the other way
// round. The seed takes so many bits of the text from each block.
func seedHalves(text []byte, place, second, width uint64) (a, b uint64) {
	const pairs, nibbles = 0x3333333333333333, 0x0f0f0f0f0f0f0f0f
	// A little-endian load reverses the bytes, which leaves the bases in each.
	b = binary.LittleEndian.Uint64(text[(place+second)/4:])
	b = b&pairs<<2 | b>>2&pairs
	b = b&nibbles<<4 | b>>4&nibbles
	return packed.Window(text, 2*place) >> (-width & 63), ^b >> ((place + second) % 4 * 2) & (1<<(width&63) - 1)
}

// hash gives each place its whole hash. With both strands, it keeps only the one of
// a seed and its reverse complement whose first half is the lower, which halves the
// sorting. It reads only the forward strand.
func (b *seedBatch) hash(t *packed.Text, s *shape) {
	n, last := len(b.places), s.mirror(t, 0)
	second, width := uint64(s.second()), uint64(2*s.bases)
	b.hashes = b.hashes[:n]
	if !hashPlaces(b.hashes, b.places, t.Packed, second, width, last, t.Len > t.Forward) {
		return
	}
	// A seed that is its own reverse complement is in its group on both strands.
	for i, place := range b.places {
		if place >= t.Forward {
			continue
		}
		if x, y := seedHalves(t.Packed, uint64(place), second, width); x == y {
			b.places, b.hashes = append(b.places, last-place), append(b.hashes, b.hashes[i])
		}
	}
}

// hashPlaces is the loop of hash. The mirror of a place is last less that place. It
// reports whether there are both strands and any seed has equal halves.
func hashPlaces(hashes []uint64, places []int64, text []byte, second, width uint64, last int64, bothStrands bool) bool {
	both, ties := -uint64(one(bothStrands)), 0
	for i, place := range places[:len(hashes)] {
		a, b := seedHalves(text, uint64(place), second, width)
		turn := uint64(int64(b-a)>>63) & both
		ties |= one(a == b)
		swap := (a ^ b) & turn
		hashes[i], places[i] = (a^swap)*firstFactor+(b^swap)*secondFactor, place+(last-2*place)&int64(turn)
	}
	return bothStrands && ties != 0
}
