//go:build !(amd64 || arm64) || purego

package useful

func markShort(marks, llrs, _ []uint64, _ bool) { markShortPortable(marks, llrs) }
