//go:build !purego

package scatter

// bitLists lists and counts some of the bits of each byte.
type bitLists struct {
	lists  [256][8]uint8
	counts [256]uint8
}

// clearBits is for sieveAVX2, whose comparison marks the positions that fail.
var clearBits = func() (t bitLists) {
	for b := range t.lists {
		for bit := range uint8(8) {
			t.lists[b][t.counts[b]] = bit
			t.counts[b] += ^uint8(b) >> bit & 1
		}
	}
	return t
}()

var _ = &clearBits // Only the assembly refers to it.

//go:noescape
func sieveAVX2(offsets []uint32, text []byte, n int, r *bucketRange) int

//go:noescape
func sieveAVX512(offsets []uint32, text []byte, n int, r *bucketRange) int
