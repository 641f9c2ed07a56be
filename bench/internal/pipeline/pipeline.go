// Package pipeline compiles and runs the paper's construction, in C++ on
// libdivsufsort. The source is cxx/pipeline.cpp.
package pipeline

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/lrindex/lrindex/bench/internal/measure"
)

//go:embed cxx/pipeline.cpp
var source []byte

// Compile writes the program to path, with $CXX or else g++.
func Compile(path string) error {
	cmd := exec.Command(cmp.Or(os.Getenv("CXX"), "g++"), "-O3", "-std=c++17", "-o", path, "-x", "c++", "-", "-ldivsufsort")
	cmd.Stdin = bytes.NewReader(source)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("compiling the paper's pipeline: %w\n%sto install what it needs: apt-get install g++ libdivsufsort-dev", err, out)
	}
	return nil
}

// A Stage is one step of the pipeline.
type Stage struct {
	Name    string
	Seconds float64
	Peak    int64 // of the process so far
}

// A Result is what one run printed.
type Result struct {
	Stages []Stage
	LLRc   Digest
}

// Parse reads the program's output.
func Parse(output string) (Result, error) {
	var r Result
	for line := range strings.Lines(output) {
		var s Stage
		if _, err := fmt.Sscanf(line, "stage %s %f %d", &s.Name, &s.Seconds, &s.Peak); err == nil {
			r.Stages = append(r.Stages, s)
		} else if _, err := fmt.Sscanf(line, "llrc %d %d", &r.LLRc.Count, &r.LLRc.Hash); err == nil {
			return r, nil
		}
	}
	return Result{}, fmt.Errorf("the paper's pipeline printed no digest: %q", output)
}

// Through returns the time and the peak from the start to the end of a stage.
func (r Result) Through(name string) Stage {
	total := Stage{Name: name}
	for _, s := range r.Stages {
		total.Seconds, total.Peak = total.Seconds+s.Seconds, s.Peak
		if s.Name == name {
			break
		}
	}
	return total
}

// Job returns the job of running argv, which starts the compiled program. The
// time that it spends checking itself is taken off.
func Job(argv ...string) measure.Job {
	return func() (measure.Sample, error) {
		sample, err := measure.CommandOutput(argv...)()
		if err != nil {
			return sample, err
		}
		r, err := Parse(sample.Output)
		sample.Time -= time.Duration((r.Through("check").Seconds - r.Through("RMQ").Seconds) * float64(time.Second))
		return sample, err
	}
}
