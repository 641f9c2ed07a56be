package mismatch

import "github.com/lrindex/lrindex/builder/internal/packed"

// A seed, in a word, is its hash above its place. The hash is what is left of a
// longer one, whose top bits chose the bucket. Seeds that differ seldom have one
// hash, and it does no harm: no step takes it on trust that members agree.
const (
	hashBits  = 22
	placeBits = 64 - hashBits
	placeMask = 1<<placeBits - 1
)

// A seedBatch is seeds on their way to the arena. It is hashed in simple loops
// with no branch, which keep all that they use in registers.
type seedBatch struct {
	places        []int64
	hashes, other []uint64
}

const batchSeeds = 512

func newSeedBatch() seedBatch {
	const room = 2 * (batchSeeds + 72) // A palindrome is there twice.
	return seedBatch{make([]int64, room), make([]uint64, room), make([]uint64, room)}
}

// hash gives each place its whole hash. With both strands, it keeps the one of
// a seed and its reverse complement that has the lower, which halves the sorting.
func (b *seedBatch) hash(t *packed.Text, s *shape) {
	n := len(b.places)
	b.hashes = b.hashes[:n]
	hashPlaces(b.hashes, t.Packed, b.places, 0, 0, s)
	if t.Len == t.Forward {
		return
	}
	last := s.mirror(t, 0)
	hashPlaces(b.other[:n], t.Packed, b.places, -1, last+1, s)
	if !chooseStrands(b.places, b.hashes, b.other, last) {
		return
	}
	// A seed that is its own reverse complement is in its group on both strands.
	for i, h := range b.hashes {
		if h == b.other[i]*remix {
			b.places, b.hashes = append(b.places, last-b.places[i]), append(b.hashes, h)
		}
	}
}

// hashPlaces mixes the bases of the seed at each place^flip + offset into the
// top bits of a word.
//
//go:noinline
func hashPlaces(hashes []uint64, text []byte, places []int64, flip, offset int64, s *shape) {
	const firstFactor, secondFactor = 0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f
	down, second := uint64(-2*s.bases)&63, 2*uint64(s.second())
	for i, place := range places[:len(hashes)] {
		bit := 2 * uint64(place^flip+offset)
		hashes[i] = packed.Window(text, bit)>>down*firstFactor + packed.Window(text, bit+second)>>down*secondFactor
	}
}

// remix makes the lower of two hashes uniform again. It is odd, so it keeps
// hashes apart.
const remix = 0xd6e8feb86659fd93

// chooseStrands takes the mirror of each place whose other hash is lower, and
// reports whether any might be equal.
//
//go:noinline
func chooseStrands(places []int64, hashes, other []uint64, last int64) bool {
	ties := 0
	hashes, other = hashes[:len(places)], other[:len(places)]
	for i, place := range places {
		h, o := hashes[i], other[i]
		places[i] = place + (last-2*place)&-int64(one(o < h))
		hashes[i], other[i] = min(h, o)*remix, max(h, o)
		ties |= one(h == o)
	}
	return ties != 0
}
