//go:build !purego

package scatter

// setBits lists the set bits of each byte, for sieveAVX2.
var setBits = func() (table [256][8]uint8) {
	for mask := range table {
		n := 0
		for bit := range uint8(8) {
			table[mask][n] = bit
			n += mask >> bit & 1
		}
	}
	return table
}()

var _ = &setBits // Only the assembly refers to it.

//go:noescape
func sieveAVX2(offsets []uint32, text []byte, n int, r *bucketRange) int

//go:noescape
func sieveAVX512(offsets []uint32, text []byte, n int, r *bucketRange) int
