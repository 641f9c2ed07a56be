package bucket

import (
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A loader asks for the text of items before a step reads it. After the first
// key step each item costs a cache miss, and these must overlap.
type loader struct {
	text    *corpus.Text
	layout  *itemLayout
	kernels tier.Tier
	sum     uint64 // of the portable loads, so that the compiler keeps them
}

// ahead is how many items' text is asked for at once.
const ahead = 128

// warm asks for the text of the groups at the top of a stack.
func (f *loader) warm(stack []group) {
	if top := len(stack) - 1; stack[top].warm && stack[max(top-4, 0)].warm {
		return
	}
	for i, asked := len(stack)-1, 0; i >= max(len(stack)-ahead/2, 0) && asked < 2*ahead; i-- {
		g := &stack[i]
		if !g.warm && g.next != firstKeyStep {
			f.load(g.items, 0, ahead, g.depth)
		}
		g.warm = true
		asked += min(len(g.items), ahead)
	}
}

// load asks for the window that follows depth symbols, for up to n items from
// the one given. One window in nine lies across two cache lines.
func (f *loader) load(items []uint64, from, n int, depth int64) {
	if from >= len(items) {
		return
	}
	items = items[from:min(from+n, len(items))]
	if f.kernels >= tier.Base {
		prefetchText(f.text.Packed, items, depth, f.layout)
		return
	}
	sum := f.sum
	for _, item := range items {
		sum += f.text.At(min(f.layout.start(item)+depth, f.text.Len))
	}
	f.sum = sum
}

// loadFar asks for the next four cache lines too, for items that are likely to
// follow a pivot far. Only a true prefetch is cheap enough for such a guess.
func (f *loader) loadFar(items []uint64, from, n int, depth int64) {
	if f.kernels < tier.Base {
		return
	}
	for line := range int64(4) {
		f.load(items, from, n, depth+(line+1)*int64(f.layout.symbols(512)))
	}
}
