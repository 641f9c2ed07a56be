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
