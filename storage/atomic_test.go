//go:build unix

package storage

import (
	"io/fs"
	"os"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"
)

func statOf(t *testing.T, path string) fs.FileInfo {
	t.Helper()
	info, err := os.Stat(path)
	must(t, err)
	return info
}

func TestReplacementKeepsTheMode(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		for _, umask := range []int{0, 0o077} {
			for _, mode := range []fs.FileMode{0o600, 0o640, 0o664, 0o755} {
				path := save(t, nil)
				must(t, os.Chmod(path, mode))
				old := syscall.Umask(umask)
				file, err := createAtomic(path, sys)
				syscall.Umask(old)
				must(t, err)
				early, err := file.file.Stat()
				must(t, err)
				must(t, file.Commit(t.Context()))
				if got := statOf(t, path).Mode(); got != mode || early.Mode()&0o077 != 0 {
					t.Errorf("under umask %o, %v became %v, and was %v meanwhile", umask, mode, got, early.Mode())
				}
			}
		}
	})
}

func TestModeChangedDuringTheWrite(t *testing.T) {
	path := save(t, nil)
	must(t, os.Chmod(path, 0o666))
	w := create(t, path, host)
	must(t, os.Chmod(path, 0o640))
	commit(t, w, nil)
	if got := statOf(t, path).Mode(); got != 0o640 {
		t.Errorf("mode %v", got)
	}
}

func TestReplacementKeepsOwnerAndGroup(t *testing.T) {
	path := save(t, nil)
	if err := os.Chown(path, 1234, 5678); err != nil {
		t.Skip(err)
	}
	commit(t, create(t, path, host), nil)
	if user, group, _ := ownerOf(statOf(t, path)); user != 1234 || group != 5678 {
		t.Errorf("owner %d, group %d", user, group)
	}
}

func TestPermissionsThatCannotBeKeptAreNarrowed(t *testing.T) {
	noGroup, noACL := host, host
	noGroup.chown = func(*os.File, int, int) error { return syscall.EPERM }
	noACL.copyACL = func(*os.File, string) error { return syscall.ENOSPC }
	for _, c := range []struct {
		sys       system
		old, want fs.FileMode
	}{
		{noGroup, 0o640, 0o600}, {noGroup, 0o664, 0o644}, {noGroup, 0o604, 0o600}, {noACL, 0o664, 0o600},
	} {
		path := save(t, nil)
		must(t, os.Chmod(path, c.old))
		commit(t, create(t, path, c.sys), nil)
		if got := statOf(t, path).Mode(); got != c.want {
			t.Errorf("%v became %v, want %v", c.old, got, c.want)
		}
	}
}

// A signal's handler aborts whenever it comes, and then ends the process.
func TestAbortAtEachStep(t *testing.T) {
	eachSystem(t, func(t *testing.T, sys system) {
		for _, at := range []string{"write", "sync", "link", "close", "rename"} {
			var file *AtomicFile
			var handler sync.WaitGroup
			path := save(t, []byte("old"))
			file, err := createAtomic(path, intercept(sys, func(step string) error {
				if step == at {
					handler.Go(file.Abort)
				}
				return nil
			}))
			must(t, err)
			_, _ = file.WriteAt([]byte("new"), 0) // If this fails, so must Commit.
			want := "new"
			if file.Commit(t.Context()) != nil {
				want = "old"
			}
			handler.Wait()
			wantAlone(t, path, []byte(want))
		}
	})
}

// If Abort returned between the link and the rename, the process would end with
// a temporary file in the folder.
func TestAbortWaitsForTheMove(t *testing.T) {
	var file *AtomicFile
	aborted := make(chan struct{})
	file, err := createAtomic(save(t, nil), intercept(host, func(step string) error {
		if step == "close" {
			go func() { file.Abort(); close(aborted) }()
			select {
			case <-aborted:
				t.Error("Abort did not wait")
			case <-time.After(20 * time.Millisecond):
			}
		}
		return nil
	}))
	must(t, err)
	must(t, file.Commit(t.Context()))
	<-aborted
}

func TestFailedCommitNeedsNoAbort(t *testing.T) {
	sys, path := portable, save(t, []byte("old"))
	sys.sync = func(*os.File) error { return syscall.EIO }
	file, err := createAtomic(path, sys)
	must(t, err)
	wantError(t, file.Commit(t.Context()), syscall.EIO, path)
	wantAlone(t, path, []byte("old"))
}

func TestEachUnitIsSentToTheDiskOnce(t *testing.T) {
	var sent [][2]int64
	sys := host
	sys.startWriteback = func(_ *os.File, offset, size int64) { sent = append(sent, [2]int64{offset, size}) }
	file, err := createAtomic(save(t, nil), sys)
	must(t, err)
	defer file.Abort()
	piece := make([]byte, 100_000)
	for at := 0; at < 5*writebackSize/2; at += len(piece) {
		_, err := file.WriteAt(piece, int64(at))
		must(t, err)
	}
	if !slices.Equal(sent, [][2]int64{{0, writebackSize}, {writebackSize, writebackSize}}) {
		t.Errorf("sent %v", sent)
	}
}
