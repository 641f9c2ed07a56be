//go:build !purego

package radix

// rankSortAVX512 sorts distinct items by counting, for each, the items below it.
// That is quadratic, but the fastest way for a few: no branch depends on them.
//
//go:noescape
func rankSortAVX512(sorted, items []uint64)

// rankSortHalvesAVX512 is twice as fast, but looks only at the top halves of up
// to rankMax items. Those that agree there keep their order.
//
//go:noescape
func rankSortHalvesAVX512(sorted, items []uint64)

//go:noescape
func countThreeBMI(c *digitCounts, items []uint64, low, width uint)

//go:noescape
func distributeBMI(to, from []uint64, next *[digitValues]uint32, low, width uint)
