package locate

import (
	"encoding/binary"
	"math/bits"
)

// codes is a packed sequence: each symbol's code in turn, from the top bit of
// the first byte. Eight spare bytes follow it, so it is read a word at a time.
type codes struct {
	data []byte
	bits int64 // of a code
}

// wordBits is how many bits of a word are sure to have been read.
const wordBits = 56

func packedSize(length, bits int64) int64 { return (length*bits + 7) / 8 }

// newCodes returns length codes that are all zero.
func newCodes(length, bits int64) codes {
	return codes{make([]byte, packedSize(length, bits)+8), bits}
}

// word returns the codes from position p on, the first at the top.
func (c codes) word(p int64) uint64 { return c.wordAtBit(p * c.bits) }

func (c codes) wordAtBit(bit int64) uint64 { return wordAtBit(c.data, uint64(bit)) }

func wordAtBit(packed []byte, bit uint64) uint64 {
	return binary.BigEndian.Uint64(packed[bit/8:bit/8+8]) << (bit % 8)
}

// fieldsIn returns the bits of the word at position p that hold positions of s.
func (c codes) fieldsIn(s Span, p int64) uint64 {
	return firstBits(max(s.End-p, 0)*c.bits) &^ firstBits(max(s.Start-p, 0)*c.bits)
}

// at returns the code at position p.
func (c codes) at(p int64) byte { return byte(c.word(p) >> (64 - c.bits)) }

// set replaces the code at position p.
func (c codes) set(p int64, code byte) {
	bit := p * c.bits
	shift := 16 - c.bits - bit&7
	pair := binary.BigEndian.Uint16(c.data[bit>>3:])
	binary.BigEndian.PutUint16(c.data[bit>>3:], pair&^((1<<c.bits-1)<<shift)|uint16(code)<<shift)
}

// dropFirst moves the codes n places towards the start.
func (c codes) dropFirst(n int64) {
	var moved [8]byte
	for bit := n * c.bits; bit>>3 <= int64(len(c.data))-8; bit += wordBits {
		binary.BigEndian.PutUint64(moved[:], c.wordAtBit(bit))
		copy(c.data[(bit-n*c.bits)>>3:], moved[:wordBits/8])
	}
}

// reverseComplement returns that of the first n bases of c.
func (c codes) reverseComplement(n int64) codes {
	const lowBits = 0x55 // of the codes in a byte
	size, other := packedSize(n, 2), newCodes(n, 2)
	for i, b := range c.data[:size] {
		b = bits.Reverse8(^b)
		other.data[size-1-int64(i)] = b&lowBits<<1 | b>>1&lowBits
	}
	other.dropFirst(4*size - n)
	return other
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

// fields describes the whole codes in the first wordBits of a word.
type fields struct {
	count int64
	tops  uint64 // the top bit of each
	rest  uint64 // their other bits
}

func newFields(bits int64) fields {
	f := fields{count: wordBits / bits}
	for i := range f.count {
		f.tops |= 1 << (63 - i*bits)
	}
	f.rest = firstBits(f.count*bits) &^ f.tops
	return f
}

// firstBits returns a word whose top n bits are set.
func firstBits(n int64) uint64 { return ^(^uint64(0) >> n) }

// nonzero sets the top bit of each field of x that is not zero, and leaves the
// other bits meaningless. Adding rest carries into the top bit from any below.
func nonzero(x, rest uint64) uint64 { return x | (x&rest + rest) }
