//go:build !purego

package radix

// rankSortAVX512 sorts distinct items by counting, for each, the items below it,
// as Sorter.rankSort does.
//
//go:noescape
func rankSortAVX512(sorted, items []uint64)

// rankSortHalvesAVX512 is twice as fast, but looks only at the top halves of up
// to rankMax items. Those that agree there keep their order.
//
//go:noescape
func rankSortHalvesAVX512(sorted, items []uint64)

// countBelowAVX2 sets each rank to the number of keys that are less than the key
// at its index. Both slices need rankTile of room past their ends.
//
//go:noescape
func countBelowAVX2(ranks, keys []int32)

//go:noescape
func countThreeBMI(c *digitCounts, items []uint64, low, width uint)

//go:noescape
func distributeBMI(to, from []uint64, next *[digitValues]uint32, low, width uint)
