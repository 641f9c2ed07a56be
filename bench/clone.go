package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
)

// queriesAgainstClone compares this library's random queries with those of the
// one in --against-clone. Each runs in a process of its own, on an index that it
// wrote, and the two take turns.
func (b *bench) queriesAgainstClone(in dataset.Input) error {
	if b.againstClone == "" {
		return nil
	}
	progress("queries against", b.againstClone)
	var timers [2]*queryTimer
	for i, clone := range []string{b.root, b.againstClone} {
		timer, err := b.startTimer(fmt.Sprint("timer", i), clone, in)
		if err != nil {
			return err
		}
		defer timer.stop()
		timers[i] = timer
	}
	table := b.Table("a random point on "+in.Name, "this library", "`--against-clone`", "ratio")
	plan := measure.Plan{Rounds: 8 * b.plan.Rounds, Patience: b.plan.Patience}
	for _, way := range []struct {
		word, what string
		target     float64
	}{{"single", "one at a time", 1.2}, {"batch", "in batches", 1}} {
		series, err := plan.Compare(timers[0].job(way.word), timers[1].job(way.word))
		if err != nil {
			return err
		}
		if !slices.EqualFunc(series[0], series[1], func(a, b measure.Sample) bool { return a.Output == b.Output }) {
			return errors.New("the two libraries gave different answers")
		}
		const queries = 1e6 // in a turn
		ours, theirs := series[0].Seconds()/queries, series[1].Seconds()/queries
		table.Row(way.what, report.Seconds(ours), report.Seconds(theirs), report.Times(theirs/ours))
		b.AtLeast("random points "+way.what+", against `--against-clone`", theirs/ours, way.target, report.Times)
	}
	return nil
}

// A queryTimer is a running internal/querytimer.
type queryTimer struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

// startTimer compiles this clone's querytimer with another clone's packages, and
// returns once that has built its index.
func (b *bench) startTimer(name, clone string, in dataset.Input) (*queryTimer, error) {
	program, err := filepath.Abs(b.path(name + ".exe"))
	if err != nil {
		return nil, err
	}
	source := filepath.Join(b.root, "bench", "internal", "querytimer", "main.go")
	if out, err := exec.Command("go", "build", "-C", clone, "-o", program, source).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building the query timer in %s: %w\n%s", clone, err, out)
	}
	t := &queryTimer{process: exec.Command(program, in.Path, b.path(name+".lri"))}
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
