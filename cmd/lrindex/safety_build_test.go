//go:build linux || darwin

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

// litter returns the names of all files but the index.
func (w workspace) litter() (names []string) {
	entries, err := os.ReadDir(w.dir)
	fatalIf(w.t, err)
	for _, e := range entries {
		if e.Name() != "x.lri" {
			names = append(names, e.Name())
		}
	}
	return names
}

func (w workspace) checkUnharmed() {
	w.t.Helper()
	if whole := bytes.Equal(w.index(), w.old); !whole || w.litter() != nil {
		w.t.Fatalf("old index whole: %v; other files: %v", whole, w.litter())
	}
}

// stopSignals returns the signals that stop a build. It catches SIGINT for the
// length of the test: a shell ignores it in background jobs, and a child would
// inherit that.
func stopSignals(t *testing.T) []syscall.Signal {
	caught := make(chan os.Signal, 1)
	if signal.Ignored(os.Interrupt) {
		signal.Notify(caught, os.Interrupt)
		t.Cleanup(func() { signal.Stop(caught) })
	}
	return []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL}
}

func TestSignalWhileReading(t *testing.T) {
	for _, s := range stopSignals(t) {
		w := newWorkspace(t)
		c := w.command("lrindex", "build", "-o", "x.lri")
		stdin, err := c.StdinPipe()
		fatalIf(t, err)
		fatalIf(t, c.Start())
		// More than a pipe holds: the build is under way when this returns.
		_, err = fmt.Fprintf(stdin, ">a\n%s", strings.Repeat("ACGT", 1<<19))
		fatalIf(t, err)
		fatalIf(t, c.Process.Signal(s))
		if err := c.Wait(); c.ProcessState.Sys().(syscall.WaitStatus).Signal() != s {
			t.Errorf("after %v, the build ends with %v", s, err)
		}
		if s != syscall.SIGKILL {
			w.checkUnharmed()
		} else if !bytes.Equal(w.index(), w.old) {
			t.Error("SIGKILL harmed the old index")
		}
	}
}

// The signals are spread over the time that a whole build takes.
func TestSignalAtAnyMoment(t *testing.T) {
	args := []string{"lrindex", "build", "-q", "-o", "x.lri", projectFile(t, "testdata/golden/dna.fa")}
	moments := 20
	if testing.Short() {
		moments = 2
	}
	for _, s := range stopSignals(t) {
		w, began := newWorkspace(t), time.Now()
		w.expect(0, "", args...)
		whole, built, kept := time.Since(began), w.index(), 0
		for i := range moments {
			w.setIndex(w.old)
			c := w.command(args...)
			fatalIf(t, c.Start())
			time.Sleep(whole * time.Duration(i) / time.Duration(moments))
			fatalIf(t, c.Process.Signal(s))
			if err := c.Wait(); err != nil && bytes.Equal(w.index(), w.old) {
				kept++
			} else if !bytes.Equal(w.index(), built) {
				t.Fatalf("after %v, the build ends with %v and leaves the wrong bytes", s, err)
			}
			if s != syscall.SIGKILL && w.litter() != nil {
				t.Fatalf("%v leaves %v", s, w.litter())
			}
		}
		t.Logf("%v: the old index %d times, the new one %d times", s, kept, moments-kept)
	}
}

func TestFileSizeLimit(t *testing.T) {
	w, input := newWorkspace(t), projectFile(t, "testdata/golden/dna.fa")
	for _, blocks := range []string{"0", "1", "8", "16"} { // of 512 or 1024 bytes
		w.expect(1, "x.lri: file too large", "sh", "-c", `ulimit -f "$1"; exec lrindex build -o x.lri "$2"`, "sh", blocks, input)
		w.checkUnharmed()
	}
}

// The disk is a small tmpfs that only the test's own shell can see. It grows by
// a page at a time until the build fits.
func TestFullDisk(t *testing.T) {
	w := newWorkspace(t)
	inNamespace := func(script string, args ...string) []string {
		return append([]string{"unshare", "--map-root-user", "--mount", "sh", "-ec", script, "sh"}, args...)
	}
	disk := t.TempDir()
	if runtime.GOOS != "linux" || w.command(inNamespace(`mount -t tmpfs none "$1"`, disk)...).Run() != nil {
		t.Skip("cannot mount a tmpfs in a private namespace")
	}
	const script = `
		mount -t tmpfs -o "nr_blocks=$2" none "$1"
		cp x.lri "$1"
		lrindex build -q -o "$1/x.lri" "$3" && exit
		cmp x.lri "$1/x.lri"
		echo "left: $(ls -A "$1")."`
	first := len(w.old)/os.Getpagesize() + 1
	for pages := first; ; pages++ {
		out := w.expect(0, "", inNamespace(script, disk, fmt.Sprint(pages), projectFile(t, "testdata/golden/dna.fa"))...)
		if out == "" && pages > first {
			t.Logf("%d full disks", pages-first)
			return
		}
		if !strings.Contains(out, "x.lri: no space left on device") || !strings.Contains(out, "left: x.lri.") {
			t.Fatalf("on a disk of %d pages:\n%s", pages, out)
		}
	}
}

// The input never ends, so a build that read it first would never return.
func TestUnwritableTargetFailsFirst(t *testing.T) {
	w := newWorkspace(t)
	fatalIf(t, os.Chmod(w.target, 0o444))
	fatalIf(t, syscall.Mkfifo(w.dir+"/fifo", 0o666))
	fatalIf(t, os.Mkdir(w.dir+"/locked", 0o555))
	causes := map[string]string{"missing/x.lri": "no such file", "x.lri": "read-only", ".": "a folder", "fifo": "a pipe"}
	if os.Geteuid() != 0 {
		causes["locked/x.lri"] = "permission denied"
	}
	for target, cause := range causes {
		c := w.command("lrindex", "build", "--force", "-o", target)
		_, err := c.StdinPipe()
		fatalIf(t, err)
		if out, err := c.CombinedOutput(); c.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), cause) {
			t.Errorf("-o %s: %v\n%s", target, err, out)
		}
	}
}

func TestBuiltFileFollowsUmask(t *testing.T) {
	w := newWorkspace(t)
	w.expect(0, "-rw-r-----", "sh", "-ec", "umask 027; printf abab | lrindex build -o new.lri; ls -l new.lri")
}
