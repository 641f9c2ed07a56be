//go:build !(amd64 || arm64) || purego

package mismatch

import "unsafe"

// No tier of this platform calls these kernels.
var (
	prefetchEach  func(base unsafe.Pointer, words []uint64, mask uint64, factor, offset, length int64)
	prefetchWords func(words []uint64)
)
