package region

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// maxNumber is far past any position, and safe to add to and to multiply by ten.
const maxNumber = 1e17

// A verdict is why text is not a coordinate, or is empty. It costs no
// allocation, as text is often tried as a number only to see what it is.
type verdict string

const (
	notNumber verdict = "is not a number"
	missing   verdict = "is missing"
	negative  verdict = "is negative"
	notWhole  verdict = "is not a whole number"
	tooLarge  verdict = "is too large"
	unclear   verdict = "is ambiguous: it could have a decimal point or a thousands mark; write it without either"
)

// digits reads the plain number at the start of text, and returns its length.
func digits(text []byte) (value int64, n int) {
	for ; n < len(text) && isDigit(text[n]) && value <= maxNumber; n++ {
		value = value*10 + int64(text[n]-'0')
	}
	return value, n
}

// quickDigits is digits for the numbers of BED, most of which have seven to nine.
// It takes the first eight bytes at once, with no branch on the number's length.
func quickDigits(text []byte) (value int64, n int) {
	if len(text) < 8 {
		return digits(text)
	}
	const each = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text) ^ '0'*each
	// A byte above 9 sets its top bit, and carries only into those after it.
	n = bits.TrailingZeros64(((word+(0x7f-9)*each)|word)&(0x80*each)) / 8
	word <<= 64 - 8*uint(n) // Zeros come in as leading digits.
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	value = int64(uint32(word*10_000 + word>>32))
	for ; n < len(text) && isDigit(text[n]) && value <= maxNumber; n++ {
		value = value*10 + int64(text[n]-'0')
	}
	return value, n
}

// number reads a whole number in base 10, exactly, in any of the spellings
// 1500, 001500, 1,500, 1500.0 and 1.5e+03, and multiplies it by 10^scale.
func number(text []byte, scale int64) (int64, verdict) {
	switch value, n := digits(text); {
	case n == len(text) && n > 0 && scale == 0:
		return value, ""
	case len(text) == 0:
		return 0, missing
	case text[0] == '-' && len(text) > 1 && isDigit(text[1]):
		return 0, negative
	case text[0] == '+':
		text = text[1:]
	}
	if i := bytes.IndexAny(text, "eE"); i >= 0 {
		power, ok := exponent(text[i+1:])
		if !ok {
			return 0, notNumber
		}
		text, scale = text[:i], scale+power
	}
	whole, fraction, _ := bytes.Cut(text, []byte("."))
	if len(whole)+len(fraction) == 0 || !isGrouped(whole) || !allDigits(fraction) {
		return 0, notNumber
	}
	fraction = bytes.TrimRight(fraction, "0")
	return scaled(whole, fraction, scale-int64(len(fraction)))
}

func exponent(text []byte) (power int64, ok bool) {
	sign := int64(1)
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		if text[0] == '-' {
			sign = -1
		}
		text = text[1:]
	}
	power, n := digits(text)
	return sign * power, n > 0 && n == len(text)
}

// scaled returns the digits of whole and fraction together, times 10^power.
func scaled(whole, fraction []byte, power int64) (value int64, v verdict) {
	for _, part := range [][]byte{whole, fraction} {
		for _, c := range part {
			if c != ',' && value <= maxNumber {
				value = value*10 + int64(c-'0')
			}
		}
	}
	for ; power > 0 && value != 0 && value <= maxNumber; power-- {
		value *= 10
	}
	if value > maxNumber {
		return 0, tooLarge
	}
	for ; power < 0 && value != 0; power++ {
		if value%10 != 0 {
			return 0, notWhole
		}
		value /= 10
	}
	return value, ""
}

// isGrouped reports whether text is digits, with commas only where they could
// mark thousands or lakhs. So "10,20" is not taken for 1020.
func isGrouped(text []byte) bool {
	group, rest, more := bytes.Cut(text, []byte(","))
	if !allDigits(group) || more && len(group) == 0 {
		return false
	}
	for more {
		group, rest, more = bytes.Cut(rest, []byte(","))
		if !allDigits(group) || len(group) != 3 && (len(group) != 2 || !more) {
			return false
		}
	}
	return true
}

// mayHaveThousandsMark reports whether text is like 1.000 or 12.500, which are
// thousands in much of the world.
func mayHaveThousandsMark(text []byte) bool {
	point := len(text) - len(".000")
	return point >= 1 && point <= 3 && text[point] == '.' && text[0] != '0' && allDigits(text[:point]) && allDigits(text[point+1:])
}

// coordinate reads a number in a column of a file.
func coordinate(what string, field []byte) (int64, error) {
	value, v := number(field, 0)
	if mayHaveThousandsMark(field) {
		v = unclear
	}
	switch v {
	case "":
		return value, nil
	case missing:
		return 0, faultf("%s is missing", what)
	}
	return 0, faultf("%s %s %s", what, quote(field), v)
}

// isNumeric reports whether the field is a number, even if not a fit one.
func isNumeric(field []byte) bool {
	_, v := number(field, 0)
	return v != notNumber && v != missing
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func allDigits(text []byte) bool {
	for _, c := range text {
		if !isDigit(c) {
			return false
		}
	}
	return true
}
