package bucket

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// loadKeys gives the items of g the symbols that follow what they share. All get
// full keys first, in a loop with no branch, and then the few that meet a break
// have theirs cut short.
func (w *worker) loadKeys(g group) {
	w.meter.add(keyStepWork * int64(len(g.items)))
	l, t := &w.layout, w.text
	var last uint64
	if w.kernels >= tier.AVX2 {
		last = loadFullKeysBMI(g.items, t.Packed, g.depth, l)
	} else {
		last = w.loadFullKeys(g.items, g.depth)
	}
	// A file that is read as bytes is one segment, and its end is the only break.
	reach := g.depth + int64(l.keyLen)
	if len(t.Segments) == 1 && t.Room(l.start(last)) >= reach {
		return
	}
	for i, item := range g.items {
		if p := l.start(item); t.RoomAtLeast(p) < reach {
			g.items[i] = item&l.suffixMask | l.key(item, t.Room(p)-g.depth)
		}
	}
}

// loadFullKeys returns the suffix that starts last.
func (w *worker) loadFullKeys(items []uint64, depth int64) (last uint64) {
	l, t := &w.layout, w.text
	for from := 0; from < len(items); from += ahead {
		w.loader.load(items, from+ahead, ahead, depth)
		part := items[from:min(from+ahead, len(items))]
		for i, item := range part {
			suffix := item & l.suffixMask
			part[i], last = t.At(l.start(suffix)+depth)&l.keyMask|l.full|suffix, max(last, suffix)
		}
	}
	return last
}

// keyStep sorts a group by key, settles each suffix that its key parts from the
// rest, and keeps each mixed tie.
func (w *worker) keyStep(g group, sorted []uint64) {
	if !w.meter.proceed(0) {
		return
	}
	l := &w.layout
	w.radix.Sort(sorted, g.items, uint(bits.TrailingZeros64(l.full)), 64)
	order := keyOrder{layout: l, sorted: sorted}
	free := g.items
	for from := 0; from < len(sorted) && w.meter.proceed(min(batch, len(sorted))); {
		to := min(from+batch, len(sorted))
		w.screen.run(sorted, from, to, g.depth, &w.results)
		for from = w.screen.nextUnsure(from); from < to; from = w.screen.nextUnsure(from) {
			switch first, end := order.tie(from); {
			case end-first == 1:
				w.settle(&order, from, g.depth)
				from++
			case l.mixed(sorted[from], sorted[from+1]):
				free = w.keep(sorted[first:end], g.depth+int64(l.keyLen), &g, free)
				from = end
			default:
				from++
			}
		}
	}
}

// settle records the LLR of item i, which is in no tie, if it is useful. It is
// the plain form of what the screen does for most items.
func (w *worker) settle(order *keyOrder, i int, depth int64) {
	item := order.sorted[i]
	if !w.forward(item) {
		return
	}
	shared := order.longestShared(i)
	start, length := w.layout.start(item), depth+int64(shared)
	switch {
	case order.hasWitness(i, shared):
	case w.results.listed(length):
		w.results.found(start, length, order.occurrences(i, shared))
	default:
		w.results.mark(start, length)
	}
}

// A keyOrder is a group sorted by key. The items that share so many symbols with
// one are the items around it.
type keyOrder struct {
	layout *itemLayout
	sorted []uint64

	// The latest result of occurrences, which many equal records ask for in turn.
	// It holds for the items before end that share so many symbols.
	cached struct {
		all    occurrences
		end    int
		shared uint64
	}
}

// tie returns the range of items that have the same full key as item i. For a
// short key it is that item alone, since a break matches nothing.
func (k *keyOrder) tie(i int) (first, end int) {
	sorted, item, full := k.sorted, k.sorted[i], k.layout.full
	first, end = i, i+1
	if item&full == 0 {
		return first, end
	}
	// A tie may be long, so each search begins with long steps.
	const leap = 8
	tied := func(j int) bool { return uint(j) < uint(len(sorted)) && sorted[j]^item < full }
	for tied(first - leap) {
		first -= leap
	}
	for tied(first - 1) {
		first--
	}
	for tied(end + leap - 1) {
		end += leap
	}
	for tied(end) {
		end++
	}
	return first, end
}

// longestShared returns the most symbols that item i's key shares with another.
func (k *keyOrder) longestShared(i int) (shared uint64) {
	if i > 0 {
		shared = k.layout.shared(k.sorted[i], k.sorted[i-1])
	}
	if i+1 < len(k.sorted) {
		shared = max(shared, k.layout.shared(k.sorted[i], k.sorted[i+1]))
	}
	return shared
}

// A keyPrefix is the first symbols of an item's key. It tests for them in a third
// of the time that itemLayout.shared takes.
type keyPrefix struct {
	item uint64
	rest uint64 // the bits below the prefix
	ends uint64 // those of them at which a key can end
}

func (k *keyOrder) prefix(i int, symbols uint64) keyPrefix {
	rest := ^uint64(0) >> (symbols * k.layout.symbolBits & 63)
	return keyPrefix{k.sorted[i], rest, rest &^ k.layout.suffixMask}
}

// begins reports whether an item's key begins with p, and does not end within it.
func (p keyPrefix) begins(item uint64) bool { return item^p.item <= p.rest && item&p.ends != 0 }

// hasWitness reports whether an item of the same class shares so many symbols
// with item i. Each search ends at the next item of that class, so all of a
// class together take linear time.
func (k *keyOrder) hasWitness(i int, shared uint64) bool {
	sorted, classMask, p := k.sorted, k.layout.classMask, k.prefix(i, shared)
	if p.item&classMask == k.layout.breakClass {
		return false
	}
	for j := i - 1; j >= 0 && p.begins(sorted[j]); j-- {
		if (p.item^sorted[j])&classMask == 0 {
			return true
		}
	}
	for j := i + 1; j < len(sorted) && p.begins(sorted[j]); j++ {
		if (p.item^sorted[j])&classMask == 0 {
			return true
		}
	}
	return false
}

// occurrences sums up the items that share so many symbols with item i. Calls
// must come in order of i.
func (k *keyOrder) occurrences(i int, shared uint64) occurrences {
	if i < k.cached.end && shared == k.cached.shared {
		return k.cached.all
	}
	sorted, l, p := k.sorted, k.layout, k.prefix(i, shared)
	all, end := noOccurrences(), i
	for j := i - 1; j >= 0 && p.begins(sorted[j]); j-- {
		all = all.with(l.start(sorted[j]))
	}
	for ; end < len(sorted) && p.begins(sorted[end]); end++ {
		all = all.with(l.start(sorted[end]))
	}
	k.cached.all, k.cached.end, k.cached.shared = all, end, shared
	return all
}
