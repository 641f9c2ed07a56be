package index

import "math/bits"

// A mark is a set bit in one of the two bit vectors of Useful.Marks, or of a
// line. Its kind says which.
type markKind int

const (
	startBits markKind = iota // the first positions of the useful LLRs
	lastBits                  // their last positions
)

// A tally counts the marks of each kind before a position. The paper's R[x] and
// L[y] are the tally of starts at x+1, less 1, and the tally of lasts at y.
type tally [2]int64

// marks is Useful.Marks with the tally of each group of lines.
type marks struct {
	words  []uint64
	length int64
	groups []tally // and then the whole text's
}

// countMarks is the paper's Algorithm 5 for the first position of each group.
// line.putCounts carries it on to each line.
func countMarks(words []uint64, length int64) *marks {
	const groupWords = groupPositions / 64 * 2
	m := &marks{words, length, make([]tally, groupCount(length)+1)}
	var starts, lasts int64
	for g := range m.groups[1:] {
		group := words[:min(groupWords, len(words))]
		words = words[len(group):]
		for ; len(group) >= 2; group = group[2:] {
			starts += int64(bits.OnesCount64(group[startBits]))
			lasts += int64(bits.OnesCount64(group[lastBits]))
		}
		m.groups[g+1] = tally{starts, lasts}
	}
	return m
}

func (m *marks) total() int64 { return m.groups[len(m.groups)-1][startBits] }

// at returns the marks of a kind in the 64 positions from p on, which may be
// outside the text.
func (m *marks) at(kind markKind, p int64) uint64 {
	var low, high uint64
	i := uint64((p>>6)*2 + int64(kind))
	if i < uint64(len(m.words)) {
		low = m.words[i]
	}
	if i += 2; i < uint64(len(m.words)) {
		high = m.words[i]
	}
	// The two left shifts add up to 64 - p%64, and need no test for 64.
	return low>>(p&63) | high<<1<<(^p&63)
}

// longest returns the length of the longest useful LLR.
func (u Useful) longest() int64 {
	var longest int64
	for _, r := range u.Repeats {
		longest = max(longest, r.Len())
	}
	if longest > 0 {
		return longest
	}
	// No LLR is long enough to be listed, so pair the marks.
	var lasts uint64
	lastWord := -1
	for i := 0; i < len(u.Marks); i += 2 {
		for starts := u.Marks[i]; starts != 0; starts &= starts - 1 {
			for lasts == 0 {
				lastWord += 2
				lasts = u.Marks[lastWord]
			}
			length := (lastWord-1-i)/2*64 + bits.TrailingZeros64(lasts) - bits.TrailingZeros64(starts) + 1
			longest = max(longest, int64(length))
			lasts &= lasts - 1
		}
	}
	return longest
}
