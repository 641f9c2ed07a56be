package storage

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"
)

func TestTinyFileSpelledOut(t *testing.T) {
	word := func(v uint64) string { return string(le.AppendUint64(nil, v)) }
	table := word(0x44bc2cf5ad770999) // the published XXH64 of "abc"
	directory := "TEXT\x01\x00\x00\x00" + word(64) + word(3) + word(128)
	head := "\x89LRI\r\n\x1a\n\x01\x00\x00\x00\x01\x00\x00\x00" + word(176) + word(128) + word(136) +
		word(xxhash.Sum64String(table)) + word(xxhash.Sum64String(directory))
	sum := xxhash.Sum64String(head)
	want := head + word(sum) + "abc" + strings.Repeat("\x00", 61) + table + directory + word(sum|1<<63)
	if got := encode(t, []part{{"TEXT", true, []byte("abc")}}); string(got) != want {
		t.Errorf("got\n%x\nwant\n%x", got, want)
	}
}

// sampleParts names the parts of a sample file, each with its end offset.
var sampleParts = []struct {
	name string
	end  int
}{
	{"header", 64},
	{"section ONE  fails", 69},
	{"padding after section ONE", 128},
	{"section MANY fails", 8420},
	{"padding after section MANY", 8448},
	{"section EVEN fails", 12544},
	{"checksum table", 12584},
	{"directory", 12712},
	{"trailer", 12720},
}

// loadAndVerify returns the first error of opening and verifying data, having
// checked that no section reads as anything but parts.
func loadAndVerify(t *testing.T, data []byte, parts []part) error {
	f, err := Load(data, known)
	if err != nil {
		return err
	}
	for _, p := range parts {
		if got, err := readSection(f, p.tag); err == nil && !bytes.Equal(got, p.data) {
			t.Fatalf("section %s reads wrongly", p.tag)
		}
	}
	return f.Verify(t.Context())
}

func TestEveryChangedByteIsNamed(t *testing.T) {
	parts := sample(1)
	data := encode(t, parts)
	must(t, loadAndVerify(t, data, parts))
	at := 0
	for _, region := range sampleParts {
		for ; at < region.end; at++ {
			if testing.Short() && at%11 != 0 {
				continue
			}
			data[at] ^= 1 << (at % 8)
			want := ErrDamaged
			if le.Uint32(data[8:]) > 1 {
				want = ErrNewerVersion
			}
			wantError(t, loadAndVerify(t, data, parts), want, region.name)
			data[at] ^= 1 << (at % 8)
		}
	}
	if at != len(data) {
		t.Errorf("the file has %d bytes, want %d", len(data), at)
	}
}

func TestEveryOtherLengthIsRefused(t *testing.T) {
	data := encode(t, sample(1))
	for n := 1; n < len(data); n++ {
		_, err := Load(data[:n], known)
		wantError(t, err, ErrDamaged, "truncated")
	}
	_, err := Load(append(data, 0), known)
	wantError(t, err, ErrDamaged, "12721 bytes long")
}

func TestNewerVersionIsNotCalledDamaged(t *testing.T) {
	_, err := Load([]byte(magic+"\x02\x00\x00\x00 and a layout yet unknown"), known)
	wantError(t, err, ErrNewerVersion, "upgrade lrindex")
	if strings.Contains(err.Error(), "damaged") {
		t.Error(err)
	}
}

func TestUnknownSections(t *testing.T) {
	parts := slices.Insert(sample(1), 1, part{"NEXT", false, []byte("future")})
	must(t, loadAndVerify(t, encode(t, parts), parts))
	parts[1].required = true
	_, err := Load(encode(t, parts), known)
	wantError(t, err, ErrNewerVersion, "section NEXT")
}

