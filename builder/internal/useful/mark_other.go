//go:build !amd64 || purego

package useful

func markShort(marks, llrs, _ []uint64) { markShortPortable(marks, llrs) }
