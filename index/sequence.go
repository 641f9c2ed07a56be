package index

import (
	"encoding/binary"
	"math/bits"
)

// The sequence section is Text.Packed, with the bits past the text cleared.
const tagSequence = "SEQU"

func packedSize(positions int64, bits uint) int64 { return (positions*int64(bits) + 7) / 8 }

func sequencePart(t *Text) Part {
	size := packedSize(t.Len, t.Bits)
	fill := func(dst []byte, off int64) {
		if n := copy(dst, t.Packed[off:size]); n > 0 && off+int64(n) == size {
			dst[n-1] &= 0xff << (size*8 - t.Len*int64(t.Bits))
		}
	}
	return Part{Tag: tagSequence, Required: true, Size: size, Fill: fill}
}

// Sequence fills dst with the letters from position start on, a break being N
// in DNA and X in protein. The index must not be lean.
func (v *View) Sequence(dst []byte, start int64) {
	bits := v.meta.bits
	first := start * int64(bits) / 8
	v.sequence.bytes(first, packedSize(start+int64(len(dst)), bits)-first)
	v.unpacker.spell(dst, v.sequence.Data, start, v.NextSegment)
}

// An unpacker turns codes into letters.
type unpacker struct {
	bits     uint
	letter   [256]byte // of the code in the low bits of each byte
	gap      byte      // the letter of a break
	alphabet Alphabet
}

func newUnpacker(a Alphabet, letters []byte, bits uint) *unpacker {
	u := &unpacker{bits: bits, alphabet: a, gap: 'X'}
	if a == DNA {
		u.gap = 'N'
	}
	for at := 0; at < len(u.letter); at += 1 << bits {
		copy(u.letter[at:], letters)
	}
	return u
}

// spell fills dst with the letters and breaks from position start on. next is
// like View.NextSegment.
func (u *unpacker) spell(dst, packed []byte, start int64, next func(x int64) Span) {
	for x, end := start, start+int64(len(dst)); x < end; {
		s := next(x)
		if s.End == 0 || s.Start > end {
			s = Span{end, end}
		}
		for ; x < s.Start; x++ {
			dst[x-start] = u.gap
		}
		stop := min(s.End, end)
		u.unpack(dst[x-start:stop-start], packed, x)
		x = stop
	}
}

// unpack fills dst with the letters of the codes from position p on. Eight
// codes take a whole number of bytes, so it takes the bulk of them in eights.
func (u *unpacker) unpack(dst, packed []byte, p int64) {
	head := min(int(-p&7), len(dst))
	u.unpackEach(dst[:head], packed, p)
	dst, p = dst[head:], p+int64(head)

	var done int
	if from := packed[p*int64(u.bits)/8:]; u.alphabet == DNA {
		done = unpackBases(dst, from)
	} else {
		done = u.unpackEights(dst, from)
	}
	u.unpackEach(dst[done:], packed, p+int64(done))
}

// unpackEach takes one code at a time, from the one or two bytes that hold it.
func (u *unpacker) unpackEach(dst, packed []byte, p int64) {
	for i := range dst {
		bit := uint64(p+int64(i)) * uint64(u.bits)
		pair := uint16(packed[bit/8])<<8 | uint16(packed[(bit+uint64(u.bits)-1)/8])
		dst[i] = u.letter[byte(pair<<(bit%8)>>(16-u.bits))]
	}
}

// unpackEights takes eight codes at a time from the start of packed, for as long
// as it can, and returns their number. unpackBases does the same for DNA.
func (u *unpacker) unpackEights(dst, packed []byte) (done int) {
	width := int(u.bits & 15)
	for ; len(dst)-done >= 8 && len(packed) >= 8; done, packed = done+8, packed[width:] {
		// Each rotation brings the next code to the low bits. A loop here would
		// take twice as long.
		codes, eight := binary.BigEndian.Uint64(packed), dst[done:done+8]
		next := func() byte {
			codes = bits.RotateLeft64(codes, width)
			return u.letter[byte(codes)]
		}
		eight[0], eight[1], eight[2], eight[3] = next(), next(), next(), next()
		eight[4], eight[5], eight[6], eight[7] = next(), next(), next(), next()
	}
	return done
}

// fourBases spells each byte of packed DNA.
var fourBases = func() (spelled [256][4]byte) {
	for b := range spelled {
		for i := range 4 {
			spelled[b][i] = "ACGT"[b>>(6-2*i)&3]
		}
	}
	return spelled
}()

func unpackBases(dst, packed []byte) (done int) {
	n := min(len(dst)/16, len(packed)/4)
	for i := range n {
		to, from := (*[16]byte)(dst[16*i:16*i+16]), (*[4]byte)(packed[4*i:4*i+4])
		*(*[4]byte)(to[0:]), *(*[4]byte)(to[4:]) = fourBases[from[0]], fourBases[from[1]]
		*(*[4]byte)(to[8:]), *(*[4]byte)(to[12:]) = fourBases[from[2]], fourBases[from[3]]
	}
	return 16 * n
}
