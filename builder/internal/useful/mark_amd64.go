//go:build !purego

package useful

// markShort is markShortPortable with prefetching.
//
//go:noescape
func markShort(marks, llrs []uint64)
