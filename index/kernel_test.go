package index

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// eachKernel runs test on every tier that this CPU has.
func eachKernel(t *testing.T, test func(t *testing.T)) {
	defer func() { kernels = tier.Best }()
	for kernels = range tier.Best + 1 {
		t.Run([]string{"portable", "base", "avx2", "avx512"}[kernels], test)
	}
}

// plainLongest is the RMQ over a window, from lists of its marks.
func plainLongest(w lineWindow) (starts uint64, length int) {
	if !w.whole() {
		return 0, notInWindow
	}
	var startBits, lastBits []int
	for i := range 64 {
		if w.starts>>i&1 != 0 {
			startBits = append(startBits, i)
		}
		if w.lasts>>i&1 != 0 {
			lastBits = append(lastBits, i)
		}
	}
	for k := range w.count {
		start := startBits[len(startBits)-w.count+k]
		if n := lastBits[k] + 64 - start; n > length {
			starts, length = 1<<start, n
		} else if n == length {
			starts |= 1 << start
		}
	}
	return starts, length
}

// Nonsense lines too must give the same on every tier, so that no CPU is a
// special case.
func TestWindowKernelsAgree(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 4))
		const base = linePositions
		m := model{length: 3 * linePositions}
		v := m.view()
		l := v.line(1)
		for range 30000 {
			for i := 0; i < lineSize; i += 8 {
				a, b := r.Uint64(), r.Uint64()
				binary.LittleEndian.PutUint64(l[i:], []uint64{0, a & b, a, a | b, 1<<64 - 1}[r.IntN(5)])
			}
			x, last := r.UintN(linePositions), r.UintN(reach+1)>>r.IntN(6)
			l[depthsAt+x/32] = byte(r.IntN(256) >> r.IntN(6))
			s := Span{base + int64(x), base + int64(x+last) + 1}
			wantStarts, wantLength := plainLongest(l.window(x, last))
			if starts, length := v.inWindow(s); starts != wantStarts || length != wantLength {
				t.Fatalf("line %x at %d+%d: got %x, %d, want %x, %d", l, x, last, starts, length, wantStarts, wantLength)
			}
			var want Span // also of the long table, which is empty
			if wantLength > 0 {
				want = windowSpan(s.Start, bits.TrailingZeros64(wantStarts), wantLength)
			}
			hits := []Span{s}
			v.LongestBatch(m.record(), hits, hits)
			if hits[0] != want || wantLength < MinLongLength && v.LongestIn(m.record(), s) != want {
				t.Fatalf("line %x at %d+%d: got %v in a batch and %v alone, want %v",
					l, x, last, hits[0], v.LongestIn(m.record(), s), want)
			}
		}
	})
}
