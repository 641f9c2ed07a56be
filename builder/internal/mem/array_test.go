package mem

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// bothPagers runs test with this system's pager and with the portable one.
func bothPagers(t *testing.T, test func(t *testing.T)) {
	t.Run("system", test)
	defer func(old pager) { system = old }(system)
	system = portable
	t.Run("portable", test)
}

func TestResizeKeepsElementsAndAddsZeros(t *testing.T) {
	bothPagers(t, func(t *testing.T) {
		const limit = 64 << 20
		r, budget := rand.New(rand.NewPCG(1, 1)), NewBudget(limit)
		a, err := Make[uint64](budget, 0)
		if err != nil {
			t.Fatal(err)
		}
		var want []uint64
		for range 60 {
			n := r.IntN([]int{100, minMapped / 4, minMapped}[r.IntN(3)])
			if err := a.Resize(int64(n)); err != nil {
				t.Fatal(err)
			}
			want = append(want[:min(n, len(want))], make([]uint64, max(n-len(want), 0))...)
			if !slices.Equal(a.Data, want) {
				t.Fatalf("wrong elements after resizing to %d", n)
			}
			if used := limit - budget.Left(); used < 8*int64(n) || used > 16*int64(n) {
				t.Fatalf("%d bytes are charged for %d words", used, n)
			}
			for i := range want {
				want[i] = r.Uint64()
			}
			copy(a.Data, want)
		}
		a.Free()
		a.Free()
		if budget.Left() != limit {
			t.Errorf("%d bytes were not given back", limit-budget.Left())
		}
	})
}

func TestFullBudgetRefusesGrowthOnly(t *testing.T) {
	bothPagers(t, func(t *testing.T) {
		const limit = 8 * minMapped
		a, err := Make[byte](NewBudget(limit), limit)
		if err != nil {
			t.Fatal(err)
		}
		defer a.Free()
		a.Data[7] = 7
		var exceeded *ExceededError
		if err := a.Resize(limit + 1); !errors.As(err, &exceeded) || exceeded.Need <= limit || len(a.Data) != limit {
			t.Errorf("growing past the limit: %v, length %d", err, len(a.Data))
		}
		if err := a.Resize(2 * minMapped); err != nil || a.Data[7] != 7 {
			t.Errorf("shrinking at the limit: %v", err)
		}
	})
}
