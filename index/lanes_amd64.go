//go:build !purego

package index

// lanes holds the constants of leftmost in window_amd64.s, a byte for each lane
// of a vector.
type lanes struct {
	// From x on, these give the byte of a line, and the bit in it, of each
	// position of the window at x.
	startByte, lastByte, bit [256]byte

	number [64]byte // of the lane

	// The codes of the window's positions. A start's and a last's add up to 255
	// less the length between them.
	startCode, lastCode [64]byte

	// early is 64 bytes of 255, and then zeros. From 64-n on it marks n lanes.
	early [128]byte
}

const firstStartCode = 64

var laneTable = newLanes()

// Only the assembly refers to it.
var _ = laneTable

func newLanes() (t lanes) {
	for i := range 256 {
		t.startByte[i], t.lastByte[i], t.bit[i] = byte(startsAt+i/8), byte(lastsAt+i/8), 1<<(i%8)
	}
	for i := range byte(64) {
		t.number[i], t.startCode[i], t.lastCode[i], t.early[i] = i, firstStartCode+i, 127-i, 255
	}
	// If all 64 positions are lasts, no lane is left to show that more follow. So
	// the final one counts as outside the window. An LLR that ends there is long.
	t.lastCode[reach] = 0
	return t
}
