package faulttest

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// flawed is a loop of 15 rounds, which has the named flaw in its tenth.
func flawed(t *testing.T, flaw string) Work {
	return Work{Run: func(ctx context.Context, budget *mem.Budget) (failed error) {
		for round := 1; round <= 15; round++ {
			has := func(name string) bool { return flaw == name && round == 10 }
			err := budget.Reserve(100)
			if err == nil {
				if err = ctx.Err(); err == nil || !has("leaks") {
					budget.Release(100)
				}
			}
			switch {
			case err == nil:
			case has("hides the error"):
				return nil
			case has("hangs"):
				<-t.Context().Done()
			case has("goes on"):
				failed = err
			case failed == nil:
				return err
			}
		}
		return failed
	}}
}

func TestEachFlawIsFound(t *testing.T) {
	Check(t, flawed(t, "none"))
	for flaw, want := range map[string]string{
		"leaks":           "100 bytes are still reserved",
		"hides the error": "the error is: <nil>",
		"goes on":         "10 more steps followed",
	} {
		if err := flawed(t, flaw).check(); err == nil || !strings.HasSuffix(err.Error(), "context 10 of 15: "+want) {
			t.Errorf("work that %s: %v", flaw, err)
		}
	}
	defer func(old time.Duration) { patience = old }(patience)
	patience = 100 * time.Millisecond
	if err := flawed(t, "hangs").check(); err == nil || !strings.Contains(err.Error(), "still running") {
		t.Errorf("work that hangs: %v", err)
	}
}

func TestOnlyWorkThatRecoversMayOutliveARefusal(t *testing.T) {
	w := Work{Run: func(_ context.Context, budget *mem.Budget) error {
		if budget.Check(1000) == nil {
			return nil
		}
		return budget.Check(10)
	}}
	if w.check() == nil {
		t.Error("a refusal went unnoticed")
	}
	w.Recovers = true
	Check(t, w)
}
