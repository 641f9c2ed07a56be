//go:build !amd64 || purego

package mismatch

// No tier of this platform calls these kernels.
var (
	compareAVX512, compareAVX2 func(s *sheet, rows, others slots, mismatches, most int) int
	putPrefetching             func(arena []uint64, ends *chains, places []int64, hashes []uint64, bucketBits uint, inPage int64) int
	agreeAVX2                  func(t planes, a, b, limit int64) int64
)
