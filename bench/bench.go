package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"time"

	"github.com/lrindex/lrindex/bench/internal/chart"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/pipeline"
	"github.com/lrindex/lrindex/bench/internal/report"
)

const (
	module   = "github.com/lrindex/lrindex"
	mebibyte = 1 << 20
	gibibyte = 1 << 30
)

// What the targets "about linear" and "constant" are taken to mean: the most
// that a cost may grow over ten or more times the input. Both leave room for the
// smaller input fitting the cache.
const (
	linear   = 15
	constant = 1.5
)

// bench is the state of one suite's run.
type bench struct {
	options
	report.Report
	charts map[string]chart.Chart // by file name, relative to README.md

	root    string // of the module
	scratch string // a folder that lasts for this run

	// The programs, compiled for this run.
	lrindex, pipeline string
}

// runSuite prints what a suite measured, even if it then failed.
func runSuite(s suite, o options) error {
	b := &bench{options: o, charts: map[string]chart.Chart{}}
	removeScratch, err := b.makeScratch()
	if err != nil {
		return err
	}
	defer removeScratch()
	if err := b.compile(s.needs); err != nil {
		return err
	}
	start := time.Now()
	err = s.run(b)
	conditions := b.conditions(s, time.Since(start))
	fmt.Printf("## %s\n\n%s\n%s\n", s.name, b.String(), conditions)
	if err != nil || !b.write || s.page() == "" {
		return err
	}
	return b.rewritePage(s, b.Page()+"\n"+conditions)
}

// makeScratch makes the scratch folder, which an interrupt also removes.
func (b *bench) makeScratch() (remove func(), err error) {
	if err := os.MkdirAll(b.data.Dir, 0o777); err != nil {
		return nil, err
	}
	if b.scratch, err = os.MkdirTemp(b.data.Dir, "scratch"); err != nil {
		return nil, err
	}
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	disarm := context.AfterFunc(interrupted, func() {
		os.RemoveAll(b.scratch)
		os.Exit(1)
	})
	return func() {
		disarm()
		stop()
		os.RemoveAll(b.scratch)
	}, nil
}

// path returns the path of a scratch file.
func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) compile(needs programs) error {
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		return fmt.Errorf("run this inside a clone of lrindex: go list: %w", err)
	}
	b.root = strings.TrimSpace(string(root))
	if needs == noProgram {
		return nil
	}
	b.lrindex, b.pipeline = b.path("lrindex.exe"), b.path("pipeline.exe")
	build := exec.Command("go", "build", "-o", b.lrindex, module+"/cmd/lrindex")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building lrindex: %w\n%s", err, out)
	}
	if needs == commandOnly {
		return nil
	}
	return pipeline.Compile(b.pipeline)
}

// conditions says how the figures came about.
func (b *bench) conditions(s suite, took time.Duration) string {
	command := "go run ./bench"
	if s.name != headline.name {
		command += " " + s.name
	}
	if b.data.Scale != 1 {
		command += fmt.Sprint(" --scale ", b.data.Scale)
	}
	return fmt.Sprintf("<sub>`%s --runs %d --threads %d` took %s on %s.</sub>\n",
		command, b.plan.Rounds, b.threads, report.Seconds(took.Seconds()), report.Machine())
}

func (b *bench) rewritePage(s suite, text string) error {
	dir := filepath.Join(b.root, "bench")
	page := filepath.Join(dir, s.page())
	old, err := os.ReadFile(page)
	updated, spliceErr := report.Splice(string(old), s.name, text)
	if err := cmp.Or(err, spliceErr); err != nil {
		return err
	}
	for name, c := range b.charts {
		if err := os.WriteFile(filepath.Join(dir, name), c.SVG(), 0o666); err != nil {
			return err
		}
	}
	return os.WriteFile(page, []byte(updated), 0o666)
}

// briefPlan is for suites of many jobs: it repeats only the quick ones.
func (b *bench) briefPlan() measure.Plan {
	return measure.Plan{Rounds: b.plan.Rounds, Patience: b.plan.Patience / 4}
}

// progress says what is being measured now.
func progress(what ...string) { fmt.Fprintln(os.Stderr, "measuring", strings.Join(what, " ")) }
