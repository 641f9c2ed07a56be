package row

import (
	"encoding/binary"
	"math/bits"
)

// fourDigits holds the digits of each number below 10,000, a byte each and the
// first one lowest.
var fourDigits [10_000]uint32

func init() {
	for n := range uint32(100) {
		fourDigits[n] = n/10<<16 | n%10<<24
	}
	for high := 1; high < 100; high++ {
		for low := range 100 {
			fourDigits[100*high+low] = fourDigits[high]>>16 | fourDigits[low]
		}
	}
}

const asciiZeros = 0x3030303030303030

// appendInt appends n in decimal. Rows are mostly numbers, so it stores eight
// digits at once, where strconv makes two at a time and then copies them.
func appendInt(dst []byte, n uint64) []byte {
	if n >= 1e8 {
		return binary.LittleEndian.AppendUint64(appendInt(dst, n/1e8), eightDigits(uint32(n%1e8))|asciiZeros)
	}
	text, length := shortInt(uint32(n))
	return binary.LittleEndian.AppendUint64(dst, text)[:len(dst)+length]
}

// shortInt returns the text of a number below 1e8, from the lowest byte up.
func shortInt(n uint32) (text uint64, length int) {
	digits := eightDigits(n)
	zeros := uint(bits.TrailingZeros64(digits|1<<56)) / 8 // leading ones, sparing the last digit
	return (digits | asciiZeros) >> (8 * zeros & 63), int(8 - zeros)
}

func eightDigits(n uint32) uint64 { return uint64(fourDigits[n/1e4]) | uint64(fourDigits[n%1e4])<<32 }
