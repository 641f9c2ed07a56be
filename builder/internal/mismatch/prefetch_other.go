//go:build !(amd64 || arm64) || purego

package mismatch

// No tier of this platform calls these kernels.
var (
	prefetchPlanes  func(t planes, seeds []uint64, sign, offset, length int64)
	prefetchMembers func(members []member, variants []variant)
	prefetchWords   func(words []uint64)
)
