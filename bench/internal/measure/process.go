package measure

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"
)

// On Linux a process starts with the peak memory of the one that started it.
// So each command is started by a launcher: a fresh copy of this program, which
// has used only a few megabytes. This variable tells the copy what it is.
const launcherVariable = "LRINDEX_BENCH_LAUNCHER"

// Values of launcherVariable: what becomes of the command's standard output.
const (
	keepOutput    = "keep"
	discardOutput = "discard"
)

// Command returns the job of running a program, whose standard output goes to
// the null device. The calling program must call Launcher.
func Command(argv ...string) Job { return launch(discardOutput, argv) }

// CommandOutput is like Command, but keeps the standard output.
func CommandOutput(argv ...string) Job { return launch(keepOutput, argv) }

func launch(mode string, argv []string) Job {
	return func() (Sample, error) {
		self, err := os.Executable()
		if err != nil {
			return Sample{}, err
		}
		var stderr bytes.Buffer
		cmd := exec.Command(self, argv...)
		cmd.Env, cmd.Stderr = append(os.Environ(), launcherVariable+"="+mode), &stderr
		out, err := cmd.Output()
		if err != nil {
			return Sample{}, fmt.Errorf("%s: %s", strings.Join(argv, " "), bytes.TrimSpace(stderr.Bytes()))
		}
		var sample Sample
		err = json.Unmarshal(out, &sample)
		return sample, err
	}
}

// Launcher must be called first in main. If this process was started to launch
// a command, it does so, writes the sample to standard output, and returns true.
func Launcher() (launched bool, err error) {
	mode := os.Getenv(launcherVariable)
	if mode == "" {
		return false, nil
	}
	if err := os.Unsetenv(launcherVariable); err != nil {
		return true, err
	}
	var output strings.Builder
	cmd := exec.Command(os.Args[1], os.Args[2:]...)
	if mode == keepOutput {
		cmd.Stdout = &output
	}
	stderr, err := cmd.StderrPipe()
	if err != nil {
		return true, err
	}
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return true, err
	}
	var log []Line
	lines := bufio.NewScanner(io.TeeReader(stderr, os.Stderr))
	for lines.Buffer(nil, math.MaxInt); lines.Scan(); {
		log = append(log, Line{time.Since(start), lines.Text()})
	}
	if err := errors.Join(lines.Err(), cmd.Wait()); err != nil {
		return true, err
	}
	state := cmd.ProcessState
	return true, json.NewEncoder(os.Stdout).Encode(Sample{time.Since(start), state.UserTime() + state.SystemTime(), peak(state), output.String(), log})
}
