package input

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

var errOverLimit = errors.New("over the limit")

// upTo returns a function for ReserveWith that grants limit bytes in all.
func upTo(limit int64) func(int64) error {
	var used atomic.Int64
	return func(n int64) error {
		if used.Add(n) > limit {
			return errOverLimit
		}
		return nil
	}
}

func zstdWithWindow(text string, window int) []byte {
	var out bytes.Buffer
	return through(must(zstd.NewWriter(&out, zstd.WithWindowSize(window), zstd.WithEncoderConcurrency(1))), &out, text)
}

func xzWith(text string, c xz.WriterConfig) []byte {
	var out bytes.Buffer
	return through(must(c.NewWriter(&out)), &out, text)
}

func TestLaterWindowsAreReservedFirst(t *testing.T) {
	long := strings.Repeat(sample, 1<<15)
	for name, file := range map[string][]byte{
		"zstd": slices.Concat(zstdWithWindow(sample, 1<<10), zstdWithWindow(long, 1<<20)),
		"xz":   slices.Concat(xzWith(sample, xz.WriterConfig{DictCap: 1 << 12}), xzWith(long, xz.WriterConfig{DictCap: 1 << 20})),
	} {
		for threads := 1; threads <= 2; threads++ {
			if text, r, err := readAll(file, threads); err != nil || text != sample+long || r.Memory() < 1<<20 || r.Memory() > 3<<20 {
				t.Errorf("%s: %d bytes in %d of memory, %v", name, len(text), r.Memory(), err)
			}
			r := NewReader(bytes.NewReader(file), threads)
			r.ReserveWith(upTo(1<<20 - 1))
			if text, err := io.ReadAll(r); len(text) > len(sample) || !errors.Is(err, errOverLimit) || err.Error() != errOverLimit.Error() {
				t.Errorf("%s within a limit: %d bytes, %v", name, len(text), err)
			}
			r.Close()
		}
	}
}

func TestGrowingWindowsAreNotSummed(t *testing.T) {
	var file []byte
	encoder := must(zstd.NewWriter(nil, zstd.WithSingleSegment(true)))
	for size := 2000; size <= 2100; size++ {
		file = encoder.EncodeAll(make([]byte, size), file)
	}
	if _, r, err := readAll(file, 1); err != nil || r.Memory() != 3*2100 {
		t.Errorf("%d bytes, %v", r.Memory(), err)
	}
}

// Random bytes are stored as they are, and a run is one byte and a count.
func TestEveryKindOfBlockIsWalked(t *testing.T) {
	if testing.Short() {
		t.Skip("a block is as large as 128 KiB")
	}
	noise := make([]byte, 140_000)
	rand.NewChaCha8([32]byte{}).Read(noise)
	text := string(noise) + strings.Repeat("N", 300_000) + strings.Repeat(sample, 9000)
	files := [][]byte{zstdWithWindow(text, 1<<16), xzWith(text, xz.WriterConfig{DictCap: 1 << 16, BlockSize: 200_001})}
	for _, file := range files {
		if got, r, err := readAll(bytes.Repeat(file, 2), 2); err != nil || got != text+text {
			t.Errorf("%s: %d bytes, %v", r.Compression(), len(got), err)
		}
	}
	for _, c := range []xz.WriterConfig{{NoCheckSum: true}, {CheckSum: xz.CRC32}, {CheckSum: xz.SHA256}} {
		c.DictCap, c.BlockSize = 1<<12, 3
		if got, _, err := readAll(bytes.Repeat(xzWith(sample, c), 2), 1); err != nil || got != sample+sample {
			t.Errorf("%+v: %q, %v", c, got, err)
		}
	}
}

func TestZstdAfterAnySkippableFrame(t *testing.T) {
	for first := byte(0x50); first <= 0x5f; first++ {
		skippable := append([]byte{first}, "\x2a\x4d\x18\x03\x00\x00\x00abc"...)
		if text, _, err := readAll(slices.Concat(skippable, compressedSamples()["zstd"], skippable), 1); err != nil || text != sample {
			t.Errorf("%#x: %q, %v", first, text, err)
		}
	}
}

