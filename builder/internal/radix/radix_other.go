//go:build !amd64 || purego

package radix

// No tier of this platform calls these kernels.
var (
	rankSortAVX512, rankSortHalvesAVX512 func(sorted, items []uint64)
	countBelowAVX2                       func(ranks, keys []int32)
	countThreeBMI                        func(c *digitCounts, items []uint64, low, width uint)
	distributeBMI                        func(to, from []uint64, next *[digitValues]uint32, low, width uint)
)
