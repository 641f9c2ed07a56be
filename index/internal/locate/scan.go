package locate

import (
	"math"
	"math/bits"
	"slices"
)

// The scan makes a bitmap of the window for each set of symbols that its probes
// have, with a bit set where the text is outside the set. Shifted by a position
// of a probe, such a bitmap shows the starts at which that position mismatches.
// The kernel adds these up in E+1 words, of which word e has a bit set for each
// start with more than e mismatches so far. In every bitmap the first position
// is the top bit of the first word.
type scan struct {
	mismatches int
	probes     []scanProbe
	classes    []class
	ahead      int64 // the furthest position of any step
}

type scanProbe struct {
	number uint32
	steps  []step
	whole  bool // what passes is an exact site
}

// A class is the symbols that one bitmap stands for.
type class struct {
	code    byte  // the only one, if there are no members
	members []int // the earlier classes that it is the union of
}

// A step tests one position of a probe. The kernels know its layout.
type step struct {
	word  uint64 // the bitmap's first, plus position / 64
	shift uint64 // position % 64
}

const (
	// reach is how far into a probe the filters look.
	reach = 1024

	// The kernels take a block of starts at a time.
	blockWords  = 16
	blockStarts = 64 * blockWords

	// bitmapWords leaves a block for rounding the window's start down, and one
	// for the bits that a shift brings in.
	bitmapWords = (widestWindow+reach)/64 + 2*blockWords
)

// add adds a probe. It takes only as many steps as make a chance candidate rarer
// than one start in a million: more would cost more than they save.
func (s *scan) add(t *Text, number uint32, p *probe) {
	var steps []step
	rest, missing := p.degenerate, bitsToScan(t, s.mismatches)
	for i := int64(0); i < min(p.length, reach) && missing > 0; i++ {
		var class int
		if len(rest) == 0 || rest[0].at != i {
			class = s.classOfCode(p.at(i))
			missing -= symbolBits(t)
		} else {
			set := rest[0].set
			if rest = rest[1:]; set == anySymbol || set == noSymbol {
				continue // Leaving a position out only lets more candidates through.
			}
			class = s.classOfBases(set)
			missing -= symbolBits(t) - math.Log2(float64(set.size(len(t.Letters))))
		}
		steps = append(steps, step{uint64(class*bitmapWords) + uint64(i/64), uint64(i % 64)})
		s.ahead = max(s.ahead, i)
	}
	s.probes = append(s.probes, scanProbe{number, steps, s.mismatches == 0 && int64(len(steps)) == p.length})
}

// symbolBits estimates the information in a symbol. Large alphabets are used
// unevenly.
func symbolBits(t *Text) float64 { return min(max(math.Log2(float64(len(t.Letters))), 1), 4) }

// bitsToScan is the information that the steps of a probe should have. Each
// mismatch takes away a symbol's, and about three bits for where it may lie.
func bitsToScan(t *Text, mismatches int) float64 {
	return 20 + float64(mismatches)*(symbolBits(t)+3)
}

func (s *scan) classOfCode(code byte) int { return s.numberOf(class{code: code}) }

func (s *scan) classOfBases(set symbolSet) int {
	var union class
	for code := range byte(4) {
		if set.has(code) {
			union.members = append(union.members, s.classOfCode(code))
		}
	}
	return s.numberOf(union)
}

// numberOf finds a class, and adds it if it is new.
func (s *scan) numberOf(c class) int {
	for i, known := range s.classes {
		if known.code == c.code && slices.Equal(known.members, c.members) {
			return i
		}
	}
	s.classes = append(s.classes, c)
	return len(s.classes) - 1
}

type scanBuffers struct{ bitmaps []uint64 }

// filter adds the candidates of the scan's probes to w.
func (s *scan) filter(w *startWindow, buffers *scanBuffers) {
	first := w.from &^ 63
	blocks := int((w.to - first + blockStarts - 1) / blockStarts)
	bitmaps := s.mapWindow(buffers, w.text, first, blocks*blockWords+int(s.ahead/64)+1)
	var passed [blockWords]uint64
	for _, p := range s.probes {
		if w.abandoned() {
			return
		}
		for block := 0; block < blocks && !w.overflows(); block++ {
			block += scanBlocks(&passed, bitmaps[block*blockWords:], blocks-block, p.steps, s.mismatches)
			if block < blocks {
				w.addPassed(&passed, first+int64(block)*blockStarts, &p)
			}
		}
	}
}

// mapWindow makes some words of each bitmap, from a position on.
func (s *scan) mapWindow(buffers *scanBuffers, text codes, first int64, words int) []uint64 {
	if size := (len(s.classes) + 1) * bitmapWords; len(buffers.bitmaps) < size { // one to spare, for no class at all
		buffers.bitmaps = make([]uint64, size)
	}
	bitmap := func(class int) []uint64 { return buffers.bitmaps[class*bitmapWords:][:words] }
	for i, c := range s.classes {
		dst := bitmap(i)
		if c.members == nil {
			markOthers(dst, text.data[first*text.bits/8:], int(text.bits), c.code)
			continue
		}
		copy(dst, bitmap(c.members[0]))
		for _, member := range c.members[1:] {
			for j, word := range bitmap(member) {
				dst[j] &= word
			}
		}
	}
	return buffers.bitmaps
}

// addPassed adds the starts of a block that lie in the window and passed.
func (w *startWindow) addPassed(passed *[blockWords]uint64, first int64, p *scanProbe) {
	for i, word := range passed {
		at := first + 64*int64(i)
		word &= firstBits(max(w.to-at, 0)) &^ firstBits(max(w.from-at, 0))
		for word != 0 {
			n := bits.LeadingZeros64(word)
			c := w.candidate(at+int64(n), p.number)
			if p.whole {
				c = c.settled(0)
			}
			w.candidates = append(w.candidates, c)
			word &^= 1 << (63 - n)
		}
	}
}
