//go:build !purego

package bucket

import "golang.org/x/sys/cpu"

// bestTier is the last tier that this CPU runs. Each kernel below has a portable
// twin where it is called.
var bestTier = func() tier {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2:
		return portable
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512CD && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2:
		return avx512
	}
	return avx2
}()

// setBits lists the set bits of each byte, for sieveAVX2.
var setBits = func() (table [256][8]uint8) {
	for mask := range table {
		n := 0
		for bit := range uint8(8) {
			table[mask][n] = bit
			n += mask >> bit & 1
		}
	}
	return table
}()

var _ = &setBits // Only the assembly refers to it.

//go:noescape
func sieveAVX2(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int

//go:noescape
func sieveAVX512(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int

//go:noescape
func scatterPrefetching(arena []uint64, next []int, packed []byte, offsets []uint32, base int64, from int, l *layout)

//go:noescape
func screenAVX512(marks []uint64, doubts []uint32, items []uint64, l *layout, b screenBounds) (marked, doubted int)

// matchAVX512 returns how many bits the text has in common from bits x and y
// on, or some number from most up.
//
//go:noescape
func matchAVX512(packed []byte, x, y, most uint64) uint64

//go:noescape
func prefetchText(packed []byte, items []uint64, depth int64, l *layout)

// rankSortAVX512 sorts distinct items by counting, for each, the items below it. That
// is quadratic, but the fastest way for a small group: no branch depends on them.
//
//go:noescape
func rankSortAVX512(sorted, items []uint64)

//go:noescape
func countThreeBMI(c *digitCounts, items []uint64, low, width uint)

//go:noescape
func distributeBMI(to, from []uint64, next *[digitValues]uint32, low, width uint)

// rankSortHalvesAVX512 is twice as fast, but looks only at the top halves of up
// to rankMax items. Those that agree there keep their order.
//
//go:noescape
func rankSortHalvesAVX512(sorted, items []uint64)
