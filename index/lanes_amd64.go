//go:build !purego

package index

import (
	"bytes"
	"math/bits"
)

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

var laneTable, nibbleTable = newLanes(), newNibbles()

// Only the assembly refers to them.
var _, _, _ = &laneTable, &nibbleTable, &keepWords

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

// nibbles holds the constants with which the AVX2 kernels find the k-th mark of a
// window: first its nibble, and then its bit. Each has a half for the starts and
// a half for the lasts.
type nibbles struct {
	count [32]byte // of the set bits of each nibble

	// bits has the list of any nibble's set bits somewhere in it, and lastBit says
	// where that list ends. In the lasts' half, each is taken from 191, so that a
	// start and its last add up to 255 less their LLR's length.
	bits, lastBit [32]byte

	rank [32]byte // of each lane in its half, from 1

	low, twos, fours, sevens, eights, sixteens [32]byte // one byte, repeated
}

func newNibbles() nibbles {
	all := func(b byte) [32]byte { return [32]byte(bytes.Repeat([]byte{b}, 32)) }
	t := nibbles{low: all(15), twos: all(2), fours: all(4), sevens: all(7), eights: all(8), sixteens: all(16)}
	lists := []byte{0, 1, 2, 3, 0, 1, 3, 0, 2, 3, 0, 3}
	for i, bit := range lists {
		t.bits[i], t.bits[16+i] = bit, 191-bit
	}
	for i := range t.count {
		var list []byte
		for rest := uint(i % 16); rest != 0; rest &= rest - 1 {
			list = append(list, byte(bits.TrailingZeros(rest)))
		}
		t.count[i], t.lastBit[i], t.rank[i] = byte(len(list)), byte(bytes.Index(lists, list)+len(list)-1), byte(i%16+1)
	}
	return t
}

// keepWords has, for each set of eight 16-bit lanes, the shuffle that moves its
// members to the front. It is bitLists with each number n as the bytes 2n, 2n+1.
var keepWords = func() (shuffles [256][2]uint64) {
	for set, list := range bitLists {
		for i, four := range list {
			shuffles[set][i] = four*0x0202 + 0x0100010001000100
		}
	}
	return shuffles
}()
