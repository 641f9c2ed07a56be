package index

import "math/bits"

// A pattern is found in two passes. A Shift-Or automaton marks where its head
// occurs, which is nearly all of the work. Crochemore and Perrin's Two-Way
// algorithm then confirms the rest, in linear time however periodic it is.
type pattern struct {
	codes
	length int64
	head   head

	split  int64 // a critical position: matching goes right from there, and then left
	period int64 // the least distance between two places where the right part matches
	known  int64 // the symbols sure to match at that distance
}

func newPattern(c codes, length int64) pattern {
	p := pattern{codes: c, length: length}
	p.head.compile(c, min(length, headBits/c.bits))
	p.split, p.period = p.greatestSuffix(ascending)
	if split, period := p.greatestSuffix(descending); split > p.split {
		p.split, p.period = split, period
	}
	if c.common(0, c, p.period, p.split) == p.split {
		p.known = length - p.period
	} else {
		p.period = max(p.split, length-p.split) + 1
	}
	return p
}

// An order of the symbols is given by the bits to flip before comparing them.
const ascending, descending = 0, 1<<64 - 1

// greatestSuffix returns the start and period of the suffix that sorts last.
func (p *pattern) greatestSuffix(order uint64) (start, period int64) {
	rival := int64(1)
	for rival < p.length {
		// Most rivals lose within a word, which takes no counting to see.
		best := (p.word(start) ^ order) >> (64 - wordBits)
		for rival+wordBits < p.length && (p.word(rival)^order)>>(64-wordBits) < best {
			rival++
		}
		same := p.common(start, p.codes, rival, p.length-rival)
		if rival+same == p.length {
			break
		}
		if p.word(start+same)^order > p.word(rival+same)^order {
			rival += same + 1
		} else {
			start = max(start+same+1, rival)
			rival = start + 1
		}
	}
	return start, rival - start
}

// confirm removes from starts, where the head occurs, those where the rest of
// the pattern does not.
func (p *pattern) confirm(starts *positionSet, text codes) {
	if p.head.length == p.length {
		return
	}
	var next, known int64 // the first start still possible, and what matches there
	for i, word := range starts.words {
		for ; word != 0; word &= word - 1 {
			x, found := starts.lowest(i, word), false
			if x > next {
				next, known = x, 0
			}
			if x == next {
				found, next, known = p.try(text, x, known)
			}
			if !found {
				starts.flip(x)
			}
		}
	}
}

// try reports whether the pattern occurs at x, given that its first known
// symbols do. It returns the next start that is possible, and what is known there.
func (p *pattern) try(text codes, x, known int64) (found bool, next, knownNext int64) {
	right := max(p.split, known)
	if right += text.common(x+right, p.codes, right, p.length-right); right < p.length {
		return false, x + right - p.split + 1, 0
	}
	left := max(p.split-known, 0)
	return text.common(x+known, p.codes, known, left) == left, x + p.period, p.known
}

// headBits is the most bits in a head, and the number read in one step.
const headBits = 32

// A head is a Shift-Or automaton for the first symbols of a pattern. It works
// on bits, so codes of any width are read four bytes a step. Bit j of its state
// is clear if the text so far agrees with the head laid so that it ends j-32
// bits back; the top half thus shows the occurrences that a step completed.
type head struct {
	length   int64
	mismatch [256]uint64 // the bits of the state that each byte sets
	aligned  uint32      // the distances back at which a code can end
}

func (h *head) compile(c codes, length int64) {
	h.length = length
	size := length * c.bits
	first := uint32(c.word(0) >> (64 - size))
	for back := range int64(headBits + 8) {
		// The byte ends back-32 bits after the head does.
		want := byte(uint64(first) << back >> headBits)
		care := byte((uint64(1)<<size - 1) << back >> headBits)
		for b := range h.mismatch {
			if (byte(b)^want)&care != 0 {
				h.mismatch[b] |= 1 << back
			}
		}
	}
	for back := int64(0); back < headBits; back++ {
		if 8%c.bits != 0 || back%c.bits == 0 {
			h.aligned |= 1 << back
		}
	}
}

// mark adds to starts each position from from up to to where the head occurs.
func (h *head) mark(starts *positionSet, text codes, from, to int64) {
	if from >= to {
		return
	}
	first, last := from*text.bits, (to-1)*text.bits // as bits
	size := h.length * text.bits
	data := text.data[(first-text.first)/8 : (last+size+7-text.first)/8]
	limit := first&^7 + 8*int64(len(data))
	var state uint64
	var tail [4]byte
	for len(data) > 0 {
		if len(data) < 4 {
			limit += 8 * int64(4-copy(tail[:], data))
			data = tail[:]
		}
		data, state = h.run(data, state)
		for found := ^uint32(state>>headBits) & h.aligned; found != 0; found &= found - 1 {
			bit := limit - 8*int64(len(data)) - size - int64(bits.TrailingZeros32(found))
			if bit >= first && bit <= last && bit%text.bits == 0 {
				starts.flip(bit / text.bits)
			}
		}
	}
}

// run takes steps, at least one, until the head is found or no four bytes are
// left. Inlined into mark, its loop would run short of registers.
//
//go:noinline
func (h *head) run(data []byte, state uint64) (rest []byte, next uint64) {
	wanted, mismatch, i := uint64(h.aligned)<<headBits, &h.mismatch, 0
	for i < len(data)-3 {
		step := ((mismatch[data[i]]<<8|mismatch[data[i+1]])<<8|mismatch[data[i+2]])<<8 | mismatch[data[i+3]]
		if state, i = state<<headBits|step, i+4; state&wanted != wanted {
			break
		}
	}
	return data[i:], state
}
