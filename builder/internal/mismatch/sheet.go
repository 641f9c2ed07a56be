package mismatch

import "github.com/lrindex/lrindex/builder/internal/tier"

const (
	// maxSheet is the most variants that are compared in all pairs.
	maxSheet = 2048

	// sheetSlots leaves room for a kernel to go one vector past the last variant,
	// and keeps the arrays out of each other's cache sets.
	sheetSlots = maxSheet + 40

	// sheetWidth is how many columns are compared at a time. A reach of 0 to 63
	// columns, or no partner at all, makes a word of up to 64 bits.
	sheetWidth = 63
)

// A sheet has a window of each variant of a group, in a slot, in arrays that
// vector instructions can read. A length n is held as n+1 set bits from the
// lowest up, so that AND takes the lesser of two and OR the greater.
type sheet struct {
	high, low [sheetSlots]uint64
	room      [sheetSlots]uint64 // the columns before a break
	reach     [sheetSlots]uint64 // 0 until there is a partner

	variants [sheetSlots]variant
	kernels  tier.Tier

	// owed has the columns of each owed block that lies in the window, and then
	// words of all ones. The kernels drop the pairs that agree in the first. All
	// pairs pass a word of ones.
	owed [MaxMismatches]uint64

	// long lists the pairs that outlast the window, each as slot<<16 | slot.
	long []uint32
}

// A slots is a range of a sheet's slots.
type slots struct{ from, to int }

func newSheet(z sizes) *sheet {
	return &sheet{kernels: z.kernels, long: make([]uint32, 0, z.longEach*z.sheet+z.longAnyway+2*sheetSlots)}
}

// compare raises the reach of every slot of rows and of others to what their
// pairs show, with so many mismatches. It reports false, and stops, if that
// makes the long pairs more than most.
func (s *sheet) compare(rows, others slots, mismatches, most int) bool {
	if rows.from >= rows.to || others.from >= others.to {
		return true
	}
	n := len(s.long)
	switch s.kernels {
	case tier.AVX512:
		n = compareAVX512(s, rows, others, mismatches, most)
	case tier.AVX2:
		n = compareAVX2(s, rows, others, mismatches, most)
	default:
		for row := rows.from; row < rows.to && n <= most; row++ {
			n = s.compareRow(row, others, mismatches, n)
		}
	}
	s.long = s.long[:n]
	return n <= most
}

// compareRow is the portable kernel. It takes and returns the number of long pairs.
func (s *sheet) compareRow(row int, others slots, mismatches, n int) int {
	own, room, long := window{s.high[row], s.low[row]}, s.room[row], s.long[:cap(s.long)]
	var best uint64
	for i := others.from; i < others.to; i++ {
		differ := own.differences(window{s.high[i], s.low[i]}) | 1<<sheetWidth
		if differ&s.owed[0] == 0 {
			continue
		}
		for range mismatches {
			differ &= differ - 1
		}
		reach := (differ ^ (differ - 1)) & room & s.room[i]
		best |= reach
		s.reach[i] |= reach
		if reach>>sheetWidth != 0 {
			long[n] = uint32(row<<16 | i)
			n++
		}
	}
	s.reach[row] |= best
	return n
}
