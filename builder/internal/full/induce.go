package full

// induce seeds sa with the LMS positions, and induces from them the order of
// the L suffixes and then of the S suffixes. If final is false, only the LMS
// positions remain, in the order of their substrings.
//
// No array of types is kept. An entry is p if the suffix before p is L, and ^p
// if it is S. The suffix 0 induces nothing, so it may look like an empty entry.
func (l *level[S, P]) induce(seed func(ends []P) error, final bool) error {
	b, err := l.newBuckets()
	defer b.owned.Free()
	if err != nil {
		return err
	}
	text, sa, n := l.text, l.sa, len(l.text)
	keep := -P(bit(final)) // all ones, or 0 to erase each entry once it is used

	if err := l.rewind(b, true); err != nil {
		return err
	}
	if err := seed(b.next); err != nil {
		return err
	}

	if err := l.rewind(b, false); err != nil {
		return err
	}
	last := text[n-1]
	sa[b.next[last]] = flagged(P(n-1), text[n-2] < last)
	b.next[last]++
	if err := l.job.inOrder(n, func(from, to int) { induceL(text, sa, b.next, from, to, keep) }); err != nil {
		return err
	}

	if err := l.rewind(b, true); err != nil {
		return err
	}
	return l.job.inOrder(n, func(from, to int) { induceS(text, sa, b.next, n-to, n-from, keep) })
}

// flagged returns the entry for suffix p, given whether the suffix before it is S.
func flagged[P Position](p P, afterS bool) P { return p ^ -P(bit(afterS)) }

// induceL scans sa[from:to] upwards, and appends to its bucket each L suffix
// that precedes an entry. The entry is then masked with keep.
func induceL[S symbol, P Position](text []S, sa, starts []P, from, to int, keep P) {
	for i := from; i < to; i++ {
		p := sa[i]
		if p <= 0 {
			continue
		}
		sa[i] = p & keep
		p--
		c := text[p]
		if p > 0 {
			p = flagged(p, text[p-1] < c)
		}
		at := starts[c]
		starts[c] = at + 1
		sa[at] = p
	}
}

// induceS scans sa[from:to] downwards, and prepends to its bucket each S suffix
// that precedes an entry. The entry then loses its flag and is masked with keep.
func induceS[S symbol, P Position](text []S, sa, ends []P, from, to int, keep P) {
	for i := to - 1; i >= from; i-- {
		p := ^sa[i]
		if p < 0 {
			continue
		}
		sa[i] = p & keep
		p--
		c := text[p]
		if p > 0 {
			p = flagged(p, text[p-1] <= c)
		}
		at := ends[c] - 1
		ends[c] = at
		sa[at] = p
	}
}
