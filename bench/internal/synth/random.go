package synth

import (
	"math/bits"
	"slices"
)

// random is the SplitMix64 generator. Its state is one word, so a stretch of
// sequence can be made again from its seed and need not be kept. Everything
// drawn from it uses integers alone, which gives the same bytes on every CPU.
type random struct{ state uint64 }

func (r *random) word() uint64 {
	r.state += 0x9e3779b97f4a7c15
	z := r.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below returns a number in [0, n).
func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.word(), uint64(n))
	return int(high)
}

// between returns a number in [low, high].
func (r *random) between(low, high int) int { return low + r.below(high-low+1) }

// skewed returns a number in [low, high], usually a small one.
func (r *random) skewed(low, high int) int { return r.between(low, r.between(low, high)) }

// A composition lists 16 equally likely bases.
type composition string

const (
	even   composition = "AAAACCCCGGGGTTTT"
	atRich composition = "AAAAACCCGGGTTTTT"
)

func (r *random) appendBases(dst []byte, n int, c composition) []byte {
	end := len(dst) + n
	dst = slices.Grow(dst, n+16)
	for i := len(dst); i < end; i += 16 {
		w, out := r.word(), (*[16]byte)(dst[i:i+16])
		for j := range out {
			out[j] = c[w&15]
			w >>= 4
		}
	}
	return dst[:end]
}

// appendMutated appends src with about perMillion changes in a million bases:
// nine in ten are substitutions, and the rest insertions or deletions.
func (r *random) appendMutated(dst, src []byte, perMillion int) []byte {
	spacing := 4_000_000/perMillion - 4 // skewed averages a quarter of it
	for {
		n := r.skewed(0, spacing)
		if n >= len(src) {
			return append(dst, src...)
		}
		dst = append(dst, src[:n]...)
		switch r.below(20) {
		case 0: // deleted
		case 1:
			dst = append(dst, src[n], "ACGT"[r.below(4)])
		default:
			// Bits 1 and 2 of A, C, T and G count from 0 to 3.
			dst = append(dst, "ACTG"[(int(src[n]>>1)+r.between(1, 3))&3])
		}
		src = src[n+1:]
	}
}

// flip turns bases into their reverse complement half of the time.
func (r *random) flip(bases []byte) {
	if r.below(2) == 0 {
		return
	}
	slices.Reverse(bases)
	for i, b := range bases {
		bases[i] = "TGAC"[b>>1&3]
	}
}

func appendTandem(dst, unit []byte, n int) []byte {
	for ; n > 0; n -= len(unit) {
		dst = append(dst, unit[:min(n, len(unit))]...)
	}
	return dst
}
