//go:build (amd64 || arm64) && !purego

package bucket

// These are the kernels of tier.Base.

// fillPrefetching is fillPortable with a prefetch for each bucket: the hardware
// cannot follow so many streams of writes.
//
//go:noescape
func fillPrefetching(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)

//go:noescape
func prefetchText(text []byte, items []uint64, depth int64, l *itemLayout)
