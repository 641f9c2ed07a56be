package bucket

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
)

// An itemLayout says how a suffix is held in one word, an item. From the top bit:
//
//	in a key step    key | 1 | zeros  | position | class
//	in a path step   level   | branch | position | class
//
// The 1 ends the key. A suffix that meets a break sooner has a short key, and
// its 1 stands further up. That sorts it between two branches of the prefix at
// which it stops, so the items that share any prefix stay together.
//
// A class or a branch is a symbol, or breakClass, which takes one bit more.
//
// The kernels in assembly read these fields, which are therefore all words.
type itemLayout struct {
	symbolBits uint64
	prefixBits uint64 // of a bucket's number
	keyLen     uint64 // symbols in a full key
	keyMask    uint64 // a full key
	full       uint64 // the bit that ends a full key
	classBits  uint64
	classMask  uint64
	breakClass uint64 // the greatest class
	suffixBits uint64 // position and class
	suffixMask uint64
	levelShift uint64 // bits below the level
	reciprocal uint64 // 65536/symbolBits, rounded up
}

// maxClasses is the most classes: every byte, and the break.
const maxClasses = 257

func newItemLayout(symbolBits uint, z sizes) itemLayout {
	b := uint64(symbolBits)
	l := itemLayout{symbolBits: b, prefixBits: uint64(z.prefix) * b, classBits: b + 1, breakClass: 1 << b}
	l.classMask = 1<<l.classBits - 1
	l.suffixBits = uint64(z.position) + l.classBits
	l.suffixMask = 1<<l.suffixBits - 1
	l.levelShift = l.suffixBits + l.classBits
	// The class, the prefix and the key all come from one window.
	l.keyLen = min(63-l.suffixBits, corpus.WindowBits-b-l.prefixBits, uint64(z.maxKey)) / b
	l.full = 1 << (63 - l.keyLen*b)
	l.keyMask = -(l.full << 1)
	l.reciprocal = (1<<16 + b - 1) / b
	return l
}

// Here and in other inner loops, "& 63" on a shift's count changes nothing, but
// spares the compiler's check for counts of 64 and more.

func (l *itemLayout) class(item uint64) uint64 { return item & l.classMask }

func (l *itemLayout) start(item uint64) int64 {
	return int64((item & l.suffixMask) >> (l.classBits & 63))
}

// suffix returns an item with no key or level.
func (l *itemLayout) suffix(start int64, class uint64) uint64 {
	return uint64(start)<<(l.classBits&63) | class
}

// mixed reports whether two items differ in class.
func (l *itemLayout) mixed(a, b uint64) bool {
	differ, atBreak := (a^b)&l.classMask, a&l.breakClass
	return differ|atBreak != 0
}

// key returns the key, with its end, for a window of which n symbols come
// before a break.
func (l *itemLayout) key(window uint64, n int64) uint64 {
	end := uint64(1<<63) >> (min(uint64(n), l.keyLen) * l.symbolBits & 63)
	return window&-end | end
}

// shared returns how many symbols the keys of two items share.
func (l *itemLayout) shared(a, b uint64) uint64 {
	a, b = a&^l.suffixMask, b&^l.suffixMask
	endA, endB := a&-a, b&-b
	return l.symbols(bits.LeadingZeros64((a ^ b) | endA | endB))
}

// symbols returns how many whole symbols n bits hold, for n up to 4096.
func (l *itemLayout) symbols(n int) uint64 { return uint64(n) * l.reciprocal >> 16 }

// withLevel returns the item's suffix with a level and a branch.
func (l *itemLayout) withLevel(item uint64, level int64, branch uint64) uint64 {
	return uint64(level)<<(l.levelShift&63) | branch<<(l.suffixBits&63) | item&l.suffixMask
}

func (l *itemLayout) level(item uint64) int64 { return int64(item >> (l.levelShift & 63)) }

func (l *itemLayout) branch(item uint64) uint64 { return (item >> (l.suffixBits & 63)) & l.classMask }

// maxLevel is the greatest level that an item can hold.
func (l *itemLayout) maxLevel() int64 { return l.level(^uint64(0)) }

// one returns 1 for true, with no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
