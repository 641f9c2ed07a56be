//go:build !purego

package mismatch

// These are sheet.compare. They return the new number of long pairs.

//go:noescape
func compareAVX512(s *sheet, rows, others slots, mismatches, most int) int

//go:noescape
func compareAVX2(s *sheet, rows, others slots, mismatches, most int) int

// putPrefetching is arena.putInPages. Each store also asks for the cache line
// that its bucket will need next.
//
//go:noescape
func putPrefetching(arena []uint64, ends *chains, places []int64, hashes []uint64, bucketBits uint, inPage int64) int

// markWrongParitiesAVX2 is text.markWrongParities, from a bit of each of two slices
// of the planes. It may write two words past wrong.
//
//go:noescape
func markWrongParitiesAVX2(wrong []uint64, x, y planes, a, b int64, want window, highMask uint64)

// These are see and copySeenTwice, for at least one seed.

//go:noescape
func seeBMI(table, seeds []uint64, shift uint)

//go:noescape
func copySeenTwiceBMI(dst, table, seeds []uint64, shift uint) int

// listBitsBMI is listBits.
//
//go:noescape
func listBitsBMI(dst []int64, words []uint64, start int64, enough int) (n, taken int)

// hashPlacesAVX2 is hashPlaces for a multiple of 4 places, and halves of up to 32 bits.
//
//go:noescape
func hashPlacesAVX2(hashes []uint64, places []int64, text []byte, k *hashConstants) (ties bool)

// classifyBMI is the loop of worker.classify, for at least one member. It returns
// the number of variants, and a bit for each class.
//
//go:noescape
func classifyBMI(variants []variant, members []member, t planes, seedColumn, minLength, forward int64) (n int, classes uint)

// haveBaseBMI is text.haveBase, given a window that has the base in every column.
//
//go:noescape
func haveBaseBMI(t planes, members []member, offset int64, base window) uint64

// These are solver.load and sheet.vary, for at least one variant.

//go:noescape
func loadAVX2(s *sheet, t planes, members []member, variants []variant, offset int64)

//go:noescape
func varyBMI(s *sheet, made, variants []variant, pivot window, mismatches int) int

// agreeAVX2 returns how many bases the text has in common from a and from b, or
// some number from limit up. It reads up to 256 past the limit.
//
//go:noescape
func agreeAVX2(t planes, a, b, limit int64) int64

// hashWordAVX2 is seedSource.hashWordPortable.
//
//go:noescape
func hashWordAVX2(dst *[64]uint64, blocks *wordBlocks, bases int64, offset, strands uint64) (palindromes uint64)
