package main

import (
	"math"
	"testing"
	"time"

	"github.com/lrindex/lrindex/bench/internal/measure"
)

func TestEstimateError(t *testing.T) {
	line := func(after time.Duration, text string) measure.Line {
		return measure.Line{After: after * time.Second, Text: "lrindex: " + text}
	}
	build := measure.Sample{Time: 400 * time.Second, Log: []measure.Line{
		line(70, "sorting 2%, about 3h0m0s left"), // too early to count
		line(100, "sorting 20%, about 10m0s left"),
		line(310, "sorting 90%, about 30s left"),
		line(390, "writing 0%"),
	}}
	for lines, want := range map[int]float64{2: 2, 4: 3} {
		if got := new(bench).estimateError(measure.Sample{Time: build.Time, Log: build.Log[:lines]}); math.Abs(got-want) > 1e-9 {
			t.Errorf("%d lines: got a factor of %v, want %v", lines, got, want)
		}
	}
	if got := new(bench).estimateError(measure.Sample{Time: build.Time, Log: build.Log[:1]}); !math.IsNaN(got) {
		t.Errorf("with no estimate to judge, got a factor of %v", got)
	}
}

func TestSplitWork(t *testing.T) {
	// Every part repeats 10 s, and 16 share out 320 s.
	if repeated, shared := splitWork(10+320, 10+20, 16); repeated != 10 || shared != 320 {
		t.Errorf("got %v and %v, want 10 and 320", repeated, shared)
	}
}
