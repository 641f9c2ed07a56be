package bucket

import (
	"encoding/binary"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// A screen settles most items of a key step with no branch to mispredict. It
// takes a batch of sorted items through three loops:
//
//  1. describe boils each item down to two bytes: its class, and how well its
//     key agrees with the next item's.
//  2. judge looks for a witness among six neighbours on each side. It works
//     on those bytes alone, and so on 8 or 32 items at once.
//  3. collect marks the LLRs that were judged useful.
//
// The items that it leaves unsure are for worker.settle. They are those whose
// LLR has occurrences beyond the neighbours, or is useful and must be listed;
// those of the top class; and in a tie, each that may differ in class from the
// next.
//
// Here are five items with keys of three symbols. An item's agreement is with
// the next one, and its longest is the greater of that and the one before.
//
//	key        ACG  ACT  AGT  TTC  TTC
//	class      G    T    G    A    C
//	agreement  3    2    1    4    0
//	longest    3    3    2    4    4
//
// The first two share AC and differ in class, so both are useful. The third
// shares only A, with both of them, and the first is a witness against it. The
// last two are tied. The fourth is unsure, since the fifth has another class, and
// so keyStep will keep their tie as a group.
type screen struct {
	layout   *itemLayout
	kernels  tier.Tier
	from, to int // the batch, within the group

	// Item from+i is at index margin+i in these two. Its agreement is 1 more
	// than the symbols that it shares with the next item, and 0 if either of
	// them is outside the group. Its class stops at 255, to fit a byte.
	agreement, class [margin + batch + margin + overread]uint8

	// Item from+i is at index i in longest, which is its greater agreement with
	// a neighbour, and at bit i%8 of byte i/8 in the other two.
	longest        [batch]uint8
	useful, unsure [batch/8 + 8]uint8
}

const (
	// margin is how many items on each side of a batch are described too.
	margin = 8

	// overread is how many items past its input or output a kernel may touch.
	overread = 40
)

// A rule is the bytes that judge compares with.
type rule struct {
	tied   uint8 // the agreement of items in a tie
	listed uint8 // the least agreement at which an LLR must be listed
	top    uint8 // the class byte of the break, which 8-bit symbol 255 has too
}

// run screens sorted[from:to], which is at most batch items of a group at the
// given depth.
func (s *screen) run(sorted []uint64, from, to int, depth int64, out *results) {
	s.from, s.to = from, to
	l, n := s.layout, to-from
	s.describe(sorted)
	r := rule{
		tied:   uint8(l.keyLen + 1),
		listed: uint8(min(max(out.set.MinListed-depth+1, 0), 127)),
		top:    uint8(min(l.breakClass, 255)),
	}
	if s.kernels >= tier.AVX2 {
		judgeAVX2(s, n, r)
	} else {
		s.judge(n, r)
	}
	s.useful[n/8] &= 1<<(n%8) - 1 // Both judges go on past the batch.

	out.makeRoom(n + overread)
	marks, marked := out.marks[len(out.marks):cap(out.marks)], 0
	switch items := sorted[from:to]; s.kernels {
	case tier.AVX512:
		marked = collectAVX512(marks, items, s, l, depth-1, out.forward)
	case tier.AVX2:
		marked = collectAVX2(marks, items, s, l, depth-1, out.forward)
	default:
		marked = s.collect(marks, items, depth-1, out.forward)
	}
	out.marks = out.marks[:len(out.marks)+marked]
}

// nextUnsure returns the first item from i on that the batch left unsure. If
// there is none, it returns the end of the batch, or i if that is greater.
func (s *screen) nextUnsure(i int) int {
	for at := uint(i - s.from); at < uint(s.to-s.from); at += 56 {
		if word := binary.LittleEndian.Uint64(s.unsure[at/8:]) >> (at % 8); word != 0 {
			return min(s.from+int(at)+bits.TrailingZeros64(word), s.to)
		}
	}
	return max(i, s.to)
}

// describe fills s.agreement and s.class for the batch and its margins.
func (s *screen) describe(sorted []uint64) {
	l, first, end := s.layout, max(s.from-margin, 0), min(s.to+margin, len(sorted))
	items, at := sorted[first:end], margin+first-s.from
	agreement, class := s.agreement[at:], s.class[at:]
	clear(s.agreement[:margin])

	// The loops take every key for a full one, and report the bits that all
	// items have. Short keys are rare, and are put right afterwards.
	var common uint64
	switch s.kernels {
	case tier.AVX512:
		common = describeAVX512(agreement, class, items, l)
	case tier.AVX2:
		common = describeAVX2(agreement, class, items, l)
	default:
		common = describePortable(agreement, class, items, l)
	}
	if common&l.full == 0 {
		for i, item := range items {
			if item&l.full != 0 {
				continue
			}
			for j := max(i-1, 0); j <= i && j+1 < len(items); j++ {
				agreement[j] = uint8(l.shared(items[j], items[j+1])) + 1
			}
		}
	}
	clear(agreement[len(items)-1:][:margin])
}

func describePortable(agreement, class []uint8, items []uint64, l *itemLayout) (common uint64) {
	full, classMask, reciprocal := l.full, l.classMask, l.reciprocal
	agreement, class = agreement[:len(items)], class[:len(items)]
	common, next := ^uint64(0), uint64(0)
	for i := len(items) - 1; i >= 0; i-- {
		item := items[i]
		same := uint64(bits.LeadingZeros64((item ^ next) | full))
		agreement[i], class[i] = uint8(same*reciprocal>>16)+1, uint8(min(item&classMask, 255))
		common, next = common&item, item
	}
	return common
}

// lanes is eight bytes that are worked on at once. As a truth value, each byte
// counts by its top bit, and its other bits mean nothing.
type lanes = uint64

const (
	lowBits lanes = 0x0101010101010101
	topBits lanes = 0x8080808080808080
)

// atLeast compares bytes that are below 128.
func atLeast(a, b lanes) lanes { return a + (topBits - b) }

func differ(a, b lanes) lanes { return ((a^b)&^topBits + ^topBits) | (a ^ b) }

// toBits gathers eight truth values into a byte.
func toBits(x lanes) uint8 { return uint8((x & topBits) * 0x0002040810204081 >> 56) }

// judge fills s.longest, s.useful and s.unsure for n items, or a few more.
func (s *screen) judge(n int, r rule) {
	for i := 0; i < n; i += 8 {
		agreements, classes := (*[8 + 2*margin]uint8)(s.agreement[i:]), (*[8 + 2*margin]uint8)(s.class[i:])
		agreement := func(away int) lanes { return binary.LittleEndian.Uint64(agreements[margin+away:]) }
		class := func(away int) lanes { return binary.LittleEndian.Uint64(classes[margin+away:]) }

		before, after, own := agreement(-1), agreement(0), class(0)
		beforeWins := (atLeast(before, after) & topBits) >> 7 * 0xff
		longest := before&beforeWins | after&^beforeWins

		// left and right say that the LLR also occurs so far away on that side.
		left, right := atLeast(before, longest), atLeast(after, longest)
		var witness lanes
		try := func(away int) {
			witness |= left&^differ(own, class(-away)) | right&^differ(own, class(away))
			left &= atLeast(agreement(-away-1), longest)
			right &= atLeast(agreement(away), longest)
		}
		// Written out, these are inlined with constant offsets.
		try(1)
		try(2)
		try(3)
		try(4)
		try(5)
		try(6)

		tied, tiedToNext := atLeast(longest, lowBits*lanes(r.tied)), atLeast(after, lowBits*lanes(r.tied))
		// The top class may be the break's, which is no witness even to itself.
		top := ^differ(own, lowBits*lanes(r.top))
		// An LLR needs a longer search if it occurs beyond the neighbours, or if its
		// occurrences must be listed. A witness among the neighbours spares it that.
		needsSearch := left | right | atLeast(longest, lowBits*lanes(r.listed))
		unsureAlone := ^tied & (top | needsSearch&^witness)
		// A tie matters only if it is mixed, and then some two neighbours show that.
		mayMixTie := tiedToNext & (top | differ(own, class(1)))

		binary.LittleEndian.PutUint64(s.longest[i:], longest)
		s.useful[i/8] = toBits(^(tied | top | witness | needsSearch))
		s.unsure[i/8] = toBits(unsureAlone | mayMixTie)
	}
}

// collect writes to marks the useful LLRs that start before forward, and returns
// their number. An LLR's length is its entry in s.longest, plus extra.
func (s *screen) collect(marks, items []uint64, extra, forward int64) (marked int) {
	suffixMask, classBits := s.layout.suffixMask, s.layout.classBits&63
	for i := 0; i < len(items); i += 64 {
		word := binary.LittleEndian.Uint64(s.useful[i/8:]) & (1<<uint(len(items)-i) - 1)
		for ; word != 0; word &= word - 1 {
			j := i + bits.TrailingZeros64(word)
			start := int64((items[j] & suffixMask) >> classBits)
			marks[marked] = useful.Short(start, int64(s.longest[j%batch])+extra)
			marked += one(start < forward)
		}
	}
	return marked
}
