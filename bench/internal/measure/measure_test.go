package measure

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) {
	launched, err := Launcher()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	if !launched {
		m.Run()
	}
}

func TestCompareInterleavesAndLosesPatience(t *testing.T) {
	var order string
	job := func(name string, seconds ...time.Duration) Job {
		return func() (Sample, error) {
			s := seconds[strings.Count(order, name)]
			order += name
			return Sample{Time: s * time.Second, Peak: int64(s)}, nil
		}
	}
	series, err := Plan{Rounds: 3, Patience: 10 * time.Second}.Compare(job("a", 3, 1, 2), job("b", 6, 5))
	if err != nil || order != "ababa" {
		t.Fatalf("ran %q, error %v; want ababa", order, err)
	}
	if a, b := series[0], series[1]; a.Seconds() != 2 || a.Peak() != 3 || b.Seconds() != 5 {
		t.Errorf("medians %v and %v, peak %d; want 2, 5 and 3", a.Seconds(), b.Seconds(), a.Peak())
	}
}

func TestCompareStopsAtAnError(t *testing.T) {
	broken := errors.New("broken")
	if _, err := (Plan{Rounds: 2}).Compare(Func(func() error { return broken })); !errors.Is(err, broken) {
		t.Errorf("got %v, want %v", err, broken)
	}
}

func needLinuxProcesses(t *testing.T) {
	self, err := os.Executable()
	if err != nil || runtime.GOOS != "linux" || exec.Command(self, "-test.list=^$").Run() != nil {
		t.Skip("needs Linux, and a test program that can start itself")
	}
}

func TestPeakIsTheChildsOwn(t *testing.T) {
	needLinuxProcesses(t)
	const mebibyte = 1 << 20
	ballast := bytes.Repeat([]byte{1}, 128*mebibyte)
	sample, err := Command("dd", "if=/dev/zero", "bs=64M", "count=1")()
	if err != nil || sample.Peak < 64*mebibyte || sample.Peak >= 128*mebibyte {
		t.Errorf("a child with a buffer of 64 MiB peaked at %d MiB, error %v", sample.Peak/mebibyte, err)
	}
	runtime.KeepAlive(ballast)
}

func TestCommandReportsOutputAndFailure(t *testing.T) {
	needLinuxProcesses(t)
	if sample, err := CommandOutput("echo", "hello")(); err != nil || sample.Output != "hello\n" {
		t.Errorf("echo gave %q, error %v", sample.Output, err)
	}
	sample, err := Command("sh", "-c", "echo one >&2; sleep 0.05; echo two >&2")()
	if log := sample.Log; err != nil || len(log) != 2 || log[1].Text != "two" || log[1].After < 50*time.Millisecond || log[1].After > sample.Time {
		t.Errorf("logged %v in %v, error %v", log, sample.Time, err)
	}
	_, err = Command("sh", "-c", "echo $((6*7)) >&2; exit 3")()
	if err == nil || !strings.Contains(err.Error(), "42\nexit status 3") {
		t.Errorf("got %v, want the child's message and status", err)
	}
}
