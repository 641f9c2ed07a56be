//go:build !amd64 || purego

package mismatch

// No tier of this platform calls these kernels.
var (
	compareAVX512, compareAVX2 func(s *sheet, rows, others slots, mismatches, most int) int
	putPrefetching             func(arena []uint64, ends *chains, places []int64, hashes []uint64, bucketBits uint, inPage int64) int
	markWrongParitiesAVX2      func(wrong []uint64, x, y planes, a, b int64, want window, highMask uint64)
	hashPlacesAVX2             func(hashes []uint64, places []int64, text []byte, k *hashConstants) (ties bool)
	loadAVX2                   func(s *sheet, t planes, members []member, variants []variant, offset int64)
	varyBMI                    func(s *sheet, made, variants []variant, pivot window, mismatches int) int
	classifyBMI                func(variants []variant, members []member, t planes, seedColumn, minLength, forward int64) (n int, classes uint)
	haveBaseBMI                func(t planes, members []member, offset int64, base window) uint64
	hashWordAVX2               func(dst *[64]uint64, blocks *wordBlocks, bases int64, offset, strands uint64) uint64
	seeBMI                     func(table, seeds []uint64, shift uint)
	copySeenTwiceBMI           func(dst, table, seeds []uint64, shift uint) int
	listBitsBMI                func(dst []int64, words []uint64, start int64, enough int) (n, taken int)
	agreeAVX2                  func(t planes, a, b, limit int64) int64
)
