package locate

import "slices"

// A candidateSorter has the memory for sorting candidates.
type candidateSorter struct {
	spare  []candidate
	counts [1<<digitBits + 1]uint32
}

// Two digits cover the starts of the widest window.
const digitBits = 8

// sort returns the candidates in order, in their own memory. It is a radix sort
// by start, since comparisons of them cannot be predicted. Few share a start.
func (s *candidateSorter) sort(candidates []candidate) []candidate {
	const few = 64
	if slices.IsSorted(candidates) { // as those of a single scanned probe are
		return candidates
	}
	if len(candidates) <= few {
		slices.Sort(candidates)
		return candidates
	}
	s.spare = slices.Grow(s.spare[:0], len(candidates))[:len(candidates)]
	s.byDigit(s.spare, candidates, 32)
	s.byDigit(candidates, s.spare, 32+digitBits)
	for i := 1; i < len(candidates); i++ {
		if start := candidates[i] >> 32; candidates[i] < candidates[i-1] {
			first := i - 1
			for first > 0 && candidates[first-1]>>32 == start {
				first--
			}
			for i+1 < len(candidates) && candidates[i+1]>>32 == start {
				i++
			}
			slices.Sort(candidates[first : i+1])
		}
	}
	return candidates
}

// byDigit is a stable counting sort by the digit at a shift.
func (s *candidateSorter) byDigit(dst, src []candidate, shift uint) {
	clear(s.counts[:])
	for _, c := range src {
		s.counts[uint(uint8(c>>shift))+1]++
	}
	for i := 1; i < len(s.counts); i++ {
		s.counts[i] += s.counts[i-1]
	}
	for _, c := range src {
		next := &s.counts[uint8(c>>shift)]
		dst[*next] = c
		*next++
	}
}
