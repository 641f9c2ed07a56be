//go:build !amd64 || purego

package useful

func markShort(marks, llrs []uint64) { markShortPortable(marks, llrs) }
