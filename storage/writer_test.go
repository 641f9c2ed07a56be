package storage

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
)

func eachSystem(t *testing.T, test func(*testing.T, system)) {
	t.Run("host", func(t *testing.T) { test(t, host) })
	t.Run("portable", func(t *testing.T) { test(t, portable) })
}

func create(t *testing.T, path string, sys system) *Writer {
	t.Helper()
	file, err := createAtomic(path, sys)
	must(t, err)
	return newWriter(file)
}

func TestBlocksInAnyOrder(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		parts, path := sample(1), save(t, []byte("old"))
		for _, w := range []*Writer{create(t, path, sys), NewBuffer()} {
			var group sync.WaitGroup
			for _, p := range parts {
				s, err := w.Add(p.tag, p.required, int64(len(p.data)))
				must(t, err)
				for at := 0; at < len(p.data); at += BlockSize {
					group.Go(func() { s.WriteAt(p.data[at:min(at+BlockSize, len(p.data))], int64(at)) })
				}
			}
			group.Wait()
			if size, err := w.Commit(t.Context()); size != 12720 || err != nil {
				t.Fatalf("Commit = %d, %v", size, err)
			}
			w.Abort()
			if w.Bytes() != nil {
				wantAlone(t, path, w.Bytes())
			}
		}
		wantAlone(t, path, encode(t, parts))
	})
}

func TestMisuseFailsTheCommit(t *testing.T) {
	for text, misuse := range map[string]func(*Writer, *SectionWriter){
		"never written":     func(_ *Writer, s *SectionWriter) { s.WriteAt(make([]byte, BlockSize), 0) },
		"10 bytes at 0":     func(_ *Writer, s *SectionWriter) { s.WriteAt(make([]byte, 10), 0) },
		"1 bytes at 4999":   func(_ *Writer, s *SectionWriter) { s.WriteAt(make([]byte, 1), 4999) },
		"905 bytes at 4096": func(_ *Writer, s *SectionWriter) { s.WriteAt(make([]byte, 905), 4096) },
		"used twice":        func(w *Writer, _ *SectionWriter) { w.Add("MANY", true, 0) },
		"four printable":    func(w *Writer, _ *SectionWriter) { w.Add("AB\nC", true, 0) },
		"-1 bytes":          func(w *Writer, _ *SectionWriter) { w.Add("ONE ", true, -1) },
		"aborted":           func(w *Writer, _ *SectionWriter) { w.Abort() },
	} {
		path := save(t, []byte("old"))
		w := create(t, path, host)
		s, err := w.Add("MANY", true, 5000)
		must(t, err)
		misuse(w, s)
		_, err = w.Commit(t.Context())
		wantError(t, err, nil, text)
		wantAlone(t, path, []byte("old"))
	}
}

// intercept returns sys with a call to before ahead of each step that can fail
// the write. An error from before takes the step's place.
func intercept(sys system, before func(step string) error) system {
	or := func(step string, call func() error) error {
		if err := before(step); err != nil {
			return err
		}
		return call()
	}
	s := sys
	s.write = func(f *os.File, p []byte, offset int64) (int, error) {
		if err := before("write"); err != nil {
			n, _ := sys.write(f, p[:len(p)/2], offset)
			return n, err
		}
		return sys.write(f, p, offset)
	}
	s.sync = func(f *os.File) error { return or("sync", func() error { return sys.sync(f) }) }
	s.link = func(f *os.File, to string) error { return or("link", func() error { return sys.link(f, to) }) }
	s.close = func(f *os.File) error { return or("close", func() error { return sys.close(f) }) }
	s.rename = func(from, to string) error { return or("rename", func() error { return sys.rename(from, to) }) }
	s.syncFolder = func(dir string) error { return or("syncFolder", func() error { return sys.syncFolder(dir) }) }
	return s
}

// atEachStep replaces a file once for every step of doing so, calling upset
// before that step, and passes each outcome to check.
func atEachStep(t *testing.T, sys system, upset func(cancel func()) error, check func(step, path string, err error)) {
	var steps []string
	commit(t, create(t, save(t, nil), intercept(sys, func(step string) error {
		steps = append(steps, step)
		return nil
	})), sample(2))
	if order := strings.Replace(strings.Join(steps, " "), " link", "", 1); !strings.HasSuffix(order, "write sync close rename syncFolder") {
		t.Fatalf("the steps are %s", order)
	}
	for n, step := range steps {
		ctx, cancel := context.WithCancel(t.Context())
		path, calls := save(t, encode(t, sample(1))), 0
		w := create(t, path, intercept(sys, func(string) error {
			if calls++; calls == n+1 {
				return upset(cancel)
			}
			return nil
		}))
		_ = fill(w, sample(2)) // Commit must fail even for a caller who ignores this
		_, err := w.Commit(ctx)
		check(step, path, err)
		cancel()
	}
	t.Logf("%d steps", len(steps))
}

