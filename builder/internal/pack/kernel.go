package pack

import "encoding/binary"

// The three loops that touch every letter of a genome. Each lets a vector
// kernel, if the CPU has one, do what it can, and does the rest portably.

// span returns the length of the longest prefix of src that lies in s.
func span(src []byte, s *set) int {
	n := spanVector(src, s)
	return n + spanPortable(src[n:], s)
}

func spanPortable(src []byte, s *set) int {
	has, rest := &s.has, src
	for len(rest) >= 8 && has[rest[0]]&has[rest[1]]&has[rest[2]]&has[rest[3]]&
		has[rest[4]]&has[rest[5]]&has[rest[6]]&has[rest[7]] != 0 {
		rest = rest[8:]
	}
	for len(rest) > 0 && has[rest[0]] != 0 {
		rest = rest[1:]
	}
	return len(src) - len(rest)
}

// joinLines copies src to dst, which is no shorter, leaving out line ends and
// stopping at any other byte not in s. It returns the bytes read and written,
// and may spoil dst past those.
func joinLines(dst, src []byte, s *set) (read, written int) {
	read, written = joinLinesVector(dst, src, s)
	r, w := joinLinesPortable(dst[written:], src[read:], s)
	return read + r, written + w
}

func joinLinesPortable(dst, src []byte, s *set) (read, written int) {
	for {
		n := spanPortable(src[read:], s)
		written += copy(dst[written:], src[read:read+n])
		if read += n; read == len(src) || src[read] != '\n' {
			return read, written
		}
		read++
	}
}

// baseCodes gives each base its code, and every break 0.
var baseCodes = [256]byte{'C': 1, 'c': 1, 'G': 2, 'g': 2, 'T': 3, 't': 3, 'U': 3, 'u': 3}

// encodeBases is encode with baseCodes, at two bits.
func encodeBases(dst, src []byte) {
	n := encodeBasesVector(dst, src)
	encode(dst[n/4:], src[n:], &baseCodes, 2)
}

// encodeOnlyBases is encodeBases for src that has no break, whose codes need no
// table: in either case, bits 1 and 2 of a base's letter, XORed with bits 2 and
// 3, are its code.
func encodeOnlyBases(dst, src []byte) {
	n := encodeBasesVector(dst, src)
	for dst, src = dst[n/4:], src[n:]; len(src) >= 16 && len(dst) >= 4; dst, src = dst[4:], src[16:] {
		binary.BigEndian.PutUint32(dst, eightCodes(src)<<16|eightCodes(src[8:]))
	}
	encode(dst, src, &baseCodes, 2)
}

// eightCodes returns the codes of eight bases, the first at the top of 16 bits.
func eightCodes(src []byte) uint32 {
	w := binary.BigEndian.Uint64(src)
	w = (w>>1 ^ w>>2) & 0x0303030303030303                   // a code in each byte
	w = (w | w>>6) & 0x000f000f000f000f                      // two in each 16 bits
	return uint32(w * (1<<12 | 1<<24 | 1<<36 | 1<<48) >> 48) // The product lines all four pairs up.
}

// packedSize returns the bytes that n codes of the given width take.
func packedSize(n int, bits uint) int { return int((int64(n)*int64(bits) + 7) / 8) }

// encode writes the code of each byte of src to dst, top bit first, and pads
// the last byte with zeros. dst may start where src does. It may spoil dst
// past the codes.
func encode(dst, src []byte, codes *[256]byte, bits uint) {
	// Eight codes fill a whole number of bytes. Products by constants in
	// registers place them independently, where shifts would form a chain.
	m1 := uint64(1) << (bits & 15)
	m2 := m1 * m1
	m4, top := m2*m2, (64-8*bits)&63
	for len(src) >= 8 && len(dst) >= 8 {
		a := uint64(codes[src[0]])*m1 + uint64(codes[src[1]])
		b := uint64(codes[src[2]])*m1 + uint64(codes[src[3]])
		c := uint64(codes[src[4]])*m1 + uint64(codes[src[5]])
		d := uint64(codes[src[6]])*m1 + uint64(codes[src[7]])
		binary.BigEndian.PutUint64(dst, ((a*m2+b)*m4+c*m2+d)<<top)
		dst, src = dst[bits:], src[8:]
	}
	for len(src) > 0 {
		n := min(len(src), 8)
		var word uint64
		for i, c := range src[:n] {
			word |= uint64(codes[c]) << (64 - uint(i+1)*bits)
		}
		var out [8]byte
		binary.BigEndian.PutUint64(out[:], word)
		dst, src = dst[copy(dst, out[:packedSize(n, bits)]):], src[n:]
	}
}
