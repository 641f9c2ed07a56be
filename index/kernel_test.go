package index

import (
	"encoding/binary"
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

// Nonsense lines too must give the same on both, so that no CPU is a special case.
func TestWindowKernelsAgree(t *testing.T) {
	if kernels < tier.AVX512 {
		t.Skip("this CPU has no vector kernels")
	}
	r := rand.New(rand.NewPCG(1, 4))
	for range 200000 {
		var l line
		for i := 0; i < lineSize; i += 8 {
			a, b := r.Uint64(), r.Uint64()
			binary.LittleEndian.PutUint64(l[i:], []uint64{0, a & b, a, a | b, 1<<64 - 1}[r.IntN(5)])
		}
		x, last := r.UintN(linePositions), r.UintN(reach+1)>>r.IntN(6)
		l[depthsAt+x/32] = byte(r.IntN(256) >> r.IntN(6))
		starts, length := longestVector(&l, x, last)
		if wantStarts, wantLength := longestPortable(&l, x, last); starts != wantStarts || length != wantLength {
			t.Fatalf("line %x at %d+%d: got %x, %d, want %x, %d", l, x, last, starts, length, wantStarts, wantLength)
		}
	}
}
