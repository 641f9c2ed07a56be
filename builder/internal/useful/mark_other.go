//go:build !amd64 || purego

package useful

func markShort(s *Set, llrs []uint64) { markShortPortable(s, llrs) }
