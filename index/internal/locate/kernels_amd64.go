//go:build !purego

package locate

// markOthersAVX2 is for codes of two bits. It rounds dst up to an even length.
//
//go:noescape
func markOthersAVX2(dst []uint64, packed []byte, code byte)

//go:noescape
func markOthersAVX512(dst []uint64, packed []byte, bits int, code byte, u *unpacker)

// The scan's kernels have three and seven counters. They need a step and a block.
//
//go:noescape
func scanBlocks3AVX2(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int

//go:noescape
func scanBlocks7AVX2(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int

//go:noescape
func scanBlocks3AVX512(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int

//go:noescape
func scanBlocks7AVX512(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int

// readWordsAVX2 and siftAVX2 need a positive multiple of eight words.
//
//go:noescape
func readWordsAVX2(words []uint64, packed []byte, s *spread)

//go:noescape
func siftAVX2(s *seedSieve, h *hits, words []uint64, lanes *laneLists) int

// pairUpAVX2 needs a bucket.
//
//go:noescape
func pairUpAVX2(p *pairs, seeds []seed, buckets []bucket, lookups []uint16) (n, finished int)

// compareHeadsAVX2 takes eight pairs at a time, and at least eight.
//
//go:noescape
func compareHeadsAVX2(t *seedTable, p *pairs, n int, packed []byte, lanes *laneLists) (kept int)
