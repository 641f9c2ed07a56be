package reader_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

func savedAs(t *testing.T, name string, file []byte) string {
	path := filepath.Join(t.TempDir(), name)
	insist(t, os.WriteFile(path, file, 0o666))
	return path
}

// openTrusted opens an index and checks all its blocks, so that no checksum
// stands between a query and what happens to the file next.
func openTrusted(t *testing.T, path string) *reader.Index {
	ix, err := reader.Open(path)
	insist(t, err)
	t.Cleanup(func() { ix.Close() })
	insist(t, ix.Verify(t.Context()))
	return ix
}

func skipIfOpenFilesAreLocked(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not let a mapped file be cut or replaced")
	}
}

// allRefused checks that every query that reads the file gives the error.
func (qs questionnaire) allRefused(ix *reader.Index, want error) error {
	refused, err := qs.put(ix, want)
	if err == nil && refused != len(qs)-1 { // Info reads nothing
		return errors.New("a query still answers")
	}
	return err
}

func TestTruncationWhileOpen(t *testing.T) {
	skipIfOpenFilesAreLocked(t)
	s := largeSpecimen(t, 9973)
	path := savedAs(t, "x.lri", s.file)
	ix, cuts := openTrusted(t, path), 0
	for size := len(s.file) - 1; size >= 0; size -= byEffort(16001, 2003, 13) {
		insist(t, os.Truncate(path, int64(size)))
		if err := s.questions.allRefused(ix, reader.ErrDamaged); err != nil {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
		cuts++
	}
	t.Logf("%d truncations", cuts)
}

// The questions look their record up first, which fails before they are put. So
// this test holds a record. It cuts only the trailer, where no query would fault.
func TestTruncationUnderAHeldRecord(t *testing.T) {
	skipIfOpenFilesAreLocked(t)
	file := smallSpecimen(t).file
	path := savedAs(t, "x.lri", file)
	rec, err := openTrusted(t, path).Record("a")
	insist(t, err)
	if hit, err := rec.Longest(10, 11); hit.Len() == 0 {
		t.Fatalf("the intact file gives no repeat, and %v", err)
	}
	insist(t, os.Truncate(path, int64(len(file)-1)))
	if hit, err := rec.Longest(10, 11); hit != (reader.Span{}) || !errors.Is(err, reader.ErrDamaged) {
		t.Errorf("Longest gives %v, %v", hit, err)
	}
	if hits, err := rec.AllLongest(nil, 10, 11); hits != nil || !errors.Is(err, reader.ErrDamaged) {
		t.Errorf("AllLongest gives %v, %v", hits, err)
	}
}

// during keeps three goroutines putting the questions while upset happens. Each
// answer must be right or the given error, and in the end all are the error.
func (s specimen) during(t *testing.T, ix *reader.Index, want error, upset func()) {
	var started, group sync.WaitGroup
	done := make(chan struct{})
	for range 3 {
		started.Add(1)
		group.Go(func() {
			started.Done()
			for {
				if _, err := s.questions.put(ix, want); err != nil {
					t.Error(err)
					return
				}
				select {
				case <-done:
					return
				default:
					runtime.Gosched()
				}
			}
		})
	}
	started.Wait()
	upset()
	close(done)
	group.Wait()
	insist(t, s.questions.allRefused(ix, want))
}

func TestTruncationRacesWithQueries(t *testing.T) {
	skipIfOpenFilesAreLocked(t)
	s := largeSpecimen(t, 997)
	for round := range byEffort(1, 5, 500) {
		path := savedAs(t, "x.lri", s.file)
		s.during(t, openTrusted(t, path), reader.ErrDamaged, func() {
			if err := os.Truncate(path, int64(round*7919%(len(s.file)/2))); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestCloseRacesWithEveryQuery(t *testing.T) {
	s := smallSpecimen(t)
	path := savedAs(t, "x.lri", s.file)
	for range byEffort(10, 100, 20000) {
		ix := openTrusted(t, path)
		s.during(t, ix, reader.ErrClosed, func() {
			if err := errors.Join(ix.Close(), ix.Close()); err != nil {
				t.Error(err)
			}
		})
	}
}

// An iterator is between reads while its caller runs.
func TestCloseInsideAnIterator(t *testing.T) {
	ix := openTrusted(t, savedAs(t, "x.lri", largeSpecimen(t, 9973).file))
	rec, err := ix.Record("tiles")
	insist(t, err)
	err = noteEach(rec.LLRc(reader.Span{End: rec.Len()}), func(reader.Span) {
		if _, err := rec.Longest(0, 1); err == nil {
			insist(t, ix.Close())
			runtime.GC()
		}
	})
	if !errors.Is(err, reader.ErrClosed) {
		t.Errorf("the iterator ends with %v", err)
	}
}

func TestRebuildWhileOpen(t *testing.T) {
	skipIfOpenFilesAreLocked(t)
	s := smallSpecimen(t)
	path := savedAs(t, "x.lri", s.file)
	old, err := reader.Open(path)
	insist(t, err)
	defer old.Close()
	_, err = builder.BuildFrom(t.Context(), path, "new", strings.NewReader(">new\nACGTACGT\n"), builder.Options{})
	insist(t, err)
	_, err = s.questions.put(old, nil)
	insist(t, err)
	_, err = openTrusted(t, path).Record("new")
	insist(t, err)
}

// heldByProcess counts this process's open descriptors and its mappings of
// files in a folder.
func heldByProcess(t *testing.T, folder string) (descriptors, mappings int) {
	open, err := os.ReadDir("/proc/self/fd")
	insist(t, err)
	maps, err := os.ReadFile("/proc/self/maps")
	insist(t, err)
	return len(open), bytes.Count(maps, []byte(folder))
}

func TestOpenAndCloseLeakNothing(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the test counts through /proc")
	}
	s := smallSpecimen(t)
	good := savedAs(t, "good.lri", s.file)
	badTrailer := bytes.Clone(s.file)
	badTrailer[len(badTrailer)-1] = 0
	bad := []string{ // refused before mapping, by the container, and by the reader
		savedAs(t, "short.lri", s.file[:100]),
		savedAs(t, "trailer.lri", badTrailer),
		savedAs(t, "hollow.lri", reassemble(t, nil)),
	}
	folder := filepath.Dir(filepath.Dir(good))
	openTrusted(t, good)
	descriptors, mappings := heldByProcess(t, folder)
	if mappings != 1 {
		t.Fatalf("one open index shows as %d mappings", mappings)
	}
	var closed []*reader.Index
	for i := range byEffort(1000, 10000, 10000) {
		ix, err := reader.Open(good)
		insist(t, err)
		insist(t, ix.Close())
		closed = append(closed, ix)
		if _, err := reader.Open(bad[i%len(bad)]); !errors.Is(err, reader.ErrDamaged) {
			t.Fatal(err)
		}
	}
	if d, m := heldByProcess(t, folder); d > descriptors || m != mappings {
		t.Errorf("descriptors went from %d to %d, mappings from %d to %d", descriptors, d, mappings, m)
	}
	runtime.KeepAlive(closed)
}
