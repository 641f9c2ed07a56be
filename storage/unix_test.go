//go:build linux || darwin

package storage

import (
	"bytes"
	"math/bits"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

func TestTruncationUnderTheMapping(t *testing.T) {
	data := encode(t, sample(1))
	for _, size := range []int{0, 1, 200, 4096, 4100, 8192, 12288, 12300, len(data) - 8, len(data) - 1} {
		path := save(t, data)
		f := open(t, path)
		must(t, f.Verify(t.Context())) // every block is now trusted
		must(t, os.Truncate(path, int64(size)))
		for _, tag := range known {
			_, err := readSection(f, tag)
			wantError(t, err, ErrDamaged, "truncated")
		}
		wantError(t, f.Verify(t.Context()), ErrDamaged, path)
	}
}

func TestOverwritingUnderTheMapping(t *testing.T) {
	path := save(t, encode(t, sample(1)))
	f := open(t, path)
	must(t, f.Verify(t.Context()))
	must(t, os.WriteFile(path, encode(t, sample(2)), 0o666))
	_, err := readSection(f, "MANY")
	wantError(t, err, ErrDamaged, "overwritten")
	wantError(t, f.Read(func() error { return []error{}[f.Size()] }), ErrDamaged, "overwritten")
}

func TestFaultInAnotherMappingPasses(t *testing.T) {
	path := save(t, encode(t, sample(1)))
	f, other := open(t, save(t, encode(t, sample(1)))), open(t, path)
	s, _ := other.Section("MANY")
	must(t, os.Truncate(path, 0))
	defer func() {
		if _, ok := recover().(runtime.Error); !ok {
			t.Error("the fault did not pass")
		}
	}()
	t.Log(firstByte(f, s))
}

func TestReplacedFileStaysReadable(t *testing.T) {
	path := save(t, encode(t, sample(1)))
	f := open(t, path)
	commit(t, create(t, path, host), sample(2))
	if got, err := readSection(f, "MANY"); err != nil || !bytes.Equal(got, sample(1)[2].data) {
		t.Errorf("the old file reads wrongly, or gives %v", err)
	}
}

func TestModeFollowsUmask(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		for umask, want := range map[int]os.FileMode{0: 0o666, 0o022: 0o644, 0o027: 0o640, 0o077: 0o600} {
			path := filepath.Join(t.TempDir(), "new.lri")
			old := syscall.Umask(umask)
			commit(t, create(t, path, sys), nil)
			syscall.Umask(old)
			info, err := os.Stat(path)
			must(t, err)
			if info.Mode() != want {
				t.Errorf("umask %o gives mode %v", umask, info.Mode())
			}
		}
	})
}

func TestLinksAreFollowedAndKept(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o777))
	must(t, os.Mkdir("a/data", 0o777))
	for link, to := range map[string]string{"deep": "a/b", "a/b/second": "../data/x.lri", "first": "deep/second", "loop": "loop"} {
		must(t, os.Symlink(to, link))
	}
	for seed := range byte(2) { // dangling, then not
		commit(t, create(t, "first", host), sample(seed))
		wantAlone(t, "a/data/x.lri", encode(t, sample(seed)))
	}
	_, err := Create("loop")
	wantError(t, err, syscall.ELOOP, "loop")
}

func TestPipeIsRefusedWithoutWaiting(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(path, 0o666))
	_, err := Open(path, known)
	wantError(t, err, ErrNotIndex, "a pipe")
	_, err = Create(path)
	wantError(t, err, nil, "a pipe")
}

// sparse returns a file of the given size that has a header and then a hole.
func sparse(t *testing.T, size int64) string {
	path := save(t, header{length: size, table: headerSize, directory: size - trailerSize}.encode())
	must(t, os.Truncate(path, size))
	return path
}

func TestTooLargeFor32Bits(t *testing.T) {
	_, err := Open(sparse(t, 1<<32+4096), known)
	if bits.UintSize == 32 {
		wantError(t, err, nil, "too large for a 32-bit address space")
	} else {
		wantError(t, err, ErrDamaged, "trailer")
	}
}

// Closed files that their caller keeps must not use up the address space.
func TestReservationsDoNotPileUp(t *testing.T) {
	file, err := os.Open(sparse(t, 200<<20))
	must(t, err)
	defer file.Close()
	var kept []*File
	for range maxRetired + 10 {
		f, c := new(File), new(contents)
		f.live.Store(c)
		f.mapping, err = mapFile(file, 200<<20, c)
		must(t, err)
		must(t, f.Close())
		kept = append(kept, f)
	}
	retired.Lock()
	defer retired.Unlock()
	if len(retired.mappings) >= maxRetired || retired.bytes >= maxRetiredBytes {
		t.Errorf("%d closed files hold %d reservations of %d bytes", len(kept), len(retired.mappings), retired.bytes)
	}
}

func isMapped(m *mapping) bool {
	retired.Lock()
	defer retired.Unlock()
	return m.data != nil
}

func TestPortableCloseUnmapsAtOnce(t *testing.T) {
	detach = func([]byte) bool { return false }
	defer func() { detach = detachFile }()
	f := open(t, save(t, encode(t, sample(1))))
	must(t, f.Close())
	if isMapped(f.mapping) {
		t.Error("the file is still mapped")
	}
}

func TestForgottenFileIsUnmapped(t *testing.T) {
	f, err := Open(save(t, encode(t, sample(1))), known)
	must(t, err)
	for m, deadline := f.mapping, time.Now().Add(time.Minute); isMapped(m); runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatal("the file is still mapped")
		}
	}
}
