package main

import (
	"testing"
	"time"

	"github.com/lrindex/lrindex/bench/internal/measure"
)

func TestSerialSeconds(t *testing.T) {
	// Three seconds on one thread, and then five on four.
	run := measure.Sample{Time: 8 * time.Second, CPU: (3 + 4*5) * time.Second}
	if got := serialSeconds(run, 4); got != 3 {
		t.Errorf("got %v seconds, want 3", got)
	}
}
