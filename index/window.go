package index

import "math/bits"

// A lineWindow is what one line knows about the candidates of an interval from x:
// they have the last count of these starts, and the first count of these lasts.
type lineWindow struct {
	starts uint64 // bit i is position x-reach+i
	lasts  uint64 // bit i is position x+i; those before the interval's last are cleared
	count  int    // R[x] - L[y] + 1, which may be negative
}

// window returns that of s, which has at most reach+1 positions.
func (v *View) window(s Span) lineWindow {
	x := uint64(s.Start)
	return v.line(uint(x/linePositions)).window(uint(x%linePositions), uint(s.Len()-1))
}

// window takes x as an offset from the line's base, and the interval's last
// position as an offset from x, of at most reach.
func (l *line) window(x, last uint) lineWindow {
	// Start from the nearest depth at or before x. Two overlapping loads give
	// 64 bits from any shift.
	at, shift := x/32*4, x%32
	below := uint32(1)<<shift - 1
	w := lineWindow{
		starts: l.word64(startsAt+at)>>shift | l.word64(startsAt+at+4)<<(32-shift),
		lasts:  l.word64(lastsAt+at)>>shift | l.word64(lastsAt+at+4)<<(32-shift),
	}
	early := w.lasts & (1<<(last&63) - 1)
	w.lasts ^= early
	// Add the LLRs that start after that position and by x, and take away those
	// that end before the interval does.
	w.count = int(l[depthsAt+x/32]) + bits.OnesCount32(l.word32(startsAt+at+8)&below) -
		bits.OnesCount32(l.word32(lastsAt+at)&below) - bits.OnesCount64(early)
	return w
}

// whole reports whether the window shows every candidate. If not, one of them
// is long, and so every answer is in the long table. A depth that has stopped
// at 255 gives a count above 64, with the same result.
func (w lineWindow) whole() bool {
	return w.count <= min(bits.OnesCount64(w.starts), bits.OnesCount64(w.lasts))
}

// notInWindow is the length given for answers that are in the long table.
const notInWindow = -1

// longestPortable is the RMQ over a window. It returns the answers' length, 0
// if there are none, and their starts as in lineWindow.starts.
func longestPortable(l *line, x, last uint) (starts uint64, length int) {
	w := l.window(x, last)
	if !w.whole() {
		return 0, notInWindow
	}
	// Going from right to left needs the candidates' lasts apart from the rest.
	rest := w.lasts
	for range w.count {
		rest &= rest - 1
	}
	for lasts := w.lasts ^ rest; lasts != 0; {
		start, end := bits.Len64(w.starts)-1, bits.Len64(lasts)-1
		bit := uint64(1) << (start & 63)
		w.starts, lasts = w.starts^bit, lasts^1<<(end&63)
		n := end + 64 - start
		if n > length {
			starts = 0
		}
		if n >= length {
			starts |= bit
		}
		length = max(length, n)
	}
	return starts, length
}

// firstLongestPortable is longestPortable for the leftmost answer alone. It
// returns that one's start as the number of its bit.
//
// A mispredicted branch costs more than several candidates do, and keeps the next
// query's cache miss from starting. So it takes five at a time, there or not.
func firstLongestPortable(l *line, x, last uint) (start, length int) {
	w := l.window(x, last)
	if !w.whole() {
		return 0, notInWindow
	}
	// The k-th of these starts belongs with the k-th last.
	starts, lasts := keepHighest(w.starts, max(w.count, 0)), w.lasts
	// A key has the length, and below it what favours the leftmost. With no start
	// left, at is 64 and the key is -1.
	best := 0
	take := func() {
		at := bits.TrailingZeros64(starts)
		best = max(best, (bits.TrailingZeros64(lasts)+reach+1-at)<<6|(reach-at))
		starts, lasts = starts&(starts-1), lasts&(lasts-1)
	}
	for starts != 0 {
		take()
		take()
		take()
		take()
		take()
	}
	return reach - best&reach, best >> 6
}

// keepHighest clears all but the n highest set bits of a word that has n or more.
// It takes no branch.
func keepHighest(word uint64, n int) uint64 {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	// Count the bits of each byte, and then sum each count with those below it.
	sums := word - word>>1&(0x55*ones)
	sums = sums&(0x33*ones) + sums>>2&(0x33*ones)
	sums = (sums + sums>>4) & (0x0f * ones) * ones
	drop := sums>>56 - uint64(n)
	// The bytes whose sums are at most drop go whole, and the next one in part.
	whole := ((drop*ones | tops) - sums) & tops >> 7
	shift := whole * (8 * ones) >> 56 & 63
	lost := lowestBits[uint8(word>>shift)][(drop-sums<<8>>shift)%8]
	return word &^ (whole*0xff | uint64(lost)<<shift)
}

// lowestBits has at [b][n] the n lowest set bits of b.
var lowestBits = func() (table [256][8]uint8) {
	for b := range table {
		rest := uint8(b)
		for n := range table[b] {
			table[b][n], rest = uint8(b)^rest, rest&(rest-1)
		}
	}
	return table
}()
