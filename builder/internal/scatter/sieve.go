package scatter

import (
	"encoding/binary"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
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

// A prefixSieve finds the positions whose prefixes are in a range of buckets. Every
// position is sieved in every pass, so this is the loop that runs most.
type prefixSieve struct {
	kernels tier.Tier
	buckets bucketRange
	offsets []uint32   // room for the result
	table   *byteTable // nil if it would not repay its filling
}

// newPrefixSieve returns a sieve for a stripe of n positions.
func newPrefixSieve(n int64, kernels tier.Tier) prefixSieve {
	s := prefixSieve{kernels: kernels, offsets: make([]uint32, min(sieveSpan, n)+sieveSlack)}
	if kernels < tier.AVX2 && n >= 4<<tableBits {
		s.table = new(byteTable)
	}
	return s
}

func (s *prefixSieve) reset(buckets bucketRange) {
	if s.buckets = buckets; s.usesTable() {
		s.table.fill(buckets)
	}
}

func (s *prefixSieve) usesTable() bool { return s.table != nil && s.buckets.symbolBits == 2 }

// find returns the positions of text that are in the buckets, ascending. It
// looks at the first n, and perhaps at a few more.
func (s *prefixSieve) find(text []byte, n int) []uint32 {
	var found int
	switch {
	case s.kernels == tier.AVX512:
		found = sieveAVX512(s.offsets, text, n, &s.buckets)
	case s.kernels == tier.AVX2:
		found = sieveAVX2(s.offsets, text, n, &s.buckets)
	case s.usesTable():
		found = s.table.sieve(s.offsets, text, n, s.buckets)
	default:
		found = sievePortable(s.offsets, text, n, s.buckets)
	}
	return s.offsets[:found]
}

// sievePortable stores every offset, and keeps those that pass: a branch here
// could not be predicted.
func sievePortable(offsets []uint32, text []byte, n int, r bucketRange) (found int) {
	for i := 0; i < n; i += 4 {
		window := corpus.Window(text, uint64(i)*r.symbolBits)
		for j := i; j < i+4; j++ {
			offsets[found] = uint32(j)
			found += r.holds(window)
			window <<= r.symbolBits & 63
		}
	}
	return found
}

// A byteTable rules out most positions of 2-bit symbols, four with one look-up,
// for CPUs without a vector kernel. Its index is seven symbols, which give the
// first four of each position in a byte. Bit i of an entry says that by those,
// position i may be in the buckets.
type byteTable [1 << tableBits]uint8

const tableBits = 14

func (t *byteTable) fill(r bucketRange) {
	var may [256]uint8 // by four symbols
	low, high := uint64(r.from)<<(32-r.prefixBits), uint64(r.from+r.width)<<(32-r.prefixBits)
	for i := low >> 24; i<<24 < high; i++ {
		may[i] = 1
	}
	for i := range t {
		t[i] = may[uint8(i>>6)] | may[uint8(i>>4)]<<1 | may[uint8(i>>2)]<<2 | may[uint8(i)]<<3
	}
}

// candidates returns a bit for each of the 16 positions at the top of a word.
func (t *byteTable) candidates(word uint64) uint64 {
	const down = 64 - tableBits
	return uint64(t[word>>down]) | uint64(t[word<<8>>down])<<4 | uint64(t[word<<16>>down])<<8 | uint64(t[word<<24>>down])<<12
}

// sieve takes 64 positions in a turn, and tests only the candidates in full.
func (t *byteTable) sieve(offsets []uint32, text []byte, n int, r bucketRange) (found int) {
	down := -r.prefixBits & 63
	for first := 0; first < n; first += 64 {
		block := (*[24]byte)(text[first/4:])
		var set uint64
		for at := uint(0); at < 16; at += 4 {
			set = set>>16 | t.candidates(binary.BigEndian.Uint64(block[at:]))<<48
		}
		for ; set != 0; set &= set - 1 {
			i := uint(bits.TrailingZeros64(set)) % 64
			prefix := binary.BigEndian.Uint64(block[i/4:]) << (i % 4 * 2) >> down
			offsets[found] = uint32(first) + uint32(i)
			if uint32(prefix)-r.from < r.width {
				found++
			}
		}
	}
	return found
}
