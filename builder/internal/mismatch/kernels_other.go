//go:build !amd64 || purego

package mismatch

// No tier of this platform calls these kernels.
var compareAVX512, compareAVX2 func(s *sheet, rows, others slots, mismatches, most int) int
