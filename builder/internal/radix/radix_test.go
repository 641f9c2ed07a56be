package radix

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// The items' low bits ascend, so every order allowed for ties is the same one.
func TestSortAgreesWithTheLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for _, n := range []int{0, 1, 2, 7, 8, 16, 17, 24, 25, 32, 33, 63, 64, 65, 128, 256, 257, rankMax - 1, rankMax, rankMax + 1, 1023, 1024, 5000} {
		for _, low := range []uint{20, 31, 32, 33, 40, 60} {
			for _, keys := range []int{1, 3, n + 1} {
				pool, items := make([]uint64, keys), make([]uint64, n)
				for i := range pool {
					pool[i] = r.Uint64() >> low << low
					if i%3 == 2 { // Keys that differ only in their last bit need all of it compared.
						pool[i] = pool[i-1] ^ 1<<low
					}
				}
				for i := range items {
					items[i] = pool[r.IntN(keys)] | uint64(i)
				}
				want := slices.Sorted(slices.Values(items))
				for kernels := range tier.Best + 1 {
					s, got := &Sorter{Kernels: kernels}, make([]uint64, n)
					if s.Sort(got, slices.Clone(items), low, 64); !slices.Equal(got, want) {
						t.Errorf("tier %d does not sort %d items with %d keys from bit %d", kernels, n, keys, low)
					}
				}
			}
		}
	}
}
