package index

import "encoding/binary"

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
	letter   [256]byte
	gap      byte // the letter of a break
	alphabet Alphabet
}

func newUnpacker(a Alphabet, letters []byte, bits uint) *unpacker {
	u := &unpacker{bits: bits, alphabet: a, gap: 'X'}
	if a == DNA {
		u.gap = 'N'
	}
	copy(u.letter[:], letters)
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
	bits := u.bits & 15
	mask := byte(1<<bits - 1)
	for ; len(dst)-done >= 8 && len(packed) >= 8; done += 8 {
		codes := binary.BigEndian.Uint64(packed) >> ((64 - 8*bits) & 63)
		var letters uint64
		for range 8 {
			letters = letters<<8 | uint64(u.letter[byte(codes)&mask])
			codes >>= bits
		}
		binary.LittleEndian.PutUint64(dst[done:], letters)
		packed = packed[bits:]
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
	for ; len(dst) >= 8 && len(packed) >= 2; dst, packed, done = dst[8:], packed[2:], done+8 {
		*(*[4]byte)(dst) = fourBases[packed[0]]
		*(*[4]byte)(dst[4:]) = fourBases[packed[1]]
	}
	return done
}
