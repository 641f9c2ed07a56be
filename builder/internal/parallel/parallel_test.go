package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestForVisitsEachStepOnce(t *testing.T) {
	for threads := 1; threads <= 4; threads++ {
		for n := range 30 {
			visits, busy := make([]int, n), make([]bool, threads)
			err := For(t.Context(), threads, int64(n), 7, func(worker int, from, to int64) error {
				if busy[worker] || to-from > 7 {
					t.Errorf("worker %d is given %d to %d", worker, from, to)
				}
				busy[worker] = true
				for i := from; i < to; i++ {
					visits[i]++
				}
				busy[worker] = false
				return nil
			})
			if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d threads: visits %v, %v", threads, visits, err)
			}
		}
	}
}

func TestForStopsAnEndlessLoop(t *testing.T) {
	const endless = 1 << 60
	failure := errors.New("failure")
	for threads := 1; threads <= 3; threads++ {
		err := For(t.Context(), threads, endless, 1, func(_ int, from, _ int64) error {
			if from == 100 {
				return failure
			}
			return nil
		})
		if err != failure {
			t.Errorf("after a failure: %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if err := For(ctx, threads, endless, 1, func(int, int64, int64) error { cancel(); return nil }); err != context.Canceled {
			t.Errorf("after cancelling: %v", err)
		}
		cancel()
	}
}
