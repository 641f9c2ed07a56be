package baseline

import "github.com/lrindex/lrindex/index"

// Leftmost is the table of İleri, Külekci and Xu: the leftmost longest repeat
// of every position, computed beforehand.
type Leftmost []LLR

// NewLeftmost fills the table for n positions in O(n), as a sliding maximum.
func NewLeftmost(llrc []LLR, n int) Leftmost {
	table := make(Leftmost, n)
	var queue []LLR // those that cover p and may yet be an answer, longest first
	for p := range int32(n) {
		if len(queue) > 0 && queue[0].End == p {
			queue = queue[1:]
		}
		if len(llrc) > 0 && llrc[0].Start == p {
			for len(queue) > 0 && queue[len(queue)-1].length() < llrc[0].length() {
				queue = queue[:len(queue)-1]
			}
			queue, llrc = append(queue, llrc[0]), llrc[1:]
		}
		if len(queue) > 0 {
			table[p] = queue[0]
		}
	}
	return table
}

// Longest returns the leftmost longest repeat that covers p, in O(1).
func (t Leftmost) Longest(p int64) index.Span { return t[p].span() }
