package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/lrindex/lrindex/bench/internal/measure"
)

// timerQueries is how many queries a queryTimer answers in a turn.
const timerQueries = 1_000_000

// queryTimers are one for each tier of kernels, and as many again for the library
// in --against-clone, if there is one.
type queryTimers []*queryTimer

// startTimers returns those that it started, even with an error.
func (b *bench) startTimers(index string) (timers queryTimers, err error) {
	for i, clone := range []string{b.root, b.againstClone} {
		if clone == "" {
			continue
		}
		program, err := b.compileTimer(fmt.Sprint("timer", i, ".exe"), clone)
		if err != nil {
			return timers, err
		}
		for _, t := range tiers() {
			timer, err := startTimer(program, index, t)
			if err != nil {
				return timers, err
			}
			timers = append(timers, timer)
		}
	}
	return timers, nil
}

func (timers queryTimers) jobs(way string) (jobs []measure.Job) {
	for _, t := range timers {
		jobs = append(jobs, t.job(way))
	}
	return jobs
}

func (timers queryTimers) stop() {
	for _, t := range timers {
		t.stop()
	}
}

// compileTimer compiles this clone's querytimer with the packages of any clone.
func (b *bench) compileTimer(name, clone string) (program string, err error) {
	if program, err = filepath.Abs(b.path(name)); err != nil {
		return "", err
	}
	source := filepath.Join(b.root, "bench", "internal", "querytimer", "main.go")
	if out, err := exec.Command("go", "build", "-C", clone, "-o", program, source).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the query timer in %s: %w\n%s", clone, err, out)
	}
	return program, nil
}

// A queryTimer is a running internal/querytimer.
type queryTimer struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

// startTimer returns once the program has opened the index and warmed up.
func startTimer(program, index string, kernels tier) (t *queryTimer, err error) {
	t = &queryTimer{process: exec.Command(program, index)}
	t.process.Env = append(os.Environ(), "GODEBUG="+kernels.godebug())
	t.process.Stderr = os.Stderr
	if t.in, err = t.process.StdinPipe(); err != nil {
		return nil, err
	}
	out, err := t.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	t.out = bufio.NewReader(out)
	if err := t.process.Start(); err != nil {
		return nil, err
	}
	if _, err := t.job("single")(); err != nil {
		t.stop()
		return nil, err
	}
	return t, nil
}

// job returns one turn of the timer. Its Output is the sum of the answers.
func (t *queryTimer) job(way string) measure.Job {
	return func() (s measure.Sample, err error) {
		if _, err = fmt.Fprintln(t.in, way); err == nil {
			_, err = fmt.Fscanln(t.out, &s.Time, &s.Output)
		}
		if err != nil {
			err = fmt.Errorf("the query timer stopped: %w", err)
		}
		return s, err
	}
}

func (t *queryTimer) stop() {
	t.in.Close()
	_ = t.process.Wait() // It has said why, if it failed.
}
