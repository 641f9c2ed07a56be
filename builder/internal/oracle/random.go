package oracle

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// RandomRecords returns records of about n bytes in all, drawn from letters.
// They are full of what is hard to sort: copies, reverse complements of DNA,
// tandem runs, runs of the break letter gaps (if not empty), and record ends.
func RandomRecords(r *rand.Rand, n int, letters, gaps string) []string {
	var all []byte
	ends := []int{0}
	for len(all) < n {
		length := 1 + r.IntN(1+r.IntN(min(n, 200)))
		from := r.IntN(len(all) + 1)
		earlier := all[from:min(from+length, len(all))]
		switch r.IntN(10) {
		case 0, 1, 2:
			all = append(all, earlier...)
		case 3:
			all = append(all, reverseComplement(earlier, letters)...)
		case 4:
			for period := min(1+r.IntN(7), len(all)); period > 0 && length > 0; length-- {
				all = append(all, all[len(all)-period])
			}
		case 5:
			all = append(all, strings.Repeat(gaps, 1+r.IntN(3))...)
		case 6:
			ends = append(ends, len(all))
		default:
			for range 1 + length/3 {
				all = append(all, letters[r.IntN(len(letters))])
			}
		}
	}
	records := make([]string, len(ends))
	for i, end := range append(ends[1:], len(all)) {
		records[i] = string(all[ends[i]:end])
	}
	return records
}

// reverseComplement pairs the first of letters with the last, and so on.
func reverseComplement(s []byte, letters string) []byte {
	var out []byte
	for _, b := range slices.Backward(s) {
		if i := strings.IndexByte(letters, b); i >= 0 {
			b = letters[len(letters)-1-i]
		}
		out = append(out, b)
	}
	return out
}

// Fibonacci returns the first n letters of the Fibonacci string over A and C.
func Fibonacci(n int) string {
	a, b := "A", "AC"
	for len(b) < n {
		a, b = b, b+a
	}
	return b[:n]
}
