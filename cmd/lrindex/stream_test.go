//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"

	"github.com/lrindex/lrindex/builder"
)

// A liveQuery is a running lrindex query that reads regions from a pipe.
type liveQuery struct {
	*exec.Cmd
	stdin  io.WriteCloser
	stdout io.ReadCloser
	stderr strings.Builder
}

// startQuery indexes the paper's example as the record s, and starts a query of it in dir.
func startQuery(t *testing.T, dir string, flags ...string) *liveQuery {
	skipUnderEmulator(t)
	path := filepath.Join(t.TempDir(), "s.lri")
	if _, err := builder.BuildFrom(t.Context(), path, "s", strings.NewReader(paperText), builder.Options{}); err != nil {
		t.Fatal(err)
	}
	s := &liveQuery{Cmd: exec.CommandContext(t.Context(), "lrindex", append([]string{"query", path, "-R", "-"}, flags...)...)}
	s.Dir, s.Stderr = dir, &s.stderr
	s.stdin, _ = s.StdinPipe()
	s.stdout, _ = s.StdoutPipe()
	if err := s.Start(); err != nil {
		t.Fatal(err)
	}
	watchdog := time.AfterFunc(time.Minute, func() { s.Process.Kill() })
	t.Cleanup(func() { watchdog.Stop() })
	return s
}

func TestEachRowIsAnsweredBeforeTheNextIsSent(t *testing.T) {
	s := startQuery(t, "", "--format", "bed")
	answers := bufio.NewReader(s.stdout)
	for _, c := range [][2]string{{"s\t4\t5", "0\t5\t5"}, {"s\t10\t12", "6\t13\t7"}} {
		fmt.Fprintln(s.stdin, c[0])
		if got, err := answers.ReadString('\n'); got != c[0]+"\t"+c[1]+"\n" {
			t.Fatalf("%q: got %q, %v", c[0], got, err)
		}
	}
	s.stdin.Close()
	if err := s.Wait(); err != nil {
		t.Error(err)
	}
}

func TestManyBatchesKeepTheirOrderAndLabels(t *testing.T) {
	// The length of the longest repeat at each position, from the paper's LLRc.
	const lengths, rows = "55555477777777777", 10 * source.BatchSize
	s := startQuery(t, "", "--format", "bed", "--label")
	go func() {
		w := bufio.NewWriter(s.stdin)
		for i := range rows {
			fmt.Fprintf(w, "s\t%d\t%d\trow%d\n", i%17, i%17+1, i)
		}
		w.Flush()
		s.stdin.Close()
	}()
	i := 0
	for lines := bufio.NewScanner(s.stdout); lines.Scan(); i++ {
		if !strings.HasSuffix(lines.Text(), fmt.Sprintf("\t%c\trow%d", lengths[i%17], i)) {
			t.Fatalf("row %d is %q", i, lines.Text())
		}
	}
	if err := s.Wait(); err != nil || i != rows {
		t.Errorf("got %d rows, %v; want %d", i, err, rows)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	s := startQuery(t, "")
	s.stdout.Close()
	fmt.Fprintln(s.stdin, "s:5") // It stays open: the command must not wait for more.
	if err := s.Wait(); err != nil || s.stderr.Len() > 0 {
		t.Errorf("got %v, %q", err, &s.stderr)
	}
}

func TestSignalLeavesTheOldOutput(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.tsv")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	s := startQuery(t, dir, "-o", "out.tsv")
	s.stdin.Write([]byte(strings.Repeat("s:5\n", 1<<16))) // More than a pipe holds, so it is at work.
	s.Process.Signal(syscall.SIGTERM)
	s.Wait()
	if got := s.ProcessState.Sys().(syscall.WaitStatus).Signal(); got != syscall.SIGTERM {
		t.Errorf("ended with %v, %q", s.ProcessState, &s.stderr)
	}
	files, _ := os.ReadDir(dir)
	if old, _ := os.ReadFile(path); string(old) != "old" || len(files) != 1 {
		t.Errorf("out.tsv holds %.20q, and the folder %v", old, files)
	}
}
