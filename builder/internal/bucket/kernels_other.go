//go:build !amd64 || purego

package bucket

// haveVector is false, so nothing calls the kernels below.
const haveVector = false

var (
	sieveVector   func(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int
	scatterVector func(arena []uint64, next []int, packed []byte, offsets []uint32, base int64, from int, l *layout)
	screenVector  func(marks []uint64, doubts []uint32, items []uint64, l *layout, b *screenBounds) (marked, doubted int)
	matchVector   func(packed []byte, x, y, most uint64) uint64
	prefetchText  func(packed []byte, items []uint64, depth int64, l *layout)
	rankSort      func(sorted, items []uint64)
)