func TestVerifyRechecksAndCancels(t *testing.T) {
	data := encode(t, sample(1))
	f, err := Load(data, known)
	must(t, err)
	must(t, f.Verify(t.Context()))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	wantError(t, f.Verify(ctx), context.Canceled, "")
	for at, name := range map[int]string{20: "header", 5000: "section MANY fails its checksum in block 1", 12600: "directory"} {
		data[at]++
		wantError(t, f.Verify(t.Context()), ErrDamaged, name)
		data[at]--
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	index := string(encode(t, sample(1)))
	gzipped := func(s string) string {
		var b strings.Builder
		z := gzip.NewWriter(&b)
		fmt.Fprint(z, s)
		must(t, z.Close())
		return b.String()
	}
	for _, c := range []struct {
		data string
		want error
		text string
	}{
		{"", ErrNotIndex, "empty"},
		{">chr1\nACGT\n", ErrNotIndex, "FASTA"},
		{"\ufeff\r\n>chr1\nACGT\n", ErrNotIndex, "FASTA"},
		{"@read\nACGT\n+\nIIII\n", ErrNotIndex, "FASTQ"},
		{"\x89PNG\r\n\x1a\n" + strings.Repeat("x", 99), ErrNotIndex, "other kind of file"},
		{gzipped(index), ErrNotIndex, "gzipped index"},
		{gzipped(">chr1\nACGT\n"), ErrNotIndex, "gzip data that holds a FASTA"},
		{strings.ReplaceAll(index, "\r\n", "\n"), ErrDamaged, "text-mode"},
		{strings.ReplaceAll(index, "\n", "\r\n"), ErrDamaged, "text-mode"},
		{strings.NewReplacer("\r\n", "\r\n", "\n", "\r\n").Replace(index), ErrDamaged, "text-mode"},
		{strings.ReplaceAll(index, "\n", "\r"), ErrDamaged, "text-mode"},
		{strings.ToValidUTF8(index, "\ufffd"), ErrDamaged, "text-mode"},
	} {
		path := save(t, []byte(c.data))
		_, err := Open(path, known)
		wantError(t, err, c.want, c.text)
		wantError(t, err, c.want, path)
		if is, err := IsIndex(path); is || err != nil {
			t.Errorf("IsIndex(%s) = %v, %v", c.text, is, err)
		}
	}
	_, err := Open(t.TempDir(), known)
	wantError(t, err, ErrNotIndex, "folder")
}

func TestIsIndex(t *testing.T) {
	data := encode(t, sample(1))
	for path, want := range map[string]bool{save(t, data): true, save(t, data[:20]): true, t.TempDir(): false} {
		if got, err := IsIndex(path); got != want || err != nil {
			t.Errorf("IsIndex(%s) = %v, %v; want %v", path, got, err, want)
		}
	}
	_, err := IsIndex(filepath.Join(t.TempDir(), "missing"))
	wantError(t, err, fs.ErrNotExist, "missing")
}

// FuzzFrame gives the header and the directory nonsense with valid checksums.
func FuzzFrame(f *testing.F) {
	f.Add(encode(f, nil))
	f.Add(encode(f, []part{{"ONE ", true, []byte("a")}, {"NONE", false, nil}, {"MANY", true, []byte("bc")}}))
	f.Fuzz(func(t *testing.T, data []byte) {
		if len(data) < headerSize+trailerSize {
			return
		}
		data = bytes.Clone(data)
		end := uint64(len(data) - trailerSize)
		if table, directory := le.Uint64(data[24:]), le.Uint64(data[32:]); table <= directory && directory <= end {
			le.PutUint64(data[40:], xxhash.Sum64(data[table:directory]))
			le.PutUint64(data[48:], xxhash.Sum64(data[directory:end]))
		}
		le.PutUint64(data[56:], xxhash.Sum64(data[:56]))
		le.PutUint64(data[end:], le.Uint64(data[56:])|1<<63)
		file, err := Load(data, known)
		if err != nil || file.Verify(t.Context()) != nil {
			return
		}
		for _, s := range file.Sections() {
			got, err := readSection(file, s.Tag)
			if err != nil || s.Offset%64 != 0 || !bytes.Equal(got, data[s.Offset:s.Offset+s.Size]) {
				t.Errorf("verified, but section %+v gives %d bytes, %v", s, len(got), err)
			}
		}
	})
}
