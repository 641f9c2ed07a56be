package full

import (
	"math/bits"
	"slices"
)

// findLMS returns the LMS positions of text, and its length.
func findLMS[S symbol](j *job, text []S) (bitVector, error) {
	n := len(text)
	lms, err := newBitVector(j.budget, int64(n))
	if err != nil {
		return lms, err
	}
	// First a bit for each S suffix, from the right; the last suffix is L.
	words := lms.words.Data
	var isS uint64
	err = j.inOrder((n+62)/64, func(from, to int) {
		for w := (n-2)/64 - from; w > (n-2)/64-to; w-- {
			words[w], isS = classify(text[w*64:min(w*64+65, n)], isS)
		}
	})
	if err != nil {
		lms.free()
		return lms, err
	}
	// Then only the S suffixes that follow an L suffix keep their bits.
	carry := uint64(1) // Position 0 follows no L suffix.
	for i, w := range words {
		afterS := w<<1 | carry
		words[i], carry = w&^afterS, w>>63
	}
	words[n/64] |= 1 << (n % 64)
	return lms, nil
}

// classify returns a bit for each suffix of part but the last, set if it is S,
// and the first of those bits. last is the bit of the last suffix.
func classify[S symbol](part []S, last uint64) (word, first uint64) {
	for i := len(part) - 1; i > 0; i-- {
		// A suffix is S if its symbol is less than the next, or equal and that is S.
		last = uint64(bit(int64(part[i-1])-int64(part[i]) < int64(last)))
		word = word<<1 | last
	}
	return word, last
}

// seedInTextOrder puts each LMS position at the end of its bucket.
func (l *level[S, P]) seedInTextOrder(ends []P) error {
	text, sa, words := l.text, l.sa, l.lms.words.Data
	return l.job.inOrder(len(words), func(from, to int) {
		for i, w := range words[from:to] {
			for ; w != 0; w &= w - 1 {
				if p := (from+i)*64 + bits.TrailingZeros64(w); p < len(text) {
					ends[text[p]]--
					sa[ends[text[p]]] = P(p)
					l.m++
				}
			}
		}
	})
}

// seedInSuffixOrder moves the sorted LMS positions from the front of sa to the
// ends of their buckets. None moves left, so none is overwritten.
func (l *level[S, P]) seedInSuffixOrder(ends []P) error {
	text, sa, m := l.text, l.sa, l.m
	clear(sa[m:])
	return l.job.inOrder(m, func(from, to int) {
		for i := m - 1 - from; i >= m-to; i-- {
			p := sa[i]
			sa[i] = 0
			ends[text[p]]--
			sa[ends[text[p]]] = p
		}
	})
}

// nameSubstrings numbers the distinct LMS substrings from 1, and returns how
// many there are. order lists their positions, sorted. LMS positions are never
// adjacent, so the name of the substring at p can go to names[p/2].
func (l *level[S, P]) nameSubstrings(order, names []P) (int, error) {
	// Counting the new names in each piece first lets pieces run in parallel.
	isNew, err := newBitVector(l.job.budget, int64(len(order)))
	if err != nil {
		return 0, err
	}
	defer isNew.free()
	err = l.job.spread(len(order), func(_, from, to int) {
		var previous []S
		if from > 0 {
			previous = l.substring(order[from-1])
		}
		words := isNew.words.Data
		for i := from; i < to; i++ {
			s := l.substring(order[i])
			words[i/64] |= uint64(bit(s == nil || !slices.Equal(s, previous))) << (i % 64)
			previous = s
		}
	})
	if err != nil {
		return 0, err
	}
	count, err := isNew.count(l.job.budget)
	if err != nil {
		return 0, err
	}
	return int(count), l.job.spread(len(order), func(_, from, to int) {
		name := P(isNew.rank(uint64(from)))
		for i := from; i < to; i++ {
			name += P(bit(isNew.has(uint64(i))))
			names[order[i]/2] = name
		}
	})
}

// substring returns the text from the LMS position p to the next, inclusive.
// It returns nil for the last one, which equals no other.
func (l *level[S, P]) substring(p P) []S {
	c := l.lms.from(uint64(p) + 1)
	if end := int(c.next()); end < len(l.text) {
		return l.text[p : end+1]
	}
	return nil
}
