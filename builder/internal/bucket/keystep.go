package bucket

import "math/bits"

// loadKeys gives the items of g the symbols that follow what they share.
func (w *worker) loadKeys(g group) {
	w.unpaid += keyStepWork * int64(len(g.items))
	for i := 0; i < len(g.items); i += ahead {
		w.prefetchNext(&g, i+ahead)
		w.setKeys(g.items[i:min(i+ahead, len(g.items))], g.depth)
	}
}

// setKeys has no call in its loop, which would spill registers.
func (w *worker) setKeys(items []uint64, depth int64) {
	l, t := &w.layout, w.text
	for i, item := range items {
		p := l.start(item)
		items[i] = item&l.suffixMask | l.key(t.at(p+depth), t.room(p)-depth)
	}
}

// keyStep sorts a group by key, settles each suffix that its key parts from the
// rest, and keeps each tie that is mixed in class.
func (w *worker) keyStep(g group, scratch []uint64) {
	n := len(g.items)
	k := keyOrder{worker: w, depth: g.depth, sorted: scratch[margin : margin+n]}
	w.sortItems(k.sorted, g.items, uint(bits.TrailingZeros64(w.full)), 64)
	w.fillMargins(scratch)

	rest, done := g.items, 0
	for from := 0; from < n; from += batch {
		doubts := w.screen(scratch[from:min(from+batch, n)+2*margin], g.depth)
		for doubts = skip(doubts, done-from); len(doubts) > 0; doubts = skip(doubts[1:], done-from) {
			i := from + int(doubts[0])
			if first, end := k.tie(i); end-first > 1 {
				rest = w.keep(k.sorted[first:end], g.depth+int64(w.keyLen), g, rest)
				done = end
			} else {
				k.settle(i)
			}
		}
	}
}

// skip drops the doubts below limit. A large tie has many.
func skip(doubts []uint32, limit int) []uint32 {
	i := 0
	for i+stride <= len(doubts) && int(doubts[i+stride-1]) < limit {
		i += stride
	}
	for i < len(doubts) && int(doubts[i]) < limit {
		i++
	}
	return doubts[i:]
}

// stride is the long step of a search for the end of a tie.
const stride = 8

// A keyOrder is a group sorted by key.
type keyOrder struct {
	*worker
	depth  int64
	sorted []uint64

	// The occurrences last summed up: sorted[:end] holds those of a string that
	// is shared symbols longer than depth. Many equal records ask for the same.
	last   occurrences
	end    int
	shared uint64
}

// tie returns the range of items that have the same full key as item i. For a
// shorter key it is that item alone, since a break matches nothing.
func (k *keyOrder) tie(i int) (first, end int) {
	item, full := k.sorted[i], k.full
	first, end = i, i+1
	if item&full == 0 {
		return first, end
	}
	for first > 0 && k.sorted[first-1]^item < full {
		first--
	}
	for end+stride <= len(k.sorted) && k.sorted[end+stride-1]^item < full {
		end += stride
	}
	for end < len(k.sorted) && k.sorted[end]^item < full {
		end++
	}
	return first, end
}

// settle records the LLR of item i, which is in no tie, if it is useful. Its
// other occurrences are the items around it, so each search ends at the next
// item of its class.
func (k *keyOrder) settle(i int) {
	sorted, l := k.sorted, &k.layout
	item := sorted[i]
	if !k.forward(item) {
		return
	}
	var shared uint64
	if i > 0 {
		shared = l.shared(item, sorted[i-1])
	}
	if i+1 < len(sorted) {
		shared = max(shared, l.shared(item, sorted[i+1]))
	}
	if l.class(item) != l.breakClass {
		for j := i - 1; j >= 0 && l.shared(item, sorted[j]) >= shared; j-- {
			if !l.mixed(item, sorted[j]) {
				return
			}
		}
		for j := i + 1; j < len(sorted) && l.shared(item, sorted[j]) >= shared; j++ {
			if !l.mixed(item, sorted[j]) {
				return
			}
		}
	}
	if length := k.depth + int64(shared); length < k.out.MinListed {
		k.mark(l.start(item), length)
	} else {
		k.found(l.start(item), length, k.occurrences(i, shared))
	}
}

// occurrences sums up the items that share so many symbols with item i.
func (k *keyOrder) occurrences(i int, shared uint64) occurrences {
	if i < k.end && shared == k.shared {
		return k.last
	}
	sorted, l := k.sorted, &k.layout
	all, end := noOccurrences(), i
	for j := i - 1; j >= 0 && l.shared(sorted[i], sorted[j]) >= shared; j-- {
		all = all.with(l.start(sorted[j]))
	}
	for ; end < len(sorted) && l.shared(sorted[i], sorted[end]) >= shared; end++ {
		all = all.with(l.start(sorted[end]))
	}
	k.last, k.end, k.shared = all, end, shared
	return all
}
