//go:build !amd64 || purego

package locate

// Here no tier has kernels for this package, so these are never called.

const noKernel = "locate: no such kernel"

func markOthersAVX2(dst []uint64, packed []byte, code byte) {
	panic(noKernel)
}

func markOthersAVX512(dst []uint64, packed []byte, bits int, code byte, u *unpacker) {
	panic(noKernel)
}

func scanBlocks3AVX2(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	panic(noKernel)
}

func scanBlocks7AVX2(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	panic(noKernel)
}

func scanBlocks3AVX512(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	panic(noKernel)
}

func scanBlocks7AVX512(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int {
	panic(noKernel)
}

func readWordsAVX2(words []uint64, packed []byte, s *spread) {
	panic(noKernel)
}

func siftAVX2(s *seedSieve, h *hits, words []uint64, lanes *laneLists) int {
	panic(noKernel)
}

func pairUpAVX2(p *pairs, seeds []seed, buckets []bucket, lookups []uint16) (n, finished int) {
	panic(noKernel)
}

func compareHeadsAVX2(t *seedTable, p *pairs, n int, packed []byte, lanes *laneLists) (kept int) {
	panic(noKernel)
}
