//go:build !amd64 || purego

package bucket

// No tier of this platform calls these kernels.
var (
	loadFullKeysBMI              func(items []uint64, text []byte, depth int64, l *itemLayout) (last uint64)
	fillAVX2, fillAVX512         func(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout)
	matchAVX512                  func(text []byte, x, y, most uint64) uint64
	compareRoundAVX2             func(items, parted []uint64, text []byte, r *round, l *itemLayout) (following int)
	describeAVX2, describeAVX512 func(agreement, class []uint8, items []uint64, l *itemLayout) (common uint64)
	judgeAVX2                    func(s *screen, n int, r rule)
	collectAVX2, collectAVX512   func(marks, items []uint64, s *screen, l *itemLayout, extra, forward int64) int
)
