package index

import (
	"encoding/binary"
	"math/bits"
)

// codes is a part of a packed sequence, read a word at a time.
type codes struct {
	data  []byte
	first int64 // the number, in the whole sequence, of data's first bit
	bits  int64 // of a code
}

// wordBits is how many bits of a word are sure to have been read.
const wordBits = 56

// codes returns the checked codes of s.
func (v *View) codes(s Span) codes {
	width := int64(v.meta.bits)
	from := s.Start * width / 8
	return codes{v.sequence.bytes(from, packedSize(s.End, v.meta.bits)-from), 8 * from, width}
}

// word returns the codes from position p on, the first at the top. Past the end
// of c they are zero.
func (c codes) word(p int64) uint64 { return c.wordAtBit(p * c.bits) }

func (c codes) wordAtBit(bit int64) uint64 {
	data := c.data[(bit-c.first)>>3:]
	if len(data) < 8 {
		var padded [8]byte
		copy(padded[:], data)
		data = padded[:]
	}
	return binary.BigEndian.Uint64(data) << (bit & 7)
}

// clone returns a copy of the codes of s, as positions from 0.
func (c codes) clone(s Span) codes {
	size := packedSize(s.Len(), uint(c.bits))
	data := make([]byte, size+8)
	for i := int64(0); i < size; i += wordBits / 8 {
		binary.BigEndian.PutUint64(data[i:], c.wordAtBit(s.Start*c.bits+8*i))
	}
	return codes{data: data, bits: c.bits}
}

// reverseComplement returns that of the n bases from position 0 of c.
func (c codes) reverseComplement(n int64) codes {
	const lowBits = 0x55 // of the codes in a byte
	size := packedSize(n, 2)
	data := make([]byte, size)
	for i, b := range c.data[:size] {
		b = bits.Reverse8(^b)
		data[len(data)-1-i] = b&lowBits<<1 | b>>1&lowBits
	}
	return codes{data: data, bits: 2}.clone(Span{4*size - n, 4 * size})
}

// common returns how many codes from position p of c equal those from q of d,
// up to limit.
func (c codes) common(p int64, d codes, q, limit int64) int64 {
	for bit := int64(0); bit < limit*c.bits; bit += wordBits {
		if differ := (c.wordAtBit(p*c.bits+bit) ^ d.wordAtBit(q*c.bits+bit)) >> (64 - wordBits); differ != 0 {
			return min((bit+wordBits-int64(bits.Len64(differ)))/c.bits, limit)
		}
	}
	return limit
}
