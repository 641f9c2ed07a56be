package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const sample = ">a\nACGT\n"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func through(w io.WriteCloser, out *bytes.Buffer, text string) []byte {
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.Bytes()
}

func gzipped(text string) []byte {
	var out bytes.Buffer
	return through(gzip.NewWriter(&out), &out, text)
}

func bgzfBlock(text string) []byte {
	var out bytes.Buffer
	w := must(gzip.NewWriterLevel(&out, gzip.HuffmanOnly))
	w.Extra = []byte("BC\x02\x00..")
	block := through(w, &out, text)
	binary.LittleEndian.PutUint16(block[16:], uint16(len(block)-1))
	return block
}

func bgzipped(text string, blockSize int) (file []byte) {
	for part := range slices.Chunk([]byte(text), blockSize) {
		file = append(file, bgzfBlock(string(part))...)
	}
	return append(file, bgzfBlock("")...)
}

// compressedSamples returns sample in each format, by the format's name.
func compressedSamples() map[string][]byte {
	var z, x bytes.Buffer
	return map[string][]byte{
		"gzip": gzipped(sample),
		"BGZF": bgzipped(sample, 3),
		"zstd": through(must(zstd.NewWriter(&z)), &z, sample),
		"xz":   through(must(xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&x)), &x, sample),
		// From the bzip2 program, as Go has no encoder.
		"bzip2": must(hex.DecodeString("425a6839314159265359270b89030000014f00001000012880040020002000310c010699a41638145dc914e142409c2e240c")),
	}
}

// stride is the step through the bytes of a file.
func stride() int {
	if testing.Short() {
		return 10
	}
	return 1
}

func readAll(file []byte, threads int) (string, *Reader, error) {
	r := NewReader(bytes.NewReader(file), threads)
	defer r.Close()
	text, err := io.ReadAll(r)
	return string(text), r, err
}

func TestEveryMemberIsRead(t *testing.T) {
	for name, file := range compressedSamples() {
		for members := 1; members <= 3; members++ {
			text, r, err := readAll(bytes.Repeat(file, members), members)
			if err != nil || text != strings.Repeat(sample, members) || r.Compression() != name || r.Warnings() != nil {
				t.Errorf("%d of %s: %q as %q, %v, %q", members, name, text, r.Compression(), err, r.Warnings())
			}
		}
		text, err := io.ReadAll(NewReader(iotest.OneByteReader(bytes.NewReader(file)), 1))
		if err != nil || string(text) != sample {
			t.Errorf("%s a byte at a time: %q, %v", name, text, err)
		}
	}
}

func TestPlainContentIsUntouched(t *testing.T) {
	for _, want := range []string{"", "B", "BZh", "BZh9 is how bzip2 starts", "\x1f", "(a)", "P*M", "\ufeffa\r\n\x00"} {
		if text, r, err := readAll([]byte(want), 1); err != nil || text != want || r.Compression() != "" {
			t.Errorf("%q: %q as %q, %v", want, text, r.Compression(), err)
		}
	}
}

