package full

import "github.com/lrindex/lrindex/builder/internal/mem"

// sais fills sa, which must hold zeros, with the suffix array of text, whose
// symbols are below k. It may overwrite spare.
//
// This is induced sorting (Nong, Zhang and Chan). A suffix is S if it is smaller
// than the next one and L if larger; the last is L, as if a least symbol ended
// the text. An S suffix after an L suffix is LMS. The order of the LMS suffixes
// induces the order of all. It is found by naming the substrings between LMS
// positions, and sorting the suffixes of the text of names, at most half as long.
func sais[S symbol, P Position](j *job, text []S, k int, sa, spare []P) error {
	if len(text) < 2 {
		return nil
	}
	lms, err := findLMS(j, text)
	if err != nil {
		return err
	}
	defer lms.free()
	l := level[S, P]{job: j, text: text, k: k, sa: sa, spare: spare, lms: lms}
	if err := l.induce(l.seedInTextOrder, false); err != nil {
		return err
	}
	if err := l.sortLMS(); err != nil {
		return err
	}
	return l.induce(l.seedInSuffixOrder, true)
}

// A level is one call of sais.
type level[S symbol, P Position] struct {
	job       *job
	text      []S
	k         int // the symbols are below it
	sa, spare []P
	lms       bitVector // the LMS positions, and len(text)
	m         int       // the number of LMS positions
}

// sortLMS turns the LMS positions that are scattered over sa, in the order of
// their substrings, into sa[:m], in the order of their suffixes.
func (l *level[S, P]) sortLMS() error {
	m, err := compact(l.job, l.sa, l.sa, 0)
	if err != nil {
		return err
	}
	order, rest := l.sa[:m], l.sa[m:]
	clear(rest)
	names, err := l.nameSubstrings(order, rest)
	if err != nil || names == m {
		return err
	}
	if _, err := compact(l.job, rest, rest[:(len(l.text)+1)/2], 1); err != nil {
		return err
	}
	reduced, spare := rest[:m], rest[m:]
	if len(l.spare) > len(spare) {
		spare = l.spare
	}
	clear(order)
	if err := sais(l.job, reduced, names, order, spare); err != nil {
		return err
	}
	positions, c := reduced, l.lms.from(0)
	for i := range positions {
		positions[i] = P(c.next())
	}
	return l.job.spread(m, func(_, from, to int) {
		for i, p := range order[from:to] {
			order[from+i] = positions[p]
		}
	})
}

// compact copies the nonzero entries of src, each reduced by less, to the front
// of dst, which may be src. It returns their number.
func compact[P Position](j *job, dst, src []P, less P) (int, error) {
	total := 0
	err := j.inOrder(len(src), func(from, to int) {
		n := total
		for _, v := range src[from:to] {
			dst[n] = v - less
			n += bit(v != 0)
		}
		total = n
	})
	return total, err
}

// bit returns 1 for true, with no branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// buckets divides a suffix array among the first symbols.
type buckets[P Position] struct {
	next  []P // where each bucket is written next
	sizes []P // nil if there is no room to keep them
	owned *mem.Array[P]
}

// newBuckets takes its room from l.spare if it can.
func (l *level[S, P]) newBuckets() (b buckets[P], err error) {
	const fewSymbols = 1 << 10
	room := l.spare
	if l.k <= fewSymbols {
		room = make([]P, 2*l.k)
	} else if l.k > len(room) {
		if b.owned, err = mem.Make[P](l.job.budget, int64(l.k)); err != nil {
			return b, err
		}
		room = b.owned.Data
	}
	b.next = room[:l.k]
	if len(room) >= 2*l.k {
		b.sizes = room[l.k : 2*l.k]
		err = l.countSymbols(b.sizes)
	}
	return b, err
}

func (l *level[S, P]) countSymbols(sizes []P) error {
	clear(sizes)
	return l.job.inOrder(len(l.text), func(from, to int) {
		for _, c := range l.text[from:to] {
			sizes[c]++
		}
	})
}

// rewind points b.next at the start of each bucket, or past its end.
func (l *level[S, P]) rewind(b buckets[P], toEnds bool) error {
	sizes := b.sizes
	if sizes == nil {
		sizes = b.next
		if err := l.countSymbols(sizes); err != nil {
			return err
		}
	}
	var sum P
	for c, size := range sizes {
		b.next[c] = sum + size*P(bit(toEnds))
		sum += size
	}
	return nil
}
