//go:build !purego

package useful

func markShort(s *Set, llrs []uint64) { markPrefetched(s.marks.Data, llrs) }

//go:noescape
func markPrefetched(marks, llrs []uint64)
