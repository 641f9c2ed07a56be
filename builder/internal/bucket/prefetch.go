package bucket

// ahead is how many items' text is asked for at once. After the first key step
// each item costs a cache miss, and these must overlap.
const ahead = 64

// warmStack asks for the text of the groups that are split next.
func (w *worker) warmStack() {
	if top := len(w.stack) - 1; w.stack[top].warm && w.stack[max(top-4, 0)].warm {
		return
	}
	for i, asked := len(w.stack)-1, 0; i >= max(len(w.stack)-ahead/2, 0) && asked < 2*ahead; i-- {
		g := &w.stack[i]
		items := g.items[:min(len(g.items), ahead)]
		if !g.warm && g.step != keyed {
			w.prefetch(items, g.depth)
		}
		g.warm = true
		asked += len(items)
	}
}

// prefetchAfter keeps the text ahead of item i coming, in a loop over a group.
func (w *worker) prefetchAfter(g *group, i int) {
	if i%ahead == 0 {
		w.prefetchNext(g, i+ahead)
	}
}

func (w *worker) prefetchNext(g *group, from int) {
	if from < len(g.items) {
		w.prefetch(g.items[from:min(from+ahead, len(g.items))], g.depth)
	}
}

// prefetch starts to load the text that follows depth symbols of each item.
// It takes the whole window: one in nine lies across two cache lines.
func (w *worker) prefetch(items []uint64, depth int64) {
	if w.kernels >= avx2 {
		prefetchText(w.text.Packed, items, depth, &w.layout)
		return
	}
	packed, sum := w.text.Packed, w.touched
	for _, item := range items {
		sum += window(packed, uint64(w.start(item)+depth)*w.symbolBits)
	}
	w.touched = sum
}

// prefetchMatches asks for the further cache lines that a path step will read
// for the next few items after i, if suffixes follow the pivot far. They may lie
// past the text's end, so only a true prefetch will do.
func (w *worker) prefetchMatches(g *group, i int) {
	const lines = 4
	word := int64(w.symbols(64))
	if w.kernels < avx2 || w.matcher.lastLen-g.depth < word {
		return
	}
	next := g.items[min(i+matchesAhead, len(g.items)):min(i+2*matchesAhead, len(g.items))]
	for line := range int64(lines) {
		prefetchText(w.text.Packed, next, g.depth+(line+1)*8*word, &w.layout)
	}
}

// matchesAhead is how many items prefetchMatches takes at once.
const matchesAhead = 4
