//go:build !amd64 || purego

package mismatch

// No tier of this platform calls these kernels.
var hashWordAVX2 func(dst *[64]uint64, blocks *wordBlocks, bases int64, offset, strands uint64) uint64
