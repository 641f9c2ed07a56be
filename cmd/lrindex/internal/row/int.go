package row

import (
	"encoding/binary"
	"math/bits"
)

const asciiZeros = 0x3030303030303030

// appendInt appends n in decimal. Rows are mostly numbers, so it makes eight
// digits at once in a word, where strconv makes two at a time and copies them.
func appendInt(dst []byte, n uint64) []byte {
	if n >= 1e8 {
		return binary.LittleEndian.AppendUint64(appendInt(dst, n/1e8), eightDigits(n%1e8)|asciiZeros)
	}
	digits := eightDigits(n)
	zeros := bits.TrailingZeros64(digits|1<<56) / 8 // leading ones, sparing the last digit
	dst = binary.LittleEndian.AppendUint64(dst, (digits|asciiZeros)>>(8*zeros&63))
	return dst[:len(dst)-zeros]
}

// eightDigits spreads n < 1e8 over the bytes of a word, first digit lowest.
// Each step halves every lane, dividing by a multiplication and a shift that
// are exact for the lane's range.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	high := fours * 5243 >> 19 & 0x0000007f0000007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f000f000f000f
	return high | (twos-10*high)<<8
}