func TestFailureAtEachStep(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		atEachStep(t, sys, func(func()) error { return syscall.ENOSPC }, func(step, path string, err error) {
			wantError(t, err, syscall.ENOSPC, path)
			if step == "syncFolder" {
				wantError(t, err, nil, "is written")
				wantAlone(t, path, encode(t, sample(2)))
			} else {
				wantAlone(t, path, encode(t, sample(1)))
			}
		})
	})
}

func TestCancelAtEachStep(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		atEachStep(t, sys, func(cancel func()) error { cancel(); return nil }, func(step, path string, err error) {
			if step == "write" || step == "sync" {
				wantError(t, err, context.Canceled, "")
				wantAlone(t, path, encode(t, sample(1)))
			} else {
				must(t, err)
				wantAlone(t, path, encode(t, sample(2)))
			}
		})
	})
}

func TestFailureToCreate(t *testing.T) {
	sys, path := portable, save(t, []byte("old"))
	sys.createNamed = func(string, fs.FileMode) (*os.File, error) { return nil, syscall.ENOSPC }
	_, err := createAtomic(path, sys)
	wantError(t, err, syscall.ENOSPC, path)
	wantAlone(t, path, []byte("old"))
}

func TestTwoWritersToOnePath(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		path := save(t, nil)
		first, second := create(t, path, sys), create(t, path, sys)
		must(t, fill(first, sample(1)))
		commit(t, second, sample(2))
		commit(t, first, nil)
		wantAlone(t, path, encode(t, sample(1)))
	})
}

func TestBadTargetsFailAtOnce(t *testing.T) {
	dir, readOnly := t.TempDir(), save(t, nil)
	must(t, os.Chmod(readOnly, 0o444))
	for _, c := range []struct {
		path string
		want error
		text string
	}{
		{"", nil, "empty"},
		{dir, nil, "a folder"},
		{filepath.Join(dir, "missing", "x.lri"), fs.ErrNotExist, "missing"},
		{filepath.Join(dir, "missing") + "/", fs.ErrNotExist, "missing"},
		{filepath.Join(dir, strings.Repeat("x", 300)), nil, "xxx"},
		{filepath.Join(readOnly, "x.lri"), nil, readOnly},
		{readOnly, fs.ErrPermission, "read-only"},
	} {
		_, err := Create(c.path)
		wantError(t, err, c.want, c.text)
	}
}

func TestRelativeTargetOutlivesChdir(t *testing.T) {
	path := save(t, nil)
	t.Chdir(filepath.Dir(path))
	w, err := Create(filepath.Base(path))
	must(t, err)
	t.Chdir(t.TempDir())
	commit(t, w, sample(1))
	wantAlone(t, path, encode(t, sample(1)))
}

func TestFileSystemThatWritesInSequence(t *testing.T) {
	for _, refusal := range []error{syscall.ESPIPE, syscall.EINVAL} { // as rclone's and Amazon's mounts give
		defer func(real system) { host = real }(host)
		var end int64
		host = portable
		host.write = func(f *os.File, p []byte, offset int64) (int, error) {
			if offset != end {
				return 0, &fs.PathError{Op: "write", Path: f.Name(), Err: refusal}
			}
			end += int64(len(p))
			return f.Write(p)
		}
		path := save(t, []byte("old"))
		_, err := Create(path)
		wantError(t, err, refusal, path+": its file system only writes in sequence")
		wantAlone(t, path, []byte("old"))
	}
}

func TestFileSystemThatCannotRename(t *testing.T) {
	sys, path := portable, save(t, []byte("old"))
	sys.rename = func(from, to string) error {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: syscall.ENOSYS}
	}
	_, err := create(t, path, sys).Commit(t.Context())
	wantError(t, err, syscall.ENOSYS, "write it to a local disk")
	wantAlone(t, path, []byte("old"))
}
