package seqfile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"github.com/ulikunitz/xz"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

func gzipped(text string) string {
	var out strings.Builder
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	fmt.Fprint(w, text)
	w.Close()
	return out.String()
}

func onDisk(path string) Source {
	return Source{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

func fromReader(r io.Reader) Source {
	return Source{Name: "in", Open: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}

func TestCompressedInput(t *testing.T) {
	file := gzipped(cleanFASTA)
	long := gzipped(">a\n" + strings.Repeat("ACGT\n", chunkSize))
	checkForms(t, []form{
		{name: "members", file: gzipped(cleanFASTA[:7]) + gzipped(cleanFASTA[7:]), text: cleanText},
		{name: "2bit", file: gzipped(twoBitFile(binary.BigEndian, 0, "a", "ACG")), text: "dna a=ACG"},
		{name: "as bytes", file: file, options: asBytes, text: "bytes in=" + cleanFASTA},
		{name: "stray bytes", file: file + "\x00\x01\x02", text: cleanText, warning: "in: ignored 3 stray bytes"},
		{name: "cut short", file: file[:len(file)-1], refusal: "in: the gzip stream is cut short"},
		{name: "cut short after the head", file: long[:len(long)-9], refusal: "in: the gzip stream is cut short"},
		{name: "cut short as bytes", file: long[:len(long)-9], options: asBytes, refusal: "in: the gzip stream is cut short"},
	})
}

func TestOtherKindsOfFile(t *testing.T) {
	var tarred, zipped strings.Builder
	files, tw, zw := fstest.MapFS{"a.fa": {Data: []byte(cleanFASTA)}}, tar.NewWriter(&tarred), zip.NewWriter(&zipped)
	lri := storage.NewBuffer()
	_, err := lri.Commit(t.Context())
	if err := errors.Join(err, tw.AddFS(files), tw.Close(), zw.AddFS(files), zw.Close()); err != nil {
		t.Fatal(err)
	}
	checkForms(t, []form{
		{name: "BAM", file: gzipped("BAM\x01\x00\x00\x00\x00"), refusal: "in: this is a BAM file … samtools fasta"},
		{name: "CRAM", file: "CRAM\x03\x00", refusal: "a CRAM file"},
		{name: "SAM", file: "@HD\tVN:1.6\n", refusal: "a SAM file"},
		{name: "zip", file: zipped.String(), refusal: "a zip archive"},
		{name: "tar", file: gzipped(tarred.String()), refusal: "a tar archive … Options.Alphabet = index.Bytes"},
		{name: "tar as bytes", file: tarred.String(), options: asBytes, text: "bytes in=" + tarred.String()},
		{name: "RTF", file: `{\rtf1\ansi >a\par ACGT}`, options: asDNA, refusal: "an RTF document; save it as plain text"},
		{name: "index", file: string(lri.Bytes()), refusal: "an lrindex index"},
		{name: "empty", file: "", refusal: "in: the file is empty"},
		{name: "empty once decompressed", file: gzipped(""), options: asBytes, refusal: "the file is empty"},
		{name: "white space", file: "\ufeff\r\n", refusal: "empty but for white space"},
	})
	folder := t.TempDir()
	form{refusal: folder + ": this is a folder"}.check(t, read(t, plenty, Options{}, onDisk(folder)))
	if got := read(t, plenty, Options{}, onDisk(filepath.Join(folder, "none"))); !errors.Is(got.err, os.ErrNotExist) {
		t.Errorf("a missing file: %v", got.err)
	}
}

func TestSeveralFiles(t *testing.T) {
	got := read(t, plenty, Options{}, source("1", ">x\nAC"), source("2", gzipped(cleanFASTQ)), source("3", ">y"), source("4", ">z\nG"))
	form{text: "dna x=AC a=ACGTACGTACGGTT b=TTGA y= z=G"}.check(t, got)
	if got.formats != "FASTA, FASTQ (gzip)" {
		t.Errorf("formats: %s", got.formats)
	}
	for _, c := range []struct {
		form
		first, second string
	}{
		{form{text: "bytes one.txt=ab two.txt=\x00c"}, "ab", "\x00c"},
		{form{text: "dna x=AC two.txt=GT", options: asDNA}, ">x\nAC", "GT"},
		{form{refusal: "one.txt is a sequence file and d/two.txt is not"}, ">x\nAC", "GT"},
		{form{refusal: "two.txt is a sequence file and d/one.txt is not"}, "hello", ">x\nAC"},
		{form{refusal: `d/two.txt: line 1: record 3 is named "b", and so is record 2 (d/one.txt: line 4)`}, cleanFASTA, ">b\nA"},
	} {
		c.check(t, read(t, plenty, c.options, source("d/one.txt", c.first), source("d/two.txt", c.second)))
	}
}

func TestFilesOnDiskWithProgress(t *testing.T) {
	letters := strings.Repeat("GATTACA", chunkSize/2)
	for _, content := range []string{">a\n" + letters, gzipped(">a\n" + letters)} {
		s := onDisk(filepath.Join(t.TempDir(), "a"))
		if s.Size = int64(len(content)); os.WriteFile(s.Name, []byte(content), 0o600) != nil {
			t.Fatal("cannot write", s.Name)
		}
		for threads := 1; threads <= 2; threads++ {
			var last int64
			progress := func(done, total int64) {
				if done < last || total != s.Size+5 {
					t.Errorf("progress went from %d to %d of %d", last, done, total)
				}
				last = done
			}
			got := read(t, plenty, Options{Threads: threads, Progress: progress}, s, source("b", ">b\nAC"))
			if (form{text: "dna a=" + letters + " b=AC"}).check(t, got); last != s.Size+5 {
				t.Errorf("progress ended at %d of %d", last, s.Size+5)
			}
		}
	}
}

func TestReadErrorIsNotAnEnd(t *testing.T) {
	broken := errors.New("broken")
	r := io.MultiReader(strings.NewReader(">a\n"+strings.Repeat("ACGT\n", chunkSize)), iotest.ErrReader(broken))
	if got := read(t, plenty, Options{}, fromReader(r)); !errors.Is(got.err, broken) {
		t.Errorf("got %v", got.err)
	}
}

func TestCancellingASilentPipe(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		fmt.Fprint(w, ">a\nAC")
		cancel()
	}()
	if _, err := Read(ctx, []Source{fromReader(r)}, mem.NewBudget(plenty), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSizePastTheLimitIsRefusedAtOnce(t *testing.T) {
	s := source("in", "some text")
	s.Size = index.MaxPositions
	form{refusal: "in: the input has more than 2^40"}.check(t, read(t, plenty, Options{}, s))
}

func TestDescriptionsCostNoMemory(t *testing.T) {
	s := source("in", ">a "+strings.Repeat("x", 16<<20)+"\nACGT")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	form{text: "dna a=ACGT"}.check(t, read(t, 4<<10, Options{}, s))
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestLongLinesCostOnlyTheirLetters(t *testing.T) {
	long := strings.Repeat(" ", 8<<20)
	s := source("in", ">a\nACGT\nAC"+long+"GT\n;"+long+"\nAC")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	form{text: "dna a=ACGTACGTAC"}.check(t, read(t, 4<<10, Options{}, s))
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestWindowIsCharged(t *testing.T) {
	var file strings.Builder
	w, err := xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&file)
	if err != nil {
		t.Fatal(err)
	}
	fmt.Fprint(w, cleanFASTA)
	w.Close()
	form{text: cleanText}.check(t, read(t, 1<<18, Options{}, source("in", file.String())))
	if got := read(t, 1<<16, Options{}, source("in", file.String())); !pack.IsExceeded(got.err) {
		t.Errorf("with room for the text alone: %v", got.err)
	}
}

func TestTooLargeTellsWhatSuffices(t *testing.T) {
	var tiny bytes.Buffer
	for i := range 8000 {
		fmt.Fprintf(&tiny, ">read%d\nACNGT\n", i%7000)
	}
	for name, file := range map[string]string{
		"records":  tiny.String(),
		"segments": ">a\n" + strings.Repeat("ACGTN", 70_000),
		"protein":  ">p\n" + strings.Repeat(peptide+"X", 9000),
		"bytes":    strings.Repeat("some text ", 30_000),
		"contig":   "LOCUS       C 500000 bp\nCONTIG      gap()\n//\n",
	} {
		whole, err := Read(t.Context(), []Source{source("in", file)}, mem.NewBudget(plenty), renaming)
		if err != nil {
			t.Fatal(err)
		}
		want := whole.Text
		other := int64(16*len(want.Segments) + 8*len(want.Starts) + len(want.Names) + 8*len(want.NameStarts))
		for _, limit := range []int64{0, 100_000} {
			got := read(t, limit, renaming, source("in", file))
			e, ok := errors.AsType[*TooLargeError](got.err)
			if !ok || e.Alphabet != want.Alphabet || e.Positions != want.Len || e.Bits < want.Bits ||
				e.Segments < int64(len(want.Segments)) || e.Other < other || e.Other > 2*other+1000 {
				t.Fatalf("%s in %d bytes: %#v", name, limit, got.err)
			}
			form{text: show(want), warning: strings.TrimSpace(read(t, plenty, renaming, source("in", file)).warnings)}.
				check(t, read(t, e.Peak, renaming, source("in", file)))
		}
		whole.Free()
	}
}
