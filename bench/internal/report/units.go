package report

import (
	"math"
	"strconv"
)

// unknown stands for NaN: a figure that this system does not give.
const unknown = "n/a"

// A Unit formats a figure.
type Unit func(float64) string

// Number formats x with three significant digits, or as a whole number with
// commas if it has more.
func Number(x float64) string {
	if math.IsNaN(x) {
		return unknown
	}
	if x < 999.5 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return Count(int64(math.Round(x)))
}

// Count formats n, which is not negative, with commas.
func Count(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Times formats a ratio.
func Times(x float64) string { return withSuffix(x, "×") }

// Percent formats a fraction.
func Percent(x float64) string { return withSuffix(100*x, "%") }

// Seconds formats a time, given in seconds.
func Seconds(x float64) string {
	for _, unit := range []string{" s", " ms", " µs"} {
		if x >= 0.9995 {
			return withSuffix(x, unit)
		}
		x *= 1000
	}
	return withSuffix(x, " ns")
}

// Bytes formats a size, given in bytes.
func Bytes(x float64) string {
	for _, unit := range []string{" B", " KiB", " MiB"} {
		if x < 1024 {
			return withSuffix(x, unit)
		}
		x /= 1024
	}
	return withSuffix(x, " GiB")
}

func withSuffix(x float64, suffix string) string {
	if math.IsNaN(x) {
		return unknown
	}
	return Number(x) + suffix
}
