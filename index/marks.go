package index

import "math/bits"

// The two bit vectors of Useful.Marks, and of a line.
const (
	startBits = iota
	lastBits
)

// A tally counts the useful LLRs that start, and that end, before a position.
type tally [2]int64

// marks is Useful.Marks with the tally of each group of lines.
type marks struct {
	words  []uint64
	length int64
	groups []tally // and then the whole text's
}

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

// at returns 64 bits of a vector from position p on. Those outside the text
// are zero.
func (m *marks) at(vector int, p int64) uint64 {
	var low, high uint64
	i := uint64(p>>6*2 + int64(vector))
	if i < uint64(len(m.words)) {
		low = m.words[i]
	}
	if i += 2; i < uint64(len(m.words)) {
		high = m.words[i]
	}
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
