package builder

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

// An ending is how a call came to its end.
type ending struct {
	returned bool
	err      error
	panicked any
}

func endingOf(call func() error) (e ending) {
	over := make(chan struct{})
	go func() {
		defer close(over)
		defer func() { e.panicked = recover() }()
		e.err = call()
		e.returned = true
	}()
	<-over
	return e
}

// escapes are the ways in which a caller's code may not return, each with the
// ending that the caller must then see.
var escapes = map[string]struct {
	escape func()
	seen   func(ending) bool
}{
	"panic":  {func() { panic("boom") }, func(e ending) bool { return e.panicked == "boom" }},
	"Goexit": {runtime.Goexit, func(e ending) bool { return e.panicked == nil && (!e.returned || e.err != nil) }},
}

// hookedReader calls a function before each read.
type hookedReader struct {
	io.Reader
	hook func()
}

func (r hookedReader) Read(p []byte) (int, error) {
	r.hook()
	return r.Reader.Read(p)
}

// escapeAtEveryCall makes the first call of hook escape, then in a new run the
// second, and so on. After each run that escaped it calls check.
func escapeAtEveryCall(t *testing.T, run func(hook func()) error, check func()) {
	t.Helper()
	for name, way := range escapes {
		for at := int32(1); ; at += 1 + at/8 {
			var calls atomic.Int32
			e := endingOf(func() error {
				return run(func() {
					if calls.Add(1) == at {
						way.escape()
					}
				})
			})
			if calls.Load() < at {
				if at < 4 || !e.returned || e.err != nil {
					t.Fatalf("with no escape in %d calls: %+v", calls.Load(), e)
				}
				break
			}
			if !way.seen(e) {
				t.Fatalf("%s at call %d: %+v", name, at, e)
			}
			check()
		}
	}
}

// hooked returns o with a callback for everything, and an input that earns a warning.
func hooked(o Options, hook func()) Options {
	o.Progress, o.Warn = func(Progress) { hook() }, func(string) { hook() }
	o.Stdin = hookedReader{strings.NewReader(">\n" + plainDNA(3000) + "\n"), hook}
	return o
}

func TestEscapeFromCallersCodeCommitsNothing(t *testing.T) {
	old, _ := buildString(t, tinyFASTA, Options{})
	path := fileWith(t, string(old))
	for i, o := range []Options{{Threads: 1}, {Threads: 3}, {Threads: 2, FullSorter: true}} {
		escapeAtEveryCall(t, func(hook func()) (err error) {
			if err := os.WriteFile(path, old, 0o666); err != nil {
				return err
			}
			if o := hooked(o, hook); i == 0 {
				_, err = Build(t.Context(), path, []string{"-"}, o)
			} else {
				_, err = BuildFrom(t.Context(), path, "input", o.Stdin, o)
			}
			return err
		}, func() { checkUntouched(t, path, string(old)) })
	}
}

func TestEscapeFromCallersCodeGivesNoBytes(t *testing.T) {
	escapeAtEveryCall(t, func(hook func()) error {
		file, _, err := BuildBytes(t.Context(), "input", bytes.Repeat([]byte("abaab"), 99), hooked(Options{}, hook))
		if (file == nil) == (err == nil) {
			t.Errorf("%d bytes come with the error %v", len(file), err)
		}
		return err
	}, func() {})
}

func TestEscapeFromCallersCodeGivesNoDigests(t *testing.T) {
	escapeAtEveryCall(t, func(hook func()) error {
		_, err := Digests(t.Context(), []string{"-"}, hooked(Options{}, hook))
		return err
	}, func() {})
}

func TestNoCallFollowsAnEscape(t *testing.T) {
	var calls int
	unnamed := strings.Repeat(">\nGATTACA\n", 3) // It earns two warnings.
	_, _, err := BuildBytes(t.Context(), "input", []byte(unnamed), Options{Warn: func(string) { calls++; runtime.Goexit() }})
	if err == nil || calls != 1 {
		t.Errorf("%d calls, and the error %v", calls, err)
	}
}

// The caller's context has not ended, so the caller may reuse its reader at once.
func TestEscapeWaitsForAReadUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reading, release := make(chan struct{}), make(chan struct{})
		var returned atomic.Bool
		go func() {
			_, _ = withBuild(t.Context(), Options{Warn: func(string) { runtime.Goexit() }}, func(ctx context.Context, b *build) (int, error) {
				r := b.calls.Reader(hookedReader{strings.NewReader(""), func() { close(reading); <-release }})
				go r.Read(nil)
				<-reading
				b.calls.Warn(errors.New(""))
				return 0, ctx.Err()
			})
			returned.Store(true)
		}()
		if synctest.Wait(); returned.Load() {
			t.Error("the build returned during a read")
		}
		close(release)
		if synctest.Wait(); !returned.Load() {
			t.Error("the build did not return after the read")
		}
	})
}
