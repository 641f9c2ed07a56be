//go:build !amd64 || purego

package mismatch

// No tier of this platform calls these kernels.
var (
	compareAVX512, compareAVX2 func(s *sheet, rows, others slots, mismatches, most int) int
	putPrefetching             func(arena []uint64, ends *chains, places []int64, hashes []uint64, bucketBits uint, inPage int64) int
	markWrongParitiesAVX2      func(wrong []uint64, x, y planes, a, b int64, want window, highMask uint64)
	agreeAVX2                  func(t planes, a, b, limit int64) int64
)
