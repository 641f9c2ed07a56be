//go:build !purego

package bucket

// fillAVX512 is fillPrefetching for a positive multiple of eight offsets.
//
//go:noescape
func fillAVX512(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)

// fillAVX2 is the same.
//
//go:noescape
func fillAVX2(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)

// loadFullKeysBMI prefetches within its loop, so that the misses overlap its work.
//
//go:noescape
func loadFullKeysBMI(items []uint64, text []byte, depth int64, l *itemLayout) (last uint64)

// matchAVX512 returns how many bits the text has in common from bits x and y
// on, or some number from most up.
//
//go:noescape
func matchAVX512(text []byte, x, y, most uint64) uint64

//go:noescape
func compareRoundAVX2(items, parted []uint64, text []byte, r *round, l *itemLayout) (following int)

//go:noescape
func describeAVX2(agreement, class []uint8, items []uint64, l *itemLayout) (common uint64)

//go:noescape
func describeAVX512(agreement, class []uint8, items []uint64, l *itemLayout) (common uint64)

//go:noescape
func judgeAVX2(s *screen, n int, r rule)

//go:noescape
func collectAVX2(marks, items []uint64, s *screen, l *itemLayout, extra, forward int64) int

//go:noescape
func collectAVX512(marks, items []uint64, s *screen, l *itemLayout, extra, forward int64) int

// compress is for collectAVX2. For each set of four words, it lists the halves
// of the members, so that VPERMD moves them to the front.
var compress = func() (table [16][8]uint8) {
	for set := range table {
		n := 0
		for word := range uint8(4) {
			table[set][n], table[set][n+1] = 2*word, 2*word+1
			n += 2 * (set >> word & 1)
		}
	}
	return table
}()

var _ = &compress // Only the assembly refers to it.