func TestZerosAfterAStream(t *testing.T) {
	for _, name := range []string{"zstd", "bzip2"} {
		for _, zeros := range []int{1, 2, 3, 512, 100_000} {
			text, r, err := readAll(slices.Concat(compressedSamples()[name], make([]byte, zeros)), 2)
			want := fmt.Sprintf("ignored %d stray bytes after the end of the %s stream", zeros, name)
			if err != nil || text != sample || !slices.Equal(r.Warnings(), []string{want}) {
				t.Errorf("%s and %d zeros: %q, %v, %q", name, zeros, text, err, r.Warnings())
			}
		}
	}
}

func TestContentAfterAStreamIsRefused(t *testing.T) {
	for _, name := range []string{"zstd", "xz", "bzip2"} {
		for _, more := range []string{sample, "\x00\x00\x00\x00" + sample, string(gzipped(sample))} {
			if _, _, err := readAll(slices.Concat(compressedSamples()[name], []byte(more)), 1); err == nil || !strings.Contains(err.Error(), "joined on") {
				t.Errorf("%s and %q: %v", name, more, err)
			}
		}
	}
}

func TestUnsupportedStreamsAreNotCalledDamaged(t *testing.T) {
	for want, file := range map[string]string{
		// From the xz program.
		"xz --x86":   "fd377a585a000004e6d6b4460201040021010000da33ad030100073e610a414347540a006ee094ec33738eea00012008bb19d9bb1fb6f37d010000000004595a",
		"xz --delta": "fd377a585a000004e6d6b44602010301002101002895101a0100073e23a93702040db6006ee094ec33738eea00012008bb19d9bb1fb6f37d010000000004595a",
		// A frame that names dictionary 7, with one empty block.
		"needs the dictionary": "28b52ffd210700010000",
		// An empty skippable frame, then the lz4 program's output.
		"compressed with lz4": "502a4d180000000004224d186440a7080000803e610a414347540a00000000ede05e69",
	} {
		_, _, err := readAll(must(hex.DecodeString(file)), 1)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestLZMAOfAnyPresetIsIdentified(t *testing.T) {
	for _, c := range []lzma.WriterConfig{
		{DictCap: 1 << 12}, {DictCap: 1 << 18}, {DictCap: 3 << 19},
		{DictCap: 1 << 16, Size: int64(len(sample))},
		{DictCap: 1 << 16, Properties: &lzma.Properties{LC: 1, LP: 2}},
	} {
		var out bytes.Buffer
		if what := Identify(through(must(c.NewWriter(&out)), &out, sample)); !strings.Contains(what, "lzma") {
			t.Errorf("%+v: %q", c, what)
		}
	}
	for _, other := range []string{"] is a bracket, in a text", strings.Repeat("\x00", 20), "\x01\x00\x00\x10" + strings.Repeat("\x00", 20)} {
		if what := Identify([]byte(other)); what != "" {
			t.Errorf("%q is %s", other, what)
		}
	}
}

func TestDictionariesOfEarlierBlocksDoNotPileUp(t *testing.T) {
	file := bytes.Repeat(xzWith(sample, xz.WriterConfig{DictCap: largeDictionary}), 5)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	_, r, err := readAll(file, 1)
	if runtime.ReadMemStats(&after); err != nil || int64(after.HeapAlloc-before.HeapAlloc) > r.Memory() {
		t.Errorf("the heap grew by %d bytes, with %d counted: %v", after.HeapAlloc-before.HeapAlloc, r.Memory(), err)
	}
}

func TestDamageIsNotTakenForAFilter(t *testing.T) {
	file := compressedSamples()["xz"]
	file[12+bytes.IndexByte(file[12:], 0x21)] = 0x03 // LZMA2's number, in the header of the first block
	if _, _, err := readAll(file, 1); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Error(err)
	}
}
