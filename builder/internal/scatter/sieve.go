package scatter

import (
	"encoding/binary"

	"github.com/lrindex/lrindex/builder/internal/packed"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

const (
	// sieveSpan is how many positions are sieved at once.
	sieveSpan = 16 << 10

	// sieveSlack is how far a kernel may store past the offsets that it finds.
	sieveSlack = 128

	sieveMemory = 4*(sieveSpan+sieveSlack) + 1<<tableBits
)

// A bucketRange is the buckets that a sieve looks for: width of them, beginning
// with from. The kernels read these fields.
type bucketRange struct {
	symbolBits, prefixBits uint64
	from, width            uint32
}

// holds returns 1 if a window begins with a prefix in r, and else 0.
func (r *bucketRange) holds(window uint64) int {
	if uint32(window>>(-r.prefixBits&63))-r.from < r.width {
		return 1
	}
	return 0
}

// A sieve finds the positions whose prefixes are in a range of buckets. Every
// position is sieved in every pass, so this is the loop that runs most.
type sieve struct {
	kernels tier.Tier
	buckets bucketRange
	offsets []uint32   // room for the result
	table   *byteTable // nil if it would not repay its filling
}

// newSieve returns a sieve for a stripe of n positions.
func newSieve(n int64, kernels tier.Tier) sieve {
	s := sieve{kernels: kernels, offsets: make([]uint32, min(sieveSpan, n)+sieveSlack)}
	if kernels < tier.AVX2 && n >= 4<<tableBits {
		s.table = new(byteTable)
	}
	return s
}

func (s *sieve) reset(buckets bucketRange) {
	if s.buckets = buckets; s.usesTable() {
		s.table.fill(buckets)
	}
}

func (s *sieve) usesTable() bool { return s.table != nil && s.buckets.symbolBits == 2 }

// find returns the positions of text that are in the buckets, ascending. It
// looks at the first n, and perhaps at a few more.
func (s *sieve) find(text []byte, n int) []uint32 {
	var found int
	switch {
	case s.kernels == tier.AVX512:
		found = sieveAVX512(s.offsets, text, n, &s.buckets)
	case s.kernels == tier.AVX2:
		found = sieveAVX2(s.offsets, text, n, &s.buckets)
	case s.usesTable():
		found = s.table.sieve(s.offsets, text, n, &s.buckets)
	default:
		found = sievePortable(s.offsets, text, n, s.buckets)
	}
	return s.offsets[:found]
}

// sievePortable stores every offset, and keeps those that pass: a branch here
// could not be predicted.
func sievePortable(offsets []uint32, text []byte, n int, r bucketRange) (found int) {
	for i := 0; i < n; i += 4 {
		window := packed.Window(text, uint64(i)*r.symbolBits)
		for j := i; j < i+4; j++ {
			offsets[found] = uint32(j)
			found += r.holds(window)
			window <<= r.symbolBits & 63
		}
	}
	return found
}

// A byteTable sieves the four positions in a byte of 2-bit symbols with one
// look-up, for CPUs without a vector kernel. Its index is seven symbols, which
// give the first four of each position. Bit i of an entry says that position i
// passes. Four symbols decide that for all but the buckets at the range's two
// edges, and an entry with such a position has the bit undecided.
type byteTable [1 << tableBits]uint8

const (
	tableBits = 14
	undecided = 1 << 4
)

func (t *byteTable) fill(r bucketRange) {
	var first [256]uint8 // the entry for position 0 alone, by its four symbols
	low, high := uint64(r.from)<<(32-r.prefixBits), uint64(r.from+r.width)<<(32-r.prefixBits)
	for i := range first {
		switch start, end := uint64(i)<<24, uint64(i+1)<<24; {
		case low <= start && end <= high:
			first[i] = 1
		case low < end && start < high:
			first[i] = undecided
		}
	}
	for i := range t {
		// The shifts move undecided too, so any bit from it up means undecided.
		t[i] = first[uint8(i>>6)] | first[uint8(i>>4)]<<1 | first[uint8(i>>2)]<<2 | first[uint8(i)]<<3
	}
}

func (t *byteTable) sieve(offsets []uint32, text []byte, n int, r *bucketRange) (found int) {
	const twice = 1<<32 + 1 // a number in both halves of a word
	var base uint64
	for text = text[:(n+3)/4+8]; len(text) > 8; text, base = text[1:], base+4*twice {
		window := binary.BigEndian.Uint64(text)
		passed := t[window>>(64-tableBits)]
		if passed >= undecided {
			passed = uint8(r.holds(window) | r.holds(window<<2)<<1 | r.holds(window<<4)<<2 | r.holds(window<<6)<<3)
		}
		// The compiler joins these four stores into two.
		list, to := &setBitPairs[passed%16], offsets[found:found+4:found+4]
		first, second := list.pairs[0]+base, list.pairs[1]+base
		to[0], to[1] = uint32(first), uint32(first>>32)
		to[2], to[3] = uint32(second), uint32(second>>32)
		found += list.n
	}
	return found
}

// setBitPairs lists the n set bits of each number below 16, two to a word.
var setBitPairs = func() (table [16]struct {
	pairs [2]uint64
	n     int
}) {
	for mask := range table {
		list := &table[mask]
		for bit := range uint64(4) {
			if mask>>bit&1 != 0 {
				list.pairs[list.n/2] |= bit << (list.n % 2 * 32)
				list.n++
			}
		}
	}
	return table
}()
