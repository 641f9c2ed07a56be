package bucket

import (
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// sieveSpan is how many positions are sieved at once.
const sieveSpan = 16 << 10

// eachIn finds the suffixes of the worker's stripe that are in buckets from up
// to to. It gives them to visit in order, as offsets from base, in batches that
// each lie in one segment.
func (w *worker) eachIn(from, to int, visit func(segment index.Span, base int64, offsets []uint32)) {
	segments := w.text.segmentsIn(w.stripe)
	for p := w.stripe.Start; p < w.stripe.End && len(segments) > 0 && w.proceed(); {
		// The sieve starts on a whole byte, and knows nothing of breaks.
		p = max(p, segments[0].Start)
		base := p &^ 7
		end := min(base+sieveSpan, w.stripe.End)
		offsets := w.sieve(base, int(end-base), uint32(from), uint32(to-from))
		for len(segments) > 0 && segments[0].Start < end {
			segment := segments[0]
			_, offsets = cut(offsets, max(segment.Start, p)-base)
			var inside []uint32
			if inside, offsets = cut(offsets, min(segment.End-int64(w.prefix)+1, end)-base); len(inside) > 0 {
				visit(segment, base, inside)
			}
			if segment.End > end {
				break
			}
			segments = segments[1:]
		}
		p = end
	}
}

// cut parts ascending offsets into those below limit and the rest.
func cut(offsets []uint32, limit int64) (below, rest []uint32) {
	const near = 16 // short records have few offsets each
	if n := len(offsets); n == 0 || int64(offsets[n-1]) < limit {
		return offsets, nil
	}
	i := 0
	for i < near && int64(offsets[i]) < limit {
		i++
	}
	if i == near {
		i, _ = slices.BinarySearch(offsets, uint32(limit))
	}
	return offsets[:i], offsets[i:]
}

// sieve returns the offsets from base of the positions whose prefixes are among
// the width from lowest on. It looks at n positions, and perhaps a few more.
func (w *worker) sieve(base int64, n int, lowest, width uint32) []uint32 {
	packed := w.text.Packed[uint64(base)/8*w.symbolBits:]
	switch w.kernels {
	case avx512:
		return w.offsets[:sieveAVX512(w.offsets, packed, n, lowest, width, &w.layout)]
	case avx2:
		return w.offsets[:sieveAVX2(w.offsets, packed, n, lowest, width, &w.layout)]
	}
	offsets, found := w.offsets, 0
	b, down := w.symbolBits, -w.prefixBits&63
	for i := 0; i < n; i += 4 {
		x := window(packed, uint64(i)*b)
		for j := i; j < i+4; j++ {
			offsets[found] = uint32(j)
			found += one(uint32(x>>down)-lowest < width)
			x <<= b & 63
		}
	}
	return offsets[:found]
}

// one returns 1 for true, with no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// scatter writes the items of the worker's stripe to buckets from up to to.
// Each bucket gets them in order of position.
func (w *worker) scatter(from, to int) {
	span := int64(w.prefix) + int64(w.keyLen)
	w.eachIn(from, to, func(segment index.Span, base int64, offsets []uint32) {
		if base+int64(offsets[0]) == segment.Start {
			w.scatterEdge(from, segment, segment.Start)
			offsets = offsets[1:]
		}
		inner, last := cut(offsets, segment.End-span+1-base)
		w.scatterInner(from, base, inner)
		for _, offset := range last {
			w.scatterEdge(from, segment, base+int64(offset))
		}
	})
}

// scatterEdge writes one item, which may be near a break.
func (w *worker) scatterEdge(from int, segment index.Span, p int64) {
	x := w.text.at(p)
	next := &w.next[int(x>>(64-w.prefixBits))-from]
	w.arena.Data[*next] = w.key(x<<w.prefixBits, segment.End-p-int64(w.prefix)) | w.suffix(p, w.classAt(segment, p))
	*next++
}

// classAt returns the class of the suffix at p, which is in the segment.
func (w *worker) classAt(segment index.Span, p int64) uint64 {
	if p == segment.Start {
		return w.breakClass
	}
	return w.text.symbol(p - 1)
}

// scatterInner writes items that follow a symbol and have full keys.
func (w *worker) scatterInner(from int, base int64, offsets []uint32) {
	arena, next, packed, l := w.arena.Data, w.next, w.text.Packed, &w.layout
	if w.kernels >= avx2 {
		scatterPrefetching(arena, next, packed, offsets, base, from, l)
		return
	}
	for _, offset := range offsets {
		p := uint64(base) + uint64(offset)
		x := bits.RotateLeft64(window(packed, (p-1)*l.symbolBits), int(l.symbolBits))
		to := &next[int(x>>(-l.prefixBits&63))-from]
		arena[*to] = x<<(l.prefixBits&63)&l.keyMask | l.full | p<<(l.classBits&63) | x&(l.breakClass-1)
		*to++
	}
}
