//go:build !(amd64 || arm64) || purego

package bucket

// No tier of this platform calls these kernels.
var (
	fillPrefetching func(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)
	prefetchText    func(text []byte, items []uint64, depth int64, l *itemLayout)
)
