//go:build !amd64

package locate

// With no vector kernels here, both settings of vector run the portable ones.
var vector = false

func markOthersVector(dst []uint64, packed []byte, bits int, code byte, _ *unpacker) {
	markOthersPortable(dst, packed, bits, code)
}

func scanBlocksVector3(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	return scanBlocksPortable(passed, bitmaps, blocks, steps, start)
}

func scanBlocksVector7(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	return scanBlocksPortable(passed, bitmaps, blocks, steps, start)
}

func siftVector(s *sieve, h *hits, packed []byte, lookups int) int {
	return siftPortable(s, h, packed, lookups)
}

func pairUpVector(p *pairs, seeds []seed, buckets []bucket, lookups []uint32, stride uint32) (n, finished int) {
	return pairUpPortable(p, seeds, buckets, lookups, stride)
}

func compareHeadsVector(p *pairs, n int, heads []head, packed []byte, codeBits int64, rest uint64, mismatches int) (kept int) {
	return compareHeadsPortable(p, n, heads, packed, codeBits, rest, mismatches)
}
