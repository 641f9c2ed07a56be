//go:build (amd64 || arm64) && !purego

package useful

// markShort is markShortPortable with prefetching. It also fetches next, the
// LLRs that come after these. cached says that the marks are in the L2 cache.
//
//go:noescape
func markShort(marks, llrs, next []uint64, cached bool)
