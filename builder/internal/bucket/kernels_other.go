//go:build !amd64 || purego

package bucket

// bestTier is portable, so nothing calls the kernels below.
const bestTier = portable

var (
	sieveAVX2, sieveAVX512 func(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int
	scatterPrefetching     func(arena []uint64, next []int, packed []byte, offsets []uint32, base int64, from int, l *layout)
	screenAVX512           func(marks []uint64, doubts []uint32, items []uint64, l *layout, b screenBounds) (marked, doubted int)
	matchAVX512            func(packed []byte, x, y, most uint64) uint64
	prefetchText           func(packed []byte, items []uint64, depth int64, l *layout)
	rankSortHalvesAVX512   func(sorted, items []uint64)
	rankSortAVX512         func(sorted, items []uint64)
	countThreeBMI          func(c *digitCounts, items []uint64, low, width uint)
	distributeBMI          func(to, from []uint64, next *[digitValues]uint32, low, width uint)
)
