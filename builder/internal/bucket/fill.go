package bucket

import (
	"context"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/scatter"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/index"
)

// fill writes the items of the worker's stripe, with their keys, to the buckets
// from up to to. Each bucket gets them in order of position.
func (w *worker) fill(ctx context.Context, arena []uint64, from, to int) {
	reach := w.counts.prefix() + int64(w.layout.keyLen) // the room for a full key
	for suffixes := range w.stripe.Suffixes(ctx, from, to) {
		first, rest := suffixes.Cut(suffixes.Segment.Start + 1)
		inner, last := rest.Cut(suffixes.Segment.End - reach + 1)
		w.fillAny(arena, first)
		w.fillInner(arena, inner)
		w.fillAny(arena, last)
	}
}

// fillAny writes items that may be near a break.
func (w *worker) fillAny(arena []uint64, b scatter.Batch) {
	l := &w.layout
	for _, offset := range b.Offsets {
		p := b.Base + int64(offset)
		key := l.key(w.text.At(p)<<l.prefixBits, b.Segment.End-p-w.counts.prefix())
		w.stripe.Put(arena, p, key|l.suffix(p, w.classAt(b.Segment, p)))
	}
}

// classAt returns the class of the suffix at p, which is in the segment.
func (w *worker) classAt(segment index.Span, p int64) uint64 {
	if p == segment.Start {
		return w.layout.breakClass
	}
	return w.text.Symbol(p - 1)
}

// fillInner is fillAny for suffixes that follow a symbol and have full keys. One
// window then gives the class, the bucket and the key.
func (w *worker) fillInner(arena []uint64, b scatter.Batch) {
	if n := len(b.Offsets) &^ 7; n > 0 && w.kernels >= tier.AVX2 {
		fill := fillAVX2
		if w.kernels == tier.AVX512 {
			fill = fillAVX512
		}
		fill(arena, w.stripe.Next, w.text.Packed, b.Offsets[:n], b.Base, &w.layout)
		b.Offsets = b.Offsets[n:]
	}
	fill := fillPortable
	if w.kernels >= tier.Base {
		fill = fillPrefetching
	}
	fill(arena, w.stripe.Next, w.text.Packed, b.Offsets, b.Base, &w.layout)
}

func fillPortable(arena []uint64, next []int, text []byte, offsets []uint32, base int64, l *itemLayout) {
	for _, offset := range offsets {
		p := uint64(base) + uint64(offset)
		// The rotation leaves the prefix at the top, and the class at the bottom.
		x := bits.RotateLeft64(corpus.Window(text, (p-1)*l.symbolBits), int(l.symbolBits))
		bucket, key, class := x>>(-l.prefixBits&63), x<<(l.prefixBits&63)&l.keyMask, x&(l.breakClass-1)
		to := &next[bucket]
		arena[*to] = key | l.full | l.suffix(int64(p), class)
		*to++
	}
}
