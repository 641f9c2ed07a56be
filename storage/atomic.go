package storage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// An AtomicFile becomes its target only when it is complete and synced. Where
// the system allows, it has no name until then, so that not even a killed
// process leaves it behind. Its errors are *[fs.PathError] of the target.
type AtomicFile struct {
	sys    system
	file   *os.File
	path   string // the target, as the caller named it
	target string // the same, with links followed

	mu   sync.Mutex // keeps Abort from coming between the link and the rename
	temp string     // the file's name until it is renamed, if it has one
}

// CreateAtomic starts a file that Commit will put at path. It makes the
// temporary file at once, so that an unwritable target fails early. A symbolic
// link is followed and kept, even if it leads nowhere yet. A folder, pipe, device
// or read-only file is refused.
//
// A new file's mode is 0666 less the umask. One that replaces another takes its
// mode, group and, if the process may give it away, its owner; on Linux its
// access control list too. It is at no time open to more users than the old one.
//
// Follow CreateAtomic with a deferred [AtomicFile.Abort].
func CreateAtomic(path string) (*AtomicFile, error) { return createAtomic(path, host) }

func createAtomic(path string, sys system) (*AtomicFile, error) {
	a := &AtomicFile{sys: sys, path: path}
	target, old, err := resolveTarget(path)
	if err != nil {
		return nil, a.failure(err)
	}
	a.target = target
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode() & 0o600 // private, until Commit knows who may read it
	}
	if a.file, err = sys.createUnnamed(filepath.Dir(target), mode); err != nil {
		a.temp = a.tempName()
		a.file, err = sys.createNamed(a.temp, mode)
	}
	if err != nil {
		return nil, a.failure(err)
	}
	return a, nil
}

func (a *AtomicFile) tempName() string {
	return filepath.Join(filepath.Dir(a.target), fmt.Sprintf(".lrindex-%016x.tmp", rand.Uint64()))
}

// failure reports an error against the target, not the temporary file.
func (a *AtomicFile) failure(err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: a.path, Err: withoutPath(err)}
}

func withoutPath(err error) error {
	switch e := err.(type) {
	case *fs.PathError:
		return e.Err
	case *os.LinkError:
		return e.Err
	}
	return err
}

// writebackSize is the unit in which a file is sent to the disk while it is written.
const writebackSize = 2 << 20

// WriteAt implements [io.WriterAt], and is safe for concurrent use. It sends each
// unit of the file to the disk as its end is written, so that the final sync has
// little left to wait for.
func (a *AtomicFile) WriteAt(p []byte, offset int64) (int, error) {
	n, err := a.sys.write(a.file, p, offset)
	if start, end := offset&^(writebackSize-1), (offset+int64(n))&^(writebackSize-1); start < end {
		a.sys.startWriteback(a.file, start, end-start)
	}
	return n, a.failure(err)
}

// CheckRewrite fails if the file can only be written in sequence, as on many
// mounts of cloud storage. Call it before the first write. It may write a zero at
// the file's start.
func (a *AtomicFile) CheckRewrite() error {
	zero := []byte{0}
	if _, err := a.WriteAt(zero, 0); err != nil {
		return err
	}
	// File systems refuse in many ways, so any error counts.
	if _, err := a.sys.write(a.file, zero, 0); err != nil {
		return a.failure(fmt.Errorf("its file system only writes in sequence (%w), and this format needs to seek; "+
			"write it to a local disk and copy it there, or give rclone mount --vfs-cache-mode writes", withoutPath(err)))
	}
	return nil
}

// Commit syncs the file and moves it into place. After a failure or a
// cancellation the target is as it was, and no temporary file is left. The one
// exception says so in its error: the folder could not be synced after the move.
func (a *AtomicFile) Commit(ctx context.Context) error {
	defer a.Abort()
	if err := ctx.Err(); err != nil {
		return err
	}
	// The target is looked at anew, as its mode may have changed during a long write.
	if old, err := os.Stat(a.target); err == nil {
		a.takePermissions(old)
	}
	if err := a.sys.sync(a.file); err != nil {
		return a.failure(err)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := a.moveIntoPlace(); err != nil {
		return a.failure(err)
	}
	if err := a.sys.syncFolder(filepath.Dir(a.target)); err != nil {
		return fmt.Errorf("%s is written, but may not survive a power cut: %w", a.path, err)
	}
	return nil
}

// takePermissions opens the file to those who may use old. Where a step fails,
// as all do on a file system with no modes, the file errs on the private side.
func (a *AtomicFile) takePermissions(old fs.FileInfo) {
	const unchanged = -1
	mode := old.Mode().Perm()
	user, group, known := ownerOf(old)
	switch {
	case known && a.sys.chown(a.file, unchanged, group) != nil:
		// The group is another one, so it and everyone else get what both had.
		both := mode & (mode >> 3) & 0o007
		mode = mode&0o700 | both<<3 | both
	case a.sys.copyACL(a.file, a.target) != nil:
		mode &= 0o700
	}
	_ = a.file.Chmod(mode)
	if known {
		_ = a.sys.chown(a.file, user, unchanged)
	}
}

func (a *AtomicFile) moveIntoPlace() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.temp == "" {
		// A link cannot replace a file, so it takes a name and a rename.
		temp := a.tempName()
		if err := a.sys.link(a.file, temp); err != nil {
			return err
		}
		a.temp = temp
	}
	if err := a.sys.close(a.file); err != nil {
		return err
	}
	if err := a.sys.rename(a.temp, a.target); errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("its file system cannot rename a file (%w); write it to a local disk and copy it there", withoutPath(err))
	} else if err != nil {
		return err
	}
	a.temp = ""
	return nil
}

// Abort discards the file. After Commit or Abort it does nothing. It may be
// called while another goroutine writes or commits, which then fails unless the
// file is already in place.
func (a *AtomicFile) Abort() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if info, err := a.file.Stat(); err == nil && info.Size() == 0 && a.temp != "" {
		// An rclone mount stores a file that was never written only after Close has
		// returned, which is too late for Remove.
		_, _ = a.file.Write([]byte{0})
	}
	a.file.Close()
	if a.temp != "" {
		os.Remove(a.temp)
	}
}
