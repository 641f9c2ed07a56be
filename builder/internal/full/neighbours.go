package full

import (
	"sort"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/window"
)

// neighbours says where each suffix of a window falls among those of the target.
//
// A target suffix's longest match in a genome is with the genome's nearest suffix
// above or below it in the suffix array. So each of the genome's suffixes passes
// its match on to the target suffixes on either side, as far as the genome's next
// suffix, or until the match is shorter than MinLength. The other genomes of the
// window are not in the way, since the target's suffixes are kept apart.
type neighbours[P Position] struct {
	// The target's suffixes in order, and by position, what each has in common with
	// the one before it there.
	suffixes, common []P

	// The columns have a row for each position of the window: by genome, and within
	// a genome in the order of the suffixes.
	rank          []P // how many of the target's suffixes are smaller
	before, after []P // its matches with the nearest smaller and larger of those
}

// neighbourColumns counts the columns, and one that fills them.
const neighbourColumns = 4

// matchWindow adds the matches of each genome of a window to c.shared, and gives
// out those of the genomes that end.
func matchWindow[P Position](c *comparison, w *window.Window) error {
	s := new(sorted[P])
	defer s.free()
	sortBoth := sortWindow[uint8, P]
	if wideSymbols(c.target) {
		sortBoth = sortWindow[uint16, P]
	}
	if err := sortBoth(c, w, s); err != nil {
		return err
	}
	positions := int64(len(s.sa.Data))
	table, err := mem.Make[P](c.Budget, positions+neighbourColumns*w.Len)
	if err != nil {
		return err
	}
	defer table.Free()
	column := func(i int64) []P { return table.Data[positions+i*w.Len:][:w.Len] }
	n := neighbours[P]{s.sa.Data, table.Data[:positions], column(0), column(1), column(2)}
	err = c.job.spread(len(n.common), func(_, from, to int) {
		matches := s.before.seek(int64(from))
		for p := from; p < to; p++ {
			n.common[p] = P(matches.next() - 2*int64(p))
		}
	})
	if err != nil {
		return err
	}
	ends := genomeEnds(w)
	if err := n.fill(c, ends, column(3)); err != nil {
		return err
	}
	var from int
	for i, genome := range w.Genomes {
		if err := n.match(c, from, ends[i]); err != nil {
			return err
		}
		if from = ends[i]; genome.Ends {
			if err := c.found(c.shared.drain); err != nil {
				return err
			}
		}
	}
	return nil
}

// genomeEnds deals all the positions of w to its genomes, and returns where the
// share of each ends. A position outside every segment matches nothing.
func genomeEnds(w *window.Window) []int {
	ends, end := make([]int, len(w.Genomes)), 0
	for i, g := range w.Genomes {
		if last := len(g.Segments) - 1; last >= 0 {
			end = int(g.Segments[last].End)
		}
		ends[i] = end
	}
	ends[len(ends)-1] = int(w.Len)
	return ends
}

// fill takes suffixes and common for the whole text, and leaves the target's. It
// fills the columns, and uses scratch as another.
func (n *neighbours[P]) fill(c *comparison, genomeEnds []int, scratch []P) error {
	all, start := n.suffixes, P(c.windowStart())
	unbounded := P(len(all))

	match := P(0) // with the nearest target suffix so far
	err := c.job.inOrder(len(all), func(from, to int) {
		for r := len(all) - 1 - from; r > len(all)-1-to; r-- {
			p := all[r]
			if p < start {
				match = unbounded
			} else {
				scratch[p-start] = match
			}
			match = min(match, n.common[p])
		}
	})
	if err != nil {
		return err
	}

	rows := append([]int{0}, genomeEnds...) // the next of each genome
	n.suffixes, match = all[:0], 0
	return c.job.inOrder(len(all), func(from, to int) {
		for _, p := range all[from:to] {
			if match = min(match, n.common[p]); p < start {
				n.suffixes, n.common[p], match = append(n.suffixes, p), match, unbounded
				continue
			}
			row := &rows[sort.SearchInts(genomeEnds, int(p-start)+1)]
			n.rank[*row], n.before[*row], n.after[*row] = P(len(n.suffixes)), match, scratch[p-start]
			*row++
		}
	})
}

// match adds to c.shared the matches of the genome that has the rows from first
// up to past.
func (n *neighbours[P]) match(c *comparison, first, past int) error {
	// A match on the reverse strand is one of its reverse complement too.
	add := func(p, length P) {
		start := int64(p)
		if start >= c.target.Forward {
			start = c.target.Len - start - int64(length)
		}
		c.shared.add(start, start+int64(length))
	}
	return c.job.inOrder(past-first, func(from, to int) {
		for row := first + from; row < first+to; row++ {
			low, high := P(0), P(len(n.suffixes))
			if row > first {
				low = n.rank[row-1]
			}
			if row+1 < past {
				high = n.rank[row+1]
			}
			for r, length := n.rank[row]-1, n.before[row]; r >= low && int64(length) >= c.MinLength; r-- {
				add(n.suffixes[r], length)
				length = min(length, n.common[n.suffixes[r]])
			}
			for r, length := n.rank[row], n.after[row]; r < high && int64(length) >= c.MinLength; {
				add(n.suffixes[r], length)
				if r++; r < high {
					length = min(length, n.common[n.suffixes[r]])
				}
			}
		}
	})
}
