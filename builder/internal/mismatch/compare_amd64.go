//go:build !purego

package mismatch

// hashWordAVX2 is seedSource.hashWordPortable.
//
//go:noescape
func hashWordAVX2(dst *[64]uint64, blocks *wordBlocks, bases int64, offset, strands uint64) (palindromes uint64)
