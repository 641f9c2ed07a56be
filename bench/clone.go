package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
)

// timerQueries is how many queries a queryTimer answers in a turn.
const timerQueries = 1_000_000

// queryWays are the words that a queryTimer takes, each with the least speed-up
// over --against-clone that is wanted with AVX2.
var queryWays = []struct {
	word, what string
	target     float64
}{{"single", "one at a time", 1.2}, {"batch", "in batches", 1.8}}

// queryPlan is for a queryTimer, whose turns are short.
func (b *bench) queryPlan() measure.Plan {
	return measure.Plan{Rounds: 4 * b.plan.Rounds, Patience: b.plan.Patience}
}

// queriesAgainstClone compares this library's random queries with those of the
// one in --against-clone, with each tier of kernels. Each runs in a process of
// its own, and the two take turns.
func (b *bench) queriesAgainstClone(s *subject) error {
	if b.againstClone == "" {
		return nil
	}
	progress("queries against", b.againstClone)
	ours, ourErr := b.compileTimer("timer.exe", b.root)
	theirs, err := b.compileTimer("other-timer.exe", b.againstClone)
	if err := cmp.Or(ourErr, err); err != nil {
		return err
	}
	table := b.Table("a random point on "+s.input.Name, "kernels", "this library", "`--against-clone`", "ratio")
	for _, t := range tiers() {
		if err := b.compareTimers(table, t, s.path, ours, theirs); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) compareTimers(table *report.Table, t tier, index string, programs ...string) error {
	var timers []*queryTimer
	for _, program := range programs {
		timer, err := startTimer(program, index, t)
		if err != nil {
			return err
		}
		defer timer.stop()
		timers = append(timers, timer)
	}
	for _, way := range queryWays {
		series, err := b.queryPlan().Compare(timers[0].job(way.word), timers[1].job(way.word))
		if err != nil {
			return err
		}
		if !slices.EqualFunc(series[0], series[1], func(a, b measure.Sample) bool { return a.Output == b.Output }) {
			return errors.New("the two libraries gave different answers")
		}
		ours, theirs := series[0].Seconds()/timerQueries, series[1].Seconds()/timerQueries
		table.Row(way.what, t.name, report.Seconds(ours), report.Seconds(theirs), report.Times(theirs/ours))
		b.AtLeast("random points "+way.what+", "+t.name+": speed against `--against-clone`",
			theirs/ours, t.target(way.target), report.Times)
	}
	return nil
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