func TestCompressedOverAgain(t *testing.T) {
	file := gzipped(string(compressedSamples()["xz"]))
	if text, r, err := readAll(file, 1); err != nil || text != sample || r.Compression() != "gzip, xz" {
		t.Errorf("%q as %q, %v", text, r.Compression(), err)
	}
	for range 3 {
		file = gzipped(string(file))
	}
	if _, _, err := readAll(file, 1); err == nil || !strings.Contains(err.Error(), "more than 4 times") {
		t.Errorf("five layers: %v", err)
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	for name, file := range compressedSamples() {
		two := bytes.Repeat(file, 2)
		for n := 6; n < len(two); n += stride() { // Six bytes hold any magic number.
			if _, _, err := readAll(two[:n], 2); n != len(file) && (err == nil || !strings.Contains(err.Error(), "cut short")) {
				t.Errorf("%s cut to %d of twice %d bytes: %v", name, n, len(file), err)
			}
		}
	}
}

func TestDamageNeverChangesTheContent(t *testing.T) {
	for name, file := range compressedSamples() {
		for i := 10; i < len(file); i += stride() {
			damaged := bytes.Clone(file)
			damaged[i] ^= 0x04
			if text, _, err := readAll(damaged, 2); err == nil && text != sample {
				t.Errorf("%s with byte %d changed: %q", name, i, text)
			}
		}
	}
}

func TestWhatFollowsGzip(t *testing.T) {
	for _, format := range []string{"gzip", "BGZF"} {
		file := compressedSamples()[format]
		for _, stray := range []string{"x", "garbage\n", "\x00\x00\x00\x00", "\x00\x00\x01\n\t\x07index", strings.Repeat("\x00", 100_000)} {
			text, r, err := readAll(slices.Concat(file, []byte(stray)), 1)
			if err != nil || text != sample || len(r.Warnings()) != 1 || !strings.Contains(r.Warnings()[0], "stray bytes") {
				t.Errorf("%s and %.20q: %q, %v, %q", format, stray, text, err, r.Warnings())
			}
		}
		for _, more := range []string{sample, "chr1\t1\t2\n", "\x00\x00" + string(file), string(compressedSamples()["zstd"])} {
			if _, _, err := readAll(slices.Concat(file, []byte(more)), 1); err == nil || !strings.Contains(err.Error(), "joined on") {
				t.Errorf("%s and %q: %v", format, more, err)
			}
		}
	}
}

func TestBGZFKeepsItsOrderOnThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := make([]byte, 100_000)
	for i := range text {
		text[i] = "ACGT"[random.IntN(4)]
	}
	file := slices.Concat(bgzipped(string(text), 2500), gzipped(sample), bgzipped(string(text), 65280))
	for _, threads := range []int{1, 2, 9} {
		if got, _, err := readAll(file, threads); err != nil || got != string(text)+sample+string(text) {
			t.Errorf("%d threads: %d bytes, %v", threads, len(got), err)
		}
	}
}

func TestMemoryIsTheWindow(t *testing.T) {
	var z, x bytes.Buffer
	text := strings.Repeat(sample, 1<<15)
	for want, file := range map[int64][]byte{
		0:       gzipped(sample),
		1 << 17: through(must(zstd.NewWriter(&z, zstd.WithWindowSize(1<<17))), &z, text),
		6 << 15: through(must(xz.WriterConfig{DictCap: 3 << 15}.NewWriter(&x)), &x, sample),
	} {
		if _, r, err := readAll(file, 1); err != nil || r.Memory() != want {
			t.Errorf("%s: %d bytes, %v; want %d", r.Compression(), r.Memory(), err, want)
		}
	}
}

func TestReadErrorsComeThrough(t *testing.T) {
	broken := errors.New("broken")
	files := compressedSamples()
	files["plain"] = []byte("\xff\xfea\x00\xef\xbb")
	for name, file := range files {
		for n := len(file); n >= 0; n -= stride() {
			r := NewReader(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(broken)), 1)
			if _, err := io.ReadAll(Text(r)); !errors.Is(err, broken) {
				t.Errorf("%s failing after %d bytes: %v", name, n, err)
			}
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, file := range compressedSamples() {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		read := func(src io.Reader, threads int) ([]byte, error) {
			r := NewReader(src, threads)
			defer r.Close()
			r.ReserveWith(upTo(1 << 25)) // A larger window makes the fuzzer crawl.
			return io.ReadAll(io.LimitReader(r, 1<<20))
		}
		one, err1 := read(bytes.NewReader(file), 1)
		two, err2 := read(iotest.OneByteReader(bytes.NewReader(file)), 2)
		if len(one) < 1<<20 && ((err1 == nil) != (err2 == nil) || err1 == nil && !bytes.Equal(one, two)) {
			t.Errorf("at once: %q, %v; by bytes: %q, %v", one, err1, two, err2)
		}
	})
}

func TestXZPadding(t *testing.T) {
	padded := slices.Concat(compressedSamples()["xz"], make([]byte, 8192))
	if text, _, err := readAll(bytes.Repeat(padded, 2), 1); err != nil || text != sample+sample {
		t.Errorf("%q, %v", text, err)
	}
}
