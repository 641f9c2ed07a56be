package seqfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
)

func zstdFrame(t *testing.T, text string, window int) string {
	var out strings.Builder
	w, err := zstd.NewWriter(&out, zstd.WithWindowSize(window), zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// A slowFile takes a second over each read, of the clock of a synctest bubble.
type slowFile struct {
	io.Reader
	mode         fs.FileMode
	begun, ended atomic.Int64
}

func (f *slowFile) Read(p []byte) (int, error) {
	f.begun.Add(1)
	defer f.ended.Add(1)
	time.Sleep(time.Second)
	return f.Reader.Read(p[:min(len(p), 10_000)])
}

func (f *slowFile) Stat() (fs.FileInfo, error) { return fstest.MapFS{"f": {Mode: f.mode}}.Stat("f") }

func (f *slowFile) Close() error { return nil }

func (f *slowFile) source() Source {
	return Source{Name: "in", Open: func() (io.ReadCloser, error) { return f, nil }}
}

// checkIdle waits, and fails if a read has begun meanwhile, or if more than the
// given number were under way.
func (f *slowFile) checkIdle(t *testing.T, underWay int64) {
	t.Helper()
	begun, ended := f.begun.Load(), f.ended.Load()
	if time.Sleep(time.Hour); f.begun.Load() != begun || begun-ended > underWay {
		t.Errorf("%v: at the return, %d reads had begun and %d had ended; %d began later", f.mode, begun, ended, f.begun.Load()-begun)
	}
}

func TestNoReadOutlivesAnError(t *testing.T) {
	lines := strings.Repeat("GATTACA\n", chunkSize/6)
	file := ">a\n" + lines + ">a\n" + strings.Repeat(lines, 5)
	for _, mode := range []fs.FileMode{0, fs.ModeNamedPipe} {
		synctest.Test(t, func(t *testing.T) {
			f := &slowFile{Reader: strings.NewReader(file), mode: mode}
			form{refusal: `named "a"`}.check(t, read(t, plenty, Options{Threads: 2}, f.source()))
			f.checkIdle(t, 0)
		})
	}
}

func TestOnlyAPipeIsLeftReadingAfterACancellation(t *testing.T) {
	file := ">a\n" + strings.Repeat("GATTACA\n", chunkSize)
	for mode, underWay := range map[fs.FileMode]int64{0: 0, fs.ModeNamedPipe: 1} {
		synctest.Test(t, func(t *testing.T) {
			const deadline = 60500 * time.Millisecond // in the middle of a read, past the head
			ctx, cancel := context.WithTimeout(t.Context(), deadline)
			defer cancel()
			f, start := &slowFile{Reader: strings.NewReader(file), mode: mode}, time.Now()
			_, err := Read(ctx, []Source{f.source()}, mem.NewBudget(plenty), Options{Threads: 2})
			if late := time.Since(start) - deadline; !errors.Is(err, context.DeadlineExceeded) || underWay > 0 && late > 0 {
				t.Errorf("%v: %v, %v late", mode, err, late)
			}
			f.checkIdle(t, underWay)
		})
	}
}

func TestLaterWindowIsCharged(t *testing.T) {
	const window = 4 << 20
	letters := strings.Repeat("GATTACAN", chunkSize/4)
	file := zstdFrame(t, ">a\n"+letters, 1<<10) + zstdFrame(t, letters, window)
	for _, o := range []Options{{Threads: 1}, {Threads: 2}, {Threads: 1, Alphabet: asBytes.Alphabet}, {Threads: 2, Alphabet: asBytes.Alphabet}} {
		s := source("in", file)
		if got := read(t, window-1, o, s); !pack.IsExceeded(got.err) {
			t.Errorf("%+v, with no room for the window: %v", o, got.err)
		}
		e, ok := errors.AsType[*TooLargeError](read(t, window+100_000, o, s).err)
		if !ok {
			t.Fatalf("%+v: there was room for the window and the text", o)
		}
		if got := read(t, e.Peak, o, s); got.err != nil || len(got.text) < 2*len(letters) {
			t.Errorf("%+v, in the %d bytes quoted: %v", o, e.Peak, got.err)
		}
	}
}

func TestNothingIsChargedAfterClose(t *testing.T) {
	r, w := io.Pipe()
	in, err := openStream(t.Context(), fromReader(r), 1, func(int64) {}, func(int64) error {
		t.Error("a window was charged outside Read")
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	io.WriteString(w, zstdFrame(t, cleanFASTA, 1<<10)) // It returns once the stream has read ahead.
	in.close()
}

func TestWindowsOfEarlierFilesDoNotPileUp(t *testing.T) {
	const window = 8 << 20
	file := source("in", zstdFrame(t, ">a\n"+strings.Repeat("N", chunkSize), window))
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := read(t, plenty, Options{RenameDuplicates: true}, file, file, file)
	if runtime.ReadMemStats(&after); got.err != nil || after.HeapAlloc > before.HeapAlloc+window {
		t.Errorf("the heap went from %d to %d bytes: %v", before.HeapAlloc, after.HeapAlloc, got.err)
	}
}
