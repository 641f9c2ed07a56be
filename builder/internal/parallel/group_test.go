package parallel

import (
	"errors"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
)

func recovered(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestForFailsIfAWorkerEndsItsGoroutine(t *testing.T) {
	err := For(t.Context(), 3, 1<<60, 1, func(_ int, from, _ int64) error {
		if from == 100 {
			runtime.Goexit()
		}
		return nil
	})
	if err != ErrGoexit {
		t.Error(err)
	}
}

func TestPanicReachesTheWaiterAfterTheOthersStop(t *testing.T) {
	group, ctx := WithContext(t.Context())
	var stopped atomic.Bool
	group.Go(func() error { return errors.New("an error comes first") })
	group.Go(func() error { <-ctx.Done(); panic("boom") })
	group.Go(func() error { <-ctx.Done(); runtime.Gosched(); stopped.Store(true); return ctx.Err() })
	if value := recovered(func() { t.Error("Wait returned", group.Wait()) }); value != "boom" || !stopped.Load() {
		t.Errorf("recovered %v; the others stopped: %v", value, stopped.Load())
	}
}

func readPastTheEnd(list []int) int { return list[len(list)] }

func TestRuntimeErrorKeepsItsPlace(t *testing.T) {
	value := recovered(func() {
		_ = For(t.Context(), 2, 2, 1, func(int, int64, int64) error { readPastTheEnd(nil); return nil })
	})
	if err, ok := value.(runtime.Error); !ok || !strings.Contains(err.Error(), "readPastTheEnd") {
		t.Errorf("recovered %v", value)
	}
}
